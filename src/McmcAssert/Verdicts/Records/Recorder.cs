using McmcAssert.Configuration;

namespace McmcAssert.Results;

/// <summary>Leaves the record of an assertion, if the run has a results directory.</summary>
internal static class Recorder
{
    public static void Record(Verdict verdict, Settings settings)
    {
        if (settings.ResultsDirectory is not { } directory)
        {
            return;
        }

        try
        {
            ResultsDirectory.Add(directory, Describe(verdict, settings) with
            {
                Test = RunningTest.Describe(verdict.Site.Member, verdict.Label),
                FailsProperty = verdict.Outcome != Outcome.Passed && Shrinks.AreLikely(),
            });
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"McmcResultsDirectory is '{directory}', where no record can be written: "
                + $"{problem.Message}\n{verdict}", problem);
        }
    }

    public static VerdictRecord Describe(Verdict verdict, Settings settings) => new()
    {
        FormatVersion = VerdictRecord.CurrentVersion,
        Run = settings.Run,
        Time = DateTimeOffset.UtcNow,
        Project = settings.Project,
        Name = verdict.Name,
        Member = verdict.Site.Member,
        File = Settings.LocateSource(verdict.Site.File) ?? verdict.Site.File,
        Line = verdict.Site.Line,
        Check = verdict.Check,
        Expression = verdict.Site.Expression,
        Outcome = verdict.Outcome,
        Reason = verdict.Reason,
        Assurance = verdict.Assurance,
        Bound = verdict.Plan?.Bound,
        Alpha = verdict.Alpha,
        Steps = verdict.Steps,
        Seconds = Math.Round(verdict.Elapsed.TotalSeconds, 3),
        Seed = verdict.UsesSeed ? verdict.Seed : null,
        Findings = [.. verdict.Findings.Select(Describe)],
        Message = verdict.ToString(),
    };

    private static FindingRecord Describe(Finding finding) => new()
    {
        Name = finding.Name,
        Outcome = finding.Outcome,
        Estimate = Finite(finding.Estimate),
        Expected = Finite(finding.Expected),
        Tolerance = Finite(finding.Tolerance),
        Lower = Finite(finding.Lower),
        Upper = Finite(finding.Upper),
        Detail = finding.Detail,
        Measure = finding.EstimateLabel == "estimate" ? null : finding.EstimateLabel,
        PValue = Finite(finding.PValue?.Value),
        PValueLimit = Finite(finding.PValue?.Limit),
        RhatLimit = Finite(finding.RhatLimit),
    };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}

namespace McmcAssert.Tool.Output;

/// <summary>Prints the verdicts of a command, and gives its exit code.</summary>
internal static class VerdictOutput
{
    /// <param name="divergences">Their count over a command's runs, if it records them.</param>
    public static int Write(Terminal terminal, IReadOnlyList<Verdict> verdicts, bool asJson, long? divergences = null)
    {
        var outcome = Outcomes.Worst(verdicts.Select(verdict => verdict.Outcome));
        if (asJson)
        {
            var all = new { Outcome = outcome, Verdicts = verdicts.Select(ToJson) };
            JsonOutput.Write(
                terminal.Out, divergences is null ? all : new { all.Outcome, Divergences = divergences, all.Verdicts });
        }
        else
        {
            WriteText(terminal.Out, verdicts);
        }

        return ExitCode.Of(outcome);
    }

    // The worst come last, where a terminal leaves them in view. A note on the files is shown once, not under every
    // verdict.
    private static void WriteText(TextWriter writer, IReadOnlyList<Verdict> verdicts)
    {
        var shared = verdicts.Count > 1
            ? verdicts[0].Notes.Where(note => verdicts.All(verdict => verdict.Notes.Contains(note))).ToList()
            : [];
        var sharedLines = shared.Select(note => LabelledLines.Join([("note", note)], "  ")).ToHashSet();
        foreach (var verdict in verdicts.OrderByDescending(verdict => Outcomes.Rank(verdict.Outcome)))
        {
            foreach (var line in verdict.ToString().Split('\n').Where(line => !sharedLines.Contains(line)))
            {
                writer.WriteLine(line);
            }

            writer.WriteLine();
        }

        shared.ForEach(note => writer.WriteLine($"note: {LabelledLines.OneLine(note)}"));
        writer.WriteLine($"{Outcomes.Tally(verdicts.Select(verdict => verdict.Outcome))}.");
    }

    public static object ToJson(Verdict verdict) => new
    {
        verdict.Check,
        verdict.Outcome,
        verdict.Reason,
        verdict.Assurance,
        verdict.Plan?.Bound,
        verdict.Alpha,
        Draws = verdict.Steps,
        Steps = verdict.UsesSeed ? verdict.Steps : (long?)null,
        Seed = verdict.UsesSeed ? verdict.Seed : (long?)null,
        Findings = verdict.Findings.Select(finding => new
        {
            finding.Name,
            finding.Outcome,
            finding.Estimate,
            finding.Expected,
            finding.Tolerance,
            finding.Lower,
            finding.Upper,
            finding.Detail,
        }),
        verdict.Notes,
    };
}

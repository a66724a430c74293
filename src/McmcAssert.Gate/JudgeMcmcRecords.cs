using System.Globalization;
using System.Text;
using Microsoft.Build.Framework;

namespace McmcAssert.Gate;

/// <summary>Turns the records of one run into build errors and a Markdown summary.</summary>
public sealed class JudgeMcmcRecords : Microsoft.Build.Utilities.Task
{
    internal const string AdviceMetadata = "Advice";

    /// <summary>Where the assertions left their records.</summary>
    [Required]
    public string ResultsDirectory { get; set; } = "";

    /// <summary>The run whose records count.</summary>
    [Required]
    public string Run { get; set; } = "";

    /// <summary>Where to write the summary.</summary>
    [Required]
    public string SummaryFile { get; set; } = "";

    /// <summary>The test assemblies whose runner reported a failure.</summary>
    public string[] FailedAssemblies { get; set; } = [];

    /// <summary>The files of all the test projects that were run.</summary>
    public string[] Projects { get; set; } = [];

    /// <summary>The projects in which no test ran, from <see cref="RunMcmcTests.IdleProject"/>.</summary>
    public ITaskItem[] IdleProjects { get; set; } = [];

    /// <summary>The most that the alphas may add up to; empty for no limit.</summary>
    public string? FlakeBudget { get; set; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        double? budget = null;
        if (!string.IsNullOrWhiteSpace(FlakeBudget))
        {
            if (!double.TryParse(FlakeBudget, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                || value is not (>= 0 and <= 1))
            {
                Report(new(
                    "MCMC001",
                    $"McmcFlakeBudget must be a number from 0 to 1, such as 0.001, but was '{FlakeBudget}'."));
                return false;
            }

            budget = value;
        }

        try
        {
            var suite = new Suite(Results.ResultsDirectory.ReadRun(ResultsDirectory, Run), FailedAssemblies, budget)
            {
                Projects = [.. Projects.Select(project => Path.GetFileNameWithoutExtension(project))],
                IdleProjects = [.. IdleProjects.Select(idle => (idle.ItemSpec, idle.GetMetadata(AdviceMetadata)))],
            };
            suite.Problems().ToList().ForEach(Report);
            foreach (var (project, reason) in suite.Absences())
            {
                Results.ResultsDirectory.AddAbsence(ResultsDirectory, Run, project, reason);
            }

            Results.ResultsDirectory.MarkFinished(ResultsDirectory, Run);
            AtomicFile.Write(SummaryFile, Encoding.UTF8.GetBytes(Summary.Write(suite)));
            Log.LogMessage(
                MessageImportance.High, "McmcGate: {0} {1} Summary: {2}", suite.Counts, suite.Risk, SummaryFile);
        }
        catch (Exception problem) when (problem is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            Report(new("MCMC105", $"The gate cannot use McmcResultsDirectory: {problem.Message}"));
        }

        return !Log.HasLoggedErrors;
    }

    // The text goes in as an argument, so that braces in a user's expression are not read as a format.
    private void Report(Problem problem) =>
        Log.LogError(
            null, problem.Code, null, problem.Record?.File, problem.Record?.Line ?? 0, 0, 0, 0, "{0}",
            LabelledLines.OneLine(problem.Text));
}

using System.Globalization;
using McmcAssert.Results;

namespace McmcAssert.Gate;

/// <summary>A reason for the gate to fail, with the record that it concerns, if there is one.</summary>
internal sealed record Problem(string Code, string Text, VerdictRecord? Record = null);

/// <summary>One run of the tests, as the gate judges it.</summary>
internal sealed record Suite(
    IReadOnlyList<VerdictRecord> Records, IReadOnlyList<string> FailedAssemblies, double? Budget)
{
    /// <summary>Alphas of 0.1 and 0.2 must fit a budget of 0.3, though their sum in binary is a little more.</summary>
    private const double RoundingAllowance = 1 + 1e-9;

    private const string NoRecord = "No assertion left a record in this run. "
        + "Only Assert.Mcmc… and Verdict.EnsurePassed leave one; check that such tests ran.";

    private readonly ILookup<(string, string, int, string), VerdictRecord> runsOfEachAssertion =
        Records.ToLookup(Assertion);

    /// <summary>The names of the test projects.</summary>
    public IReadOnlyList<string> Projects { get; init; } = [];

    /// <summary>Those in which no test ran, though no filter explains it.</summary>
    public IReadOnlyList<(string Name, string Advice)> IdleProjects { get; init; } = [];

    /// <summary>
    /// By the union bound, at least the chance that a suite of correct samplers fails, however its checks depend on
    /// each other.
    /// </summary>
    public double TotalAlpha => Records.Sum(record => record.Alpha ?? 0);

    public string Counts =>
        $"{Count(Outcome.Passed)} passed, {Count(Outcome.Failed)} failed, {Count(Outcome.Inconclusive)} inconclusive.";

    public string Risk => $"The alphas add up to {Text.Number(TotalAlpha)}"
        + (Budget is { } budget ? $", and McmcFlakeBudget is {Text.Number(budget)}." : ".");

    public IEnumerable<Problem> Problems()
    {
        foreach (var record in Records.Where(record => record.Outcome != Outcome.Passed))
        {
            yield return new(record.Outcome == Outcome.Failed ? "MCMC100" : "MCMC101", Describe(record), record);
        }

        if (TotalAlpha > Budget * RoundingAllowance)
        {
            var largest = Records.MaxBy(record => record.Alpha)!;
            yield return new(
                "MCMC102",
                $"{Risk} Lower the alphas or raise the budget. The largest is {Text.Number(largest.Alpha!.Value)}, "
                + $"in {NameOf(largest)} at {Place(largest)}.");
        }

        foreach (var reason in Absences().Select(absence => absence.Reason).Distinct())
        {
            yield return new("MCMC103", reason);
        }

        if (Records.Count == 0 && Projects.Count == 0)
        {
            yield return new("MCMC103", NoRecord);
        }

        if (FailedAssemblies.Count > 0 && Records.All(record => record.Outcome == Outcome.Passed))
        {
            yield return new(
                "MCMC104",
                $"The tests of {string.Join(", ", FailedAssemblies)} failed, though no verdict did. "
                + "Run dotnet test to see why.");
        }
    }

    /// <summary>The projects that should have left records, and did not.</summary>
    public IEnumerable<(string Project, string Reason)> Absences()
    {
        var silent = Records.Count == 0 ? Projects.Except(IdleProjects.Select(idle => idle.Name)) : [];
        return IdleProjects
            .Select(idle => (idle.Name, $"No test of {idle.Name} ran, so it left no record. {idle.Advice}"))
            .Concat(silent.Select(project => (project, NoRecord)));
    }

    public static string Place(VerdictRecord record) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{record.File[(record.File.LastIndexOfAny(['/', '\\']) + 1)..]}:{record.Line}");

    /// <summary>
    /// The test's name. Where an assertion ran several times under one name, as in a loop or a theory of xunit 2, its
    /// runs are numbered.
    /// </summary>
    public string NameOf(VerdictRecord record)
    {
        var (name, runs) = (Title(record), runsOfEachAssertion[Assertion(record)].ToList());
        var position = 1 + runs.FindIndex(run => ReferenceEquals(run, record));
        return runs.Count == 1 ? name : $"{name} (run {Text.Count(position)} of {Text.Count(runs.Count)})";
    }

    private static (string, string, int, string) Assertion(VerdictRecord record) =>
        (record.Project, record.File, record.Line, Title(record));

    private static string Title(VerdictRecord record) =>
        record.Name is { } name
            ? $"{LabelledLines.OneLine(name)}, in {record.Test ?? record.Member}"
            : record.Test ?? record.Member;

    /// <summary>The first line of the message, without the name that leads it.</summary>
    private static string Headline(VerdictRecord record)
    {
        var (line, name) = (record.Message.Split('\n')[0], $"{LabelledLines.OneLine(record.Name ?? "")}: ");
        return record.Name is not null && line.StartsWith(name, StringComparison.Ordinal) ? line[name.Length..] : line;
    }

    private string Describe(VerdictRecord record) =>
        $"{NameOf(record)}: {Headline(record)}"
        + (record.Expression.Length > 0 ? $" Expression: {record.Expression}." : "")
        + (record.Seed is { } seed ? FormattableString.Invariant($" Replay with -p:McmcSeed={seed}") : "");

    private string Count(Outcome outcome) => Text.Count(Records.Count(record => record.Outcome == outcome));
}

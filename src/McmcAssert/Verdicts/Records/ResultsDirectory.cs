using System.Globalization;

namespace McmcAssert.Results;

/// <summary>
/// A folder with one file for each assertion, so that parallel tests and processes need no lock. No record is deleted.
/// </summary>
internal static class ResultsDirectory
{
    /// <summary>The environment variable through which the gate names its run to the test processes.</summary>
    public const string RunVariable = "MCMC_GATE_RUN";

    /// <summary>The check of a record that no assertion made, and that stands for missing ones.</summary>
    public const string GateCheck = "Gate";

    private const string Extension = ".verdict.json";
    private const string AbsenceExtension = ".absence.json";
    private const string UnfinishedExtension = ".gate-unfinished";

    public static string NewRun() =>
        string.Create(
            CultureInfo.InvariantCulture, $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..8]}");

    public static void Add(string directory, VerdictRecord record) =>
        AtomicFile.Write(
            Path.Combine(directory, $"{record.Run}.{Guid.NewGuid():N}{Extension}"), RecordFormat.Write(record));

    /// <summary>
    /// Notes that a project gave the gate nothing to judge, so that its earlier run is no longer its latest.
    /// </summary>
    public static void AddAbsence(string directory, string run, string project, string reason) => AtomicFile.Write(
        Path.Combine(directory, $"{run}.{Guid.NewGuid():N}{AbsenceExtension}"),
        RecordFormat.Write(Absence(run, project, reason, DateTimeOffset.UtcNow)));

    /// <summary>Takes back the mark that the gate's targets leave when a run begins.</summary>
    public static void MarkFinished(string directory, string run)
    {
        if (Directory.Exists(directory))
        {
            File.Delete(Path.Combine(directory, run + UnfinishedExtension));
        }
    }

    public static int CountRun(string directory, string run) =>
        Directory.Exists(directory) ? Directory.GetFiles(directory, $"{run}.*{Extension}").Length : 0;

    /// <summary>The records of one run, in source order. Other runs' files are not opened.</summary>
    /// <exception cref="InvalidDataException">A record is damaged, or from a newer release.</exception>
    public static IReadOnlyList<VerdictRecord> ReadRun(string directory, string run) =>
        Directory.Exists(directory) ? InSourceOrder(Read(directory, $"{run}.*{Extension}")) : [];

    /// <summary>
    /// The records of each test project's latest run, in source order. Where the gate got nothing from a project, or
    /// did not finish, an inconclusive record says so.
    /// </summary>
    /// <exception cref="InvalidDataException">A record is damaged, or from a newer release.</exception>
    public static IReadOnlyList<VerdictRecord> ReadLatest(string directory)
    {
        var latest = Read(directory, "*" + Extension).Concat(Read(directory, "*" + AbsenceExtension))
            .GroupBy(record => record.Project)
            .SelectMany(project => project.GroupBy(record => record.Run).MaxBy(run => run.Max(record => record.Time))!)
            .ToList();
        if (LastUnfinished(directory) is { } unfinished
            && latest.TrueForAll(record => record.Run == unfinished.Run || record.Time < unfinished.Time))
        {
            latest = [unfinished, .. latest.Where(record => record.Run == unfinished.Run)];
        }

        return InSourceOrder(latest);
    }

    private static VerdictRecord? LastUnfinished(string directory) =>
        new DirectoryInfo(directory).EnumerateFiles("*" + UnfinishedExtension)
            .Select(mark => Absence(
                Path.GetFileNameWithoutExtension(mark.Name),
                project: "",
                "The last run of the gate has not finished: its build failed, it was stopped, or it is still running.",
                mark.LastWriteTimeUtc))
            .MaxBy(record => record.Time);

    private static VerdictRecord Absence(string run, string project, string reason, DateTimeOffset time) => new()
    {
        FormatVersion = VerdictRecord.CurrentVersion,
        Run = run,
        Time = time,
        Project = project,
        Member = "",
        File = "",
        Line = 0,
        Check = GateCheck,
        Expression = project,
        Outcome = Outcome.Inconclusive,
        Reason = reason,
        Assurance = default,
        Alpha = null,
        Steps = 0,
        Findings = [],
        Message = reason,
    };

    private static IEnumerable<VerdictRecord> Read(string directory, string pattern) =>
        Directory.EnumerateFiles(directory, pattern).Select(RecordFormat.Read);

    private static VerdictRecord[] InSourceOrder(IEnumerable<VerdictRecord> records) =>
    [
        .. Shrinks.Fold(records)
            .OrderBy(record => record.File, StringComparer.Ordinal)
            .ThenBy(record => record.Line)
            .ThenBy(record => record.Time),
    ];
}

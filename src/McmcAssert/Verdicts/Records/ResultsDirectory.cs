using System.Globalization;

namespace McmcAssert.Results;

/// <summary>A folder with one file for each assertion, so that parallel tests and processes need no lock. Nothing in it is ever deleted.</summary>
internal static class ResultsDirectory
{
    /// <summary>The environment variable through which the gate names its run to the test processes.</summary>
    public const string RunVariable = "MCMC_GATE_RUN";

    private const string Extension = ".verdict.json";

    public static string NewRun() =>
        string.Create(CultureInfo.InvariantCulture, $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..8]}");

    public static void Add(string directory, VerdictRecord record) =>
        AtomicFile.Write(Path.Combine(directory, $"{record.Run}.{Guid.NewGuid():N}{Extension}"), RecordFormat.Write(record));

    /// <summary>The records of one run, in source order. Other runs' files are not opened.</summary>
    /// <exception cref="InvalidDataException">A record is damaged, or from a newer release.</exception>
    public static IReadOnlyList<VerdictRecord> ReadRun(string directory, string run) =>
        Directory.Exists(directory) ? InSourceOrder(Read(directory, $"{run}.*")) : [];

    /// <summary>The records of each test project's latest run, in source order.</summary>
    /// <exception cref="InvalidDataException">A record is damaged, or from a newer release.</exception>
    public static IReadOnlyList<VerdictRecord> ReadLatest(string directory) => InSourceOrder(
        Read(directory, "*")
            .GroupBy(record => record.Project)
            .SelectMany(project => project.GroupBy(record => record.Run).MaxBy(run => run.Max(record => record.Time))!));

    private static IEnumerable<VerdictRecord> Read(string directory, string pattern) =>
        Directory.EnumerateFiles(directory, pattern + Extension).Select(RecordFormat.Read);

    private static VerdictRecord[] InSourceOrder(IEnumerable<VerdictRecord> records) =>
        [.. records.OrderBy(record => record.File, StringComparer.Ordinal).ThenBy(record => record.Line).ThenBy(record => record.Time)];
}

using System.Text.RegularExpressions;

namespace McmcAssert.Commands;

/// <summary>
/// Tells the draws from the other files that a sampler writes beside them. It goes by name: by content, a damaged
/// chain would pass for a side file, and a covariance matrix for draws.
/// </summary>
internal static partial class DrawFileNames
{
    // The first group that a run has is taken. A .log is BEAST's draws, but beside a .csv it is only a log.
    private static readonly string[][] Extensions =
    [
        [".csv", ".tsv", ".nc", ".h5", ".hdf5", ".npy", ".npz", ".parquet"],
        [".txt", ".out", ".ind", ".p", ".trace", ".dat"],
        [".log"],
        [".json"],
    ];

    /// <summary>Those that hold draws, in the order given.</summary>
    public static string[] Among(IEnumerable<string> files) =>
    [
        .. files.Where(file => !IsCompanion(file) && !SideFile().IsMatch(Path.GetFileName(file)))
            .GroupBy(Preference)
            .MinBy(group => group.Key)
            ?? Enumerable.Empty<string>(),
    ];

    /// <summary>Whether it holds no draws, but the reader looks for it beside them.</summary>
    public static bool IsCompanion(string file) => Path.GetExtension(file) == ".paramnames";

    private static int Preference(string file)
    {
        var extension = Path.GetExtension(Compression().Replace(file, "")).ToLowerInvariant();
        var index = Array.FindIndex(Extensions, group => group.Contains(extension));
        return index >= 0 ? index : Extensions.Length;
    }

    [GeneratedRegex(@"\.(gz|zip)$", RegexOptions.IgnoreCase)]
    private static partial Regex Compression();

    // What CmdStan, Cobaya and their like add to the stem, as a word of the name or as its extension.
    [GeneratedRegex(
        @"[._-](metric|config|diagnostics?|profile|summary|minimum|bestfit|checkpoint|covmat|progress|locked|ya?ml)"
        + @"($|[._\d-])",
        RegexOptions.IgnoreCase)]
    private static partial Regex SideFile();
}

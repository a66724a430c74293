using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// Pairs CODA value files with their index, looking under the usual names for whichever half was not given.
/// </summary>
internal static partial class CodaFiles
{
    public static IEnumerable<FileDraws> Pair(IReadOnlyList<FileContent> files, Func<string, FileContent> read)
    {
        var indexes = files.OfType<CodaIndex>().ToList();
        var chains = files.OfType<CodaValues>().ToList();
        var pairs = chains.ConvertAll(chain => (Chain: chain, Index: IndexFor(chain)));
        foreach (var index in indexes.Where(index => !pairs.Any(pair => ReferenceEquals(pair.Index, index))).ToList())
        {
            var found = Siblings(index.Path).Where(path => Belongs(path, index.Path)).Select(read).OfType<CodaValues>()
                .ToList();
            pairs.AddRange(found.Count > 0
                ? found.Select(chain => (chain, index))
                : throw new DrawFileException(
                    index.Path, null,
                    "this is a CODA index, and no value file goes with it. Name those too, such as CODAchain1.txt."));
        }

        // JAGS keeps monitors that pool all chains, such as pD, in a "chain 0" with an index of its own.
        var proper = pairs.FindAll(pair => !IsPooled(pair.Chain.Path));
        return proper.Count == 0
            ? pairs.Select(pair => pair.Index.Apply(pair.Chain))
            : proper.Select(pair => NotePooled(pair.Index.Apply(pair.Chain), pair.Index.Path));

        CodaIndex IndexFor(CodaValues chain) =>
            indexes.Find(index => Belongs(chain.Path, index.Path))
            ?? (indexes is [var only] && !IsPooled(chain.Path) && !PooledIndexName().IsMatch(only.Path) ? only : null)
            ?? Siblings(chain.Path).Where(path => Belongs(chain.Path, path)).Select(read).OfType<CodaIndex>()
                .FirstOrDefault()
            ?? throw new DrawFileException(
                chain.Path, null,
                "this looks like CODA values, and no index goes with it. Name the index file too, or add a header row "
                + "if it is a plain table.");
    }

    private static FileDraws NotePooled(FileDraws draws, string index) =>
        index.EndsWith("index.txt", StringComparison.Ordinal)
            && index[..^"index.txt".Length] + "chain0.txt" is var pooled && File.Exists(pooled) && IsPooled(pooled)
            ? draws.Noting(
                $"left out {Path.GetFileName(pooled)}, where JAGS keeps monitors that pool all chains. Read it by "
                + "itself.")
            : draws;

    private static bool IsPooled(string values) =>
        values.EndsWith("chain0.txt", StringComparison.Ordinal) && File.Exists(PooledIndex(values));

    private static string PooledIndex(string values) => values[..^"chain0.txt".Length] + "index0.txt";

    // Shorter names first, so that chain 2 comes before chain 10.
    private static IEnumerable<string> Siblings(string path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        return Directory.EnumerateFiles(folder == "" ? "." : folder)
            .Select(file => Path.Combine(folder, Path.GetFileName(file)))
            .OrderBy(file => file.Length)
            .ThenBy(file => file, StringComparer.Ordinal);
    }

    /// <summary>CODAindex.txt goes with CODAchain1.txt, codaIndex.txt with coda1.txt, and x.ind with x.out.</summary>
    private static bool Belongs(string values, string index) =>
        IsPooled(values) ? Path.GetFullPath(index) == Path.GetFullPath(PooledIndex(values)) : SharesStem(values, index);

    private static bool SharesStem(string values, string index) =>
        Path.GetDirectoryName(Path.GetFullPath(values)) == Path.GetDirectoryName(Path.GetFullPath(index))
        && IndexName().Match(Path.GetFileName(index)) is { Success: true, Groups: var name }
        && Path.GetFileName(values).StartsWith(name["stem"].Value, StringComparison.OrdinalIgnoreCase)
        && (name["ind"].Success ? OutEnding() : ChainEnding())
            .IsMatch(Path.GetFileName(values).AsSpan(name["stem"].Length));

    [GeneratedRegex(
        @"^(?<stem>.*)(index\.txt|(?<ind>\.ind))$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndexName();

    [GeneratedRegex(@"index0\.txt$")]
    private static partial Regex PooledIndexName();

    [GeneratedRegex(@"^(chain)?[0-9]+\.txt$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ChainEnding();

    [GeneratedRegex(@"^\.out$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OutEnding();
}

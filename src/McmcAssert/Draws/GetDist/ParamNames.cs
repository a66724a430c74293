using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// The file that names the columns of GetDist, CosmoMC and MontePython chains, which have no header. Each line has a
/// name and perhaps a label, and a star ends the name of a derived parameter. The chains have two columns more, in
/// front: the weight and minus the log density.
/// </summary>
internal static partial class ParamNames
{
    private static readonly char[] Blanks = [' ', '\t'];

    /// <summary>
    /// The names of all columns, or null if the chain does not start with numbers or has no such file beside it.
    /// </summary>
    public static string[]? For(LineReader chain, ReadSession session)
    {
        var cells = chain.Peek()[0].Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
        var name = Path.GetFileName(chain.Path);
        var path = new[] { Ending().Replace(name, ""), NumberedEnding().Replace(name, "") }
            .Select(root => Path.Combine(Path.GetDirectoryName(chain.Path) ?? "", root + ".paramnames"))
            .FirstOrDefault(File.Exists);
        if (path is null || cells.Length < 2 || !cells.Take(2).All(CellParser.LooksNumeric))
        {
            return null;
        }

        using var source = new SourceFile(path, session);
        using var file = new TextFile(source);
        var lines = new LineReader(file, session.Limits);
        List<string> names = ["weight", "minuslogpost"];
        while (names.Count <= session.Limits.Columns && lines.Read(out var line))
        {
            names.Add(line.ToString().Trim().Split(Blanks)[0].TrimEnd('*'));
            TextFile.RefuseIfGarbled(names[^1], path, lines.Number);
        }

        return names.Count == cells.Length
            ? [.. names]
            : throw new DrawFileException(
                chain.Path, null,
                $"the rows have {Counted.Of(cells.Length, "value")}, but a weight, a log density and the names in "
                + $"{path} make {Text.Count(names.Count)}.");
    }

    [GeneratedRegex(@"(\.txt)?(\.gz|\.zip)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Ending();

    // root_1.txt and root.1.txt. MontePython's root ends in an underscore of its own.
    [GeneratedRegex(@"[._][0-9]+(\.txt)?(\.gz|\.zip)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NumberedEnding();
}

namespace McmcAssert.Draws;

/// <summary>Tells from their content which kind of reference some files are, and reads it.</summary>
internal static class ReferenceFiles
{
    /// <param name="readDraws">Reads the files if they hold draws.</param>
    public static ReferencePosterior Read(IReadOnlyList<string> patterns, Func<IEnumerable<string>, DrawSet> readDraws)
    {
        var paths = patterns.SelectMany(pattern => DrawFiles.Guard(pattern, () => DrawFiles.Expand(pattern))).ToList();
        var contents = paths.ConvertAll(ReadSummary);
        if (contents.TrueForAll(content => content is null))
        {
            return ReferencePosterior.FromDraws(readDraws(paths));
        }

        var (variables, notes) = contents switch
        {
            [List<ReferenceVariable> table] => (table, []),
            [PosteriorDbSummary { IsOfSquares: false } means] => WithSquaresBeside(means),
            [PosteriorDbSummary { IsOfSquares: true }] => throw new DrawFileException(
                paths[0], null,
                "this file has only the means of squares. Give the file of means, which is mean_value."),
            [PosteriorDbSummary one, PosteriorDbSummary other] when one.IsOfSquares != other.IsOfSquares =>
                ([.. one.IsOfSquares ? other.Variables(one) : one.Variables(other)], []),
            _ => throw new DrawFileException(
                paths[^1], null, "a reference is one table, posteriordb's means and squares, or the draws of one run."),
        };
        return ReferencePosterior.Complaint(variables) is { } complaint
            ? throw new DrawFileException(paths[0], null, complaint)
            : new(variables, notes);
    }

    private static (List<ReferenceVariable>, string[] Notes) WithSquaresBeside(PosteriorDbSummary means)
    {
        if (means.FindSquares() is not { } path)
        {
            return ([.. means.Variables(squares: null)], []);
        }

        var squares = ReadSummary(path) is PosteriorDbSummary { IsOfSquares: true } found
            ? found
            : throw new DrawFileException(path, null, "this is named as posteriordb's squares are, but holds none.");
        return ([.. means.Variables(squares)], [$"The reference's squares were read from {path}."]);
    }

    /// <summary>A table's variables or a <see cref="PosteriorDbSummary"/>; null for what may be draws.</summary>
    private static object? ReadSummary(string path) => DrawFiles.Guard<object?>(path, () =>
    {
        var session = new ReadSession(new(), totalBytes: 0);
        using var source = new SourceFile(path, session);
        if (NumPyReader.Matches(source) || ToolFormats.Of(source) is not null
            || UnreadFormats.Explain(source) is not null)
        {
            return null;
        }

        using var file = new TextFile(source);
        var lines = new LineReader(file, session.Limits);
        return PosteriorDbReader.Matches(lines.Opening)
            ? PosteriorDbSummary.Read(path, lines.ReadJson())
            : ReferenceTable.Read(lines);
    });
}

namespace McmcAssert.Draws;

/// <summary>A CODA value file: one chain, as rows of an iteration and a value, variable after variable.</summary>
/// <param name="Restarts">The rows at which the iteration does not go up, where only a new variable may start.</param>
internal sealed record CodaValues(
    string Path, ColumnBuffer Iterations, ColumnBuffer Values, IReadOnlyList<(int Row, long Line)> Restarts,
    long LastLine)
    : FileContent(Path)
{
    public static bool Matches(IReadOnlyList<string> sample, Comments comments) =>
        !comments.OpenTheFile && Split(sample[0], out var iteration, out var value)
        && CellParser.ValueOf(iteration.ToString()) is { } number && double.IsInteger(number)
        && CellParser.ValueOf(value.ToString()) is not null;

    public static CodaValues Read(LineReader lines, ReadSession session)
    {
        var (iterations, values, parser) = (new ColumnBuffer(2), new ColumnBuffer(2), new CellParser());
        var (restarts, lastLine) = (new List<(int, long)>(), 0L);
        while (lines.Read(out var line))
        {
            lastLine = lines.Number;
            var value = double.NaN;
            if (!Split(line.Span, out var first, out var second) || !parser.TryParse(first, lastLine, out var iteration)
                || !double.IsInteger(iteration)
                || !(parser.TryParse(second, lastLine, out value) || CellParser.IsMissing(second)))
            {
                var cause = lines.UnendedLine == lastLine
                    ? "the file is cut short at"
                    : "a CODA row has an iteration and a value, but this is";
                throw new DrawFileException(lines.Path, lastLine, $"{cause} '{Excerpt.Of(line.ToString())}'.");
            }

            if (values.Count > 0 && iteration <= iterations[values.Count - 1])
            {
                restarts.Add((values.Count, lastLine));
            }

            session.Reserve(1, lines.Path, lastLine);
            iterations.Add(iteration);
            values.Add(value);
        }

        parser.RefuseAmbiguousCommas(lines.Path);
        return new(lines.Path, iterations, values, restarts, lastLine);
    }

    private static bool Split(ReadOnlySpan<char> line, out ReadOnlySpan<char> iteration, out ReadOnlySpan<char> value)
    {
        line = line.Trim();
        var gap = Math.Max(0, line.IndexOfAny(' ', '\t'));
        iteration = line[..gap];
        value = line[gap..].TrimStart();
        return gap > 0 && char.IsAsciiDigit(iteration[^1]);
    }
}

namespace McmcAssert.Draws;

/// <summary>
/// Hands a file's data lines to the CSV parser, and remembers their numbers, since the parser reads ahead.
/// </summary>
internal sealed class CsvFeed(LineReader lines, char separator, DrawLimits limits) : TextReader
{
    private ReadOnlyMemory<char> rest;
    private bool owesLineEnd;

    /// <summary>The numbers of the lines handed over and not yet claimed by a row.</summary>
    public Queue<long> Numbers { get; } = new();

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (owesLineEnd || NextLine()))
        {
            var count = Math.Min(rest.Length, buffer.Length - written);
            rest.Span[..count].CopyTo(buffer[written..]);
            (rest, written) = (rest[count..], written + count);
            if (written < buffer.Length)
            {
                buffer[written++] = '\n';
                owesLineEnd = false;
            }
        }

        return written;
    }

    private bool NextLine()
    {
        if (!lines.Read(out rest))
        {
            return false;
        }

        if (separator == ' ')
        {
            rest = string.Join(' ', rest.ToString().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
                .AsMemory();
        }

        if (rest.Length >= limits.Columns && rest.Span.TrimEnd(separator).Count(separator) >= limits.Columns)
        {
            throw new DrawFileException(
                lines.Path, lines.Number, $"the line has more than the limit of {Text.Count(limits.Columns)} columns.");
        }

        // Past the limit there can only be empty cells, which would cost the parser memory.
        rest = rest.Length >= limits.Columns && rest.Span.Count(separator) > limits.Columns
            ? rest.TrimEnd(separator)
            : rest;
        Numbers.Enqueue(lines.Number);
        return owesLineEnd = true;
    }
}

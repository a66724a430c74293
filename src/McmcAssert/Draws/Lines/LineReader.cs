using System.Buffers;
using System.Text;

namespace McmcAssert.Draws;

/// <summary>The numbered lines of a file that are neither blank nor comments. They may end in LF, CRLF or CR.</summary>
internal sealed class LineReader
{
    private const int ChunkLength = 1 << 16;

    private static readonly SearchValues<char> Padding = SearchValues.Create(" \t,;\"\u001A");

    private readonly TextFile file;
    private readonly DrawLimits limits;
    private readonly Queue<(string Text, long Number)> peeked = new();
    private char[] buffer = new char[ChunkLength];
    private int start;
    private int end;
    private long linesRead;
    private bool afterCarriageReturn;

    public LineReader(TextFile file, DrawLimits limits)
    {
        (this.file, this.limits) = (file, limits);
        Fill();
    }

    public string Path => file.Path;

    public Comments Comments { get; } = new();

    /// <summary>The number of the line that <see cref="Read"/> last returned.</summary>
    public long Number { get; private set; }

    /// <summary>The number of the file's last line, once reached, if that has no line end.</summary>
    public long? UnendedLine { get; private set; }

    /// <summary>The start of the text, before any line is read.</summary>
    public ReadOnlySpan<char> Opening => buffer.AsSpan(start..end);

    /// <summary>The next line, valid until the next call.</summary>
    public bool Read(out ReadOnlyMemory<char> line)
    {
        if (peeked.TryDequeue(out var next))
        {
            (line, Number) = (next.Text.AsMemory(), next.Number);
            return true;
        }

        var found = ReadContent(out line);
        Number = linesRead;
        return found;
    }

    /// <summary>The first lines, which <see cref="Read"/> will still return.</summary>
    public IReadOnlyList<string> Peek()
    {
        for (long length = 0; Sample.HasRoom(peeked.Count, length) && ReadContent(out var line); length += line.Length)
        {
            peeked.Enqueue((line.ToString(), linesRead));
        }

        return [.. peeked.Select(line => line.Text)];
    }

    /// <summary>The whole text as UTF-8, in place of reading lines.</summary>
    public ReadOnlyMemory<byte> ReadJson()
    {
        var (bytes, encoder) = (new ArrayBufferWriter<byte>(), Encoding.UTF8.GetEncoder());
        do
        {
            encoder.Convert(Opening, bytes, flush: false, out _, out _);
            start = end;
            if (bytes.WrittenCount > limits.JsonLength)
            {
                throw new DrawFileException(
                    Path, null,
                    $"the JSON is larger than the limit of {Text.Count(limits.JsonLength)} bytes. Use CSV for so many "
                    + "draws.");
            }
        }
        while (Fill());
        return bytes.WrittenMemory;
    }

    private bool ReadContent(out ReadOnlyMemory<char> line)
    {
        while (ReadAny(out line))
        {
            if (!IsBlank(line.Span) && !Comments.Take(line.Span, linesRead))
            {
                return true;
            }
        }

        return false;
    }

    // Spreadsheets write an empty row as bare separators, or as empty quoted cells.
    private static bool IsBlank(ReadOnlySpan<char> line) =>
        !line.Trim().ContainsAnyExcept(Padding) && line.Count('"') % 2 == 0;

    private bool ReadAny(out ReadOnlyMemory<char> line)
    {
        if (afterCarriageReturn && (start < end || Fill()) && buffer[start] == '\n')
        {
            start++;
        }

        var length = 0;
        int found;
        while ((found = Opening[length..].IndexOfAny('\r', '\n', '\0')) < 0
            && (length = end - start) <= limits.LineLength && Fill())
        {
        }

        length += Math.Max(found, 0);
        if (length > limits.LineLength)
        {
            throw new DrawFileException(
                Path, linesRead + 1,
                $"the line is longer than the limit of {Text.Count(limits.LineLength)} characters.");
        }

        line = buffer.AsMemory(start, length);
        start += length;
        if (found >= 0 && buffer[start] == '\0')
        {
            throw new DrawFileException(
                Path, linesRead + 1,
                "a NUL character shows that this is binary, damaged, or UTF-16 without a byte-order mark. Save it as "
                + "UTF-8 text.");
        }

        if (found < 0 && length == 0)
        {
            return false;
        }

        linesRead++;
        afterCarriageReturn = found >= 0 && buffer[start++] == '\r';
        UnendedLine = found < 0 ? linesRead : null;
        return true;
    }

    private bool Fill()
    {
        var target = end - start > buffer.Length / 2 ? new char[2 * buffer.Length] : buffer;
        Opening.CopyTo(target);
        (buffer, start, end) = (target, 0, end - start);
        var count = file.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}

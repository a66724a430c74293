using System.Text;

namespace McmcAssert.Draws;

/// <summary>A file as text, decoded as its byte-order mark says, or else as UTF-8.</summary>
internal sealed class TextFile(SourceFile source) : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly StreamReader reader =
        new(source.Open(), Encoding.UTF8, detectEncodingFromByteOrderMarks: true, BufferSize);

    private long length;

    public string Path => source.Path;

    /// <summary>Refuses text in which the decoder replaced bytes, as it does for a legacy code page.</summary>
    public static void RefuseIfGarbled(string text, string path, long? line)
    {
        if (text.Contains('\uFFFD'))
        {
            throw new DrawFileException(
                path, line, $"'{Excerpt.Of(text)}' is not valid UTF-8. Save the file as UTF-8.");
        }
    }

    /// <summary>Fills the buffer, unless the file ends first.</summary>
    public int Read(Span<char> buffer)
    {
        var count = reader.ReadBlock(buffer);
        source.RefuseAboveLimit(length += count);
        source.Advance();
        return count;
    }

    public void Dispose() => reader.Dispose();
}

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

using System.IO.Compression;

namespace McmcAssert.Draws;

/// <summary>
/// Unpacks a gzip or zlib stream, and throws unless it ends with its trailer and a checksum that fits.
/// </summary>
/// <remarks>
/// .NET checks a trailer that it meets, but takes a stream that stops short for a whole one. Its switch for that holds
/// for the whole process, so a library cannot set it. Instead, one byte is put behind the input. An inflater that has
/// finished leaves that byte alone, and one that has not takes it and asks for more.
/// </remarks>
internal sealed class CheckedInflater : ForwardStream
{
    private readonly Input input;
    private readonly Stream inflater;
    private readonly Func<string, Exception> fault;

    private CheckedInflater(Stream packed, Func<Stream, Stream> inflate, Func<string, Exception> fault)
    {
        input = new(packed);
        inflater = inflate(input);
        this.fault = fault;
    }

    private bool IsGzip => inflater is GZipStream;

    private string CutShort => $"the {(IsGzip ? "gzip" : "zlib")} stream is cut short: its trailer is missing.";

    /// <param name="packed">It is left open.</param>
    /// <param name="fault">Makes the exception for a cause, which is worded to continue "file: ".</param>
    public static CheckedInflater Gzip(Stream packed, Func<string, Exception> fault) =>
        new(packed, input => new GZipStream(input, CompressionMode.Decompress), fault);

    /// <inheritdoc cref="Gzip"/>
    public static CheckedInflater Zlib(Stream packed, Func<string, Exception> fault) =>
        new(packed, input => new ZLibStream(input, CompressionMode.Decompress), fault);

    protected override int ReadSome(Span<byte> buffer)
    {
        int count;
        try
        {
            count = inflater.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw fault(
                input.ReadsPastEnd > 0 ? CutShort : "the compressed data are damaged, and fail their checksum.");
        }

        // A gzip file may hold several streams, so its inflater looks once for another. It gets nothing from that.
        if (input.ReadsPastEnd > (IsGzip && count == 0 ? 1 : 0))
        {
            throw fault(CutShort);
        }

        if (IsGzip && count == 0 && input.ReadsPastEnd == 0)
        {
            throw fault(
                "other bytes follow the gzip stream, and they may be lost draws. If not, unpack it with gunzip.");
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inflater.Dispose();
            input.Dispose();
        }

        base.Dispose(disposing);
    }

    private sealed class Input(Stream packed) : ForwardStream
    {
        private const byte StartsNoStream = 0xFF;

        public int ReadsPastEnd { get; private set; }

        protected override int ReadSome(Span<byte> buffer)
        {
            if (ReadsPastEnd == 0 && packed.Read(buffer) is > 0 and var count)
            {
                return count;
            }

            buffer[0] = StartsNoStream;
            return ++ReadsPastEnd == 1 ? 1 : 0;
        }
    }
}

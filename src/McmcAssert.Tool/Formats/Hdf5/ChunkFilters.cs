using McmcAssert.Draws;
using PureHDF.Filters;
using ZstdSharp;

namespace McmcAssert.Tool.Formats;

/// <summary>Undoes the filters of one array's chunks, and checks whatever checksums they have.</summary>
/// <param name="chunkSize">The bytes of a chunk once it is unpacked.</param>
internal sealed class ChunkFilters(IReadOnlyList<ChunkFilter> filters, int chunkSize) : IDisposable
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ScaleOffset = 6, Lzf = 32000, Zstandard = 32015;

    private static readonly Dictionary<int, string> UnreadNames = new()
    {
        [4] = "szip",
        [5] = "n-bit",
        [ScaleOffset] = "scale-offset",
        [307] = "bzip2",
        [32001] = "blosc",
        [32004] = "lz4",
        [32008] = "bitshuffle",
        [32026] = "blosc2",
    };

    private Decompressor? zstandard;

    // Between two filters a chunk may be a little larger than at the end, by a checksum or a header.
    private int Room => int.CreateSaturating(chunkSize + 1024L);

    /// <summary>The name of a filter that cannot be undone; null if it can.</summary>
    public static string? Unread(ChunkFilter filter, NumberType type) => filter.Id switch
    {
        Deflate or Shuffle or Fletcher32 or Lzf or Zstandard => null,
        ScaleOffset when !type.IsBigEndian => null,
        _ => UnreadNames.GetValueOrDefault(filter.Id) ?? $"{Excerpt.Of(filter.Name)} (number {filter.Id})".Trim(),
    };

    /// <exception cref="InvalidDataException">The chunk is damaged.</exception>
    public Memory<byte> Unpack(Memory<byte> chunk, uint skipped)
    {
        for (var i = filters.Count - 1; i >= 0; i--)
        {
            chunk = (skipped >> i & 1) == 0 ? Undo(filters[i], chunk) : chunk;
        }

        return chunk.Length == chunkSize ? chunk : throw new InvalidDataException("a chunk unpacks to the wrong size.");
    }

    public void Dispose() => zstandard?.Dispose();

    private static InvalidDataException FailedChecksum() => new("a chunk fails its checksum.");

    private Memory<byte> Undo(ChunkFilter filter, Memory<byte> chunk)
    {
        var info = new FilterInfo(H5FilterFlags.Decompress, filter.Parameters, chunkSize, chunk);
        return filter.Id switch
        {
            Deflate => Inflate(chunk),
            Shuffle => new ShuffleFilter().Filter(info),
            Fletcher32 => WithoutChecksum(info),
            ScaleOffset => new ScaleOffsetFilter().Filter(info),
            Lzf => LzfDecoder.Unpack(chunk.Span, Room),
            _ => UnpackZstandard(chunk.Span),
        };
    }

    private Memory<byte> Inflate(Memory<byte> chunk)
    {
        using var packed = new MemoryStream(chunk.ToArray());
        using var inflater = CheckedInflater.Zlib(packed, _ => FailedChecksum());
        var bytes = GC.AllocateUninitializedArray<byte>(Room);
        var count = inflater.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count < bytes.Length ? bytes.AsMemory(0, count) : throw FailedChecksum();
    }

    private static Memory<byte> WithoutChecksum(FilterInfo info)
    {
        try
        {
            return new Fletcher32Filter().Filter(info);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // PureHDF has no exception of its own.
            throw FailedChecksum();
        }
    }

    private Memory<byte> UnpackZstandard(ReadOnlySpan<byte> chunk)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(Room);
        try
        {
            return bytes.AsMemory(0, (zstandard ??= new()).Unwrap(chunk, bytes));
        }
        catch (ZstdException)
        {
            throw new InvalidDataException("a chunk does not unpack.");
        }
    }
}

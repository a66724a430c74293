using System.IO.Compression;
using System.IO.Hashing;
using System.Reflection;
using K4os.Compression.LZ4;
using McmcAssert.Draws;
using Parquet.Meta;

namespace McmcAssert.Tool.Formats;

/// <summary>
/// Goes over a column's pages before Parquet.Net decodes them. Version 6.1 checks no page against its checksum, takes
/// a gzip, Brotli or LZ4 stream that stops short for a whole one, and allocates whatever a header asks for.
/// </summary>
internal sealed class ParquetPages(Stream file, string path, ReadSession session)
{
    // Parquet.Net parses the headers of pages, but keeps that to itself.
    private static readonly MethodInfo ParseHeader =
        typeof(PageHeader).GetMethod("Read", BindingFlags.Static | BindingFlags.NonPublic)!;

    private static readonly System.Type Protocol = ParseHeader.GetParameters()[0].ParameterType;

    private long unpackedBytes;

    public void Check(ColumnMetaData column, long rows, string name)
    {
        if (column.Codec == CompressionCodec.LZO || column.Codec == CompressionCodec.LZ4)
        {
            throw Unread(name, $"is packed with Hadoop's {column.Codec}");
        }

        var start = column.DictionaryPageOffset is > 0 and var dictionary
            ? Math.Min(dictionary, column.DataPageOffset)
            : column.DataPageOffset;
        file.Position = start;
        var values = 0L;
        while (values < rows)
        {
            var header = (PageHeader)ParseHeader.Invoke(null, [Activator.CreateInstance(Protocol, file)])!;
            values += header.DataPageHeader?.NumValues ?? header.DataPageHeaderV2?.NumValues ?? 0;
            if ((header.DataPageHeader?.Encoding ?? header.DataPageHeaderV2?.Encoding) == Encoding.RLE)
            {
                throw Unread(name, "holds booleans in run-length encoding");
            }

            CheckPage(
                header, column.Codec, cause => Fault($"a page of column '{Excerpt.Of(name)}' is damaged: {cause}"));
        }

        if (values != rows || column.NumValues != rows)
        {
            throw Fault($"column '{Excerpt.Of(name)}' is damaged: it does not have one value for each row.");
        }

        session.Advance(file.Position - start);
    }

    /// <summary>
    /// Whether it unpacks to exactly that size. Snappy and Zstandard are checked as they are decoded.
    /// </summary>
    private static bool Unpacks(byte[] packed, int size, CompressionCodec codec, Func<string, Exception> damaged)
    {
        switch (codec)
        {
            case CompressionCodec.GZIP:
                using (var inflater = CheckedInflater.Gzip(new MemoryStream(packed), damaged))
                {
                    return inflater.ReadAtLeast(new byte[size + 1], size + 1, throwOnEndOfStream: false) == size;
                }

            case CompressionCodec.BROTLI:
                return BrotliDecoder.TryDecompress(packed, new byte[size], out var count) && count == size;
            case CompressionCodec.LZ4_RAW:
                return LZ4Codec.Decode(packed, new byte[size]) == size;
            default:
                return codec != CompressionCodec.UNCOMPRESSED || packed.Length == size;
        }
    }

    private void CheckPage(PageHeader header, CompressionCodec codec, Func<string, Exception> damaged)
    {
        if (header.CompressedPageSize < 0 || header.CompressedPageSize > file.Length - file.Position)
        {
            throw damaged("it reaches past the end of the file.");
        }

        if ((unpackedBytes += Math.Max(0, header.UncompressedPageSize)) > session.Limits.FileBytes)
        {
            throw Fault(
                $"unpacked, the file is larger than the limit of {Text.Count(session.Limits.FileBytes)} bytes.");
        }

        var page = new byte[header.CompressedPageSize];
        file.ReadExactly(page);
        if (header.Crc is { } stated && (uint)stated != Crc32.HashToUInt32(page))
        {
            throw damaged("it fails its checksum.");
        }

        // In version 2, the levels come first and are not packed.
        var second = header.DataPageHeaderV2;
        var levels = second is null ? 0 : second.DefinitionLevelsByteLength + second.RepetitionLevelsByteLength;
        codec = second?.IsCompressed == false ? CompressionCodec.UNCOMPRESSED : codec;
        if (!Unpacks(levels == 0 ? page : page[levels..], header.UncompressedPageSize - levels, codec, damaged))
        {
            throw damaged("it does not unpack to its stated size.");
        }
    }

    private DrawFileException Unread(string name, string how) =>
        Fault($"column '{Excerpt.Of(name)}' {how}, which is not read. {ParquetFile.Rewrite(path)}");

    private DrawFileException Fault(string cause) => new(path, null, cause);
}

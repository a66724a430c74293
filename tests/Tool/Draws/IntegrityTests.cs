using System.IO.Compression;
using System.Text;

namespace McmcAssert.Tests.Draws;

/// <summary>A packed file gives its own numbers or a refusal, wherever it is cut or changed.</summary>
public class IntegrityTests : Scratch
{
    private static readonly byte[] Text = Encoding.UTF8.GetBytes(Fixtures.Chains(10, 1, ("mu", _ => 0)));

    [Fact]
    public void Gzip_CutAtTheEndOfARow_IsRefused() =>
        ToolRun.Of("check", Fixtures.File("cut.csv.gz")).Exits(2, "cut short: its trailer is missing");

    [Fact]
    public void Gzip_CutAnywhere_IsRefused()
    {
        var packed = Gzip(Text);
        for (var length = 2; length < packed.Length; length++)
        {
            Assert.Contains("trailer is missing", Refusal(packed[..length]));
        }
    }

    [Fact]
    public void Gzip_OfSeveralStreams_IsReadToTheEndOfTheLast()
    {
        byte[] joined = [.. Gzip(Text[..100]), .. Gzip([]), .. Gzip(Text[100..])];
        Assert.Equal(40, DrawSet.Read(Write(joined))["mu"].Count);
        Assert.Contains("trailer is missing", Refusal(joined[..^5]));
        Assert.Contains("other bytes follow", Refusal([.. Gzip(Text), .. "4,0.5\n"u8]));
    }

    // The inflater takes its input 8,192 bytes at a time, and stored blocks let a file end at any place in those.
    [Fact]
    public void Gzip_EndingAtTheEdgeOfABuffer_IsSound()
    {
        foreach (var blankLines in Enumerable.Range(8192 - 40 - Text.Length, 40))
        {
            var packed = Gzip([.. Text, .. Enumerable.Repeat((byte)'\n', blankLines)], CompressionLevel.NoCompression);
            Assert.Equal(40, DrawSet.Read(Write(packed, "sound"))["mu"].Count);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PackedFile_WithAnyByteChanged_KeepsItsNumbersOrIsRefused(bool isGzip)
    {
        var packed = isGzip ? Gzip(Text) : Zip(Text);
        var expected = DrawSet.Read(Write(Text))["mu"].Values.ToArray();
        var refusals = 0;
        for (var place = 4; place < packed.Length; place++)
        {
            var changed = packed.ToArray();
            changed[place] ^= 1;
            try
            {
                AssertDraws(DrawSet.Read(Write(changed, "changed"))["mu"], expected);
            }
            catch (DrawFileException)
            {
                refusals++;
            }
        }

        Assert.InRange(refusals, packed.Length / 2, packed.Length);
    }

    [Theory]
    [InlineData("arrays.npz", "fails its checksum")]
    [InlineData("grid/parquet-snappy-v1-plain-50.parquet", "fails its checksum")]
    public void BinaryFile_WithANumberChanged_IsRefused(string file, string words)
    {
        var bytes = File.ReadAllBytes(Fixtures.File(file));
        bytes[1000] ^= 1;
        ToolRun.Of("summary", Write(bytes)).Exits(2, words);
    }

    [Fact]
    public void Parquet_GzipPageWithoutAChecksumOfItsOwn_IsHeldToThatOfGzip()
    {
        var bytes = File.ReadAllBytes(Fixtures.File("grid/parquet-gzip-v1-plain-50.parquet"));
        bytes[bytes.AsSpan().LastIndexOf<byte>([0x1F, 0x8B, 8]) + 100] ^= 1;
        ToolRun.Of("summary", Write(bytes)).Exits(2, "a page of column 'y' is damaged");
    }

    [Theory]
    [InlineData("arrays.npz")]
    [InlineData("one-array.npy")]
    [InlineData("table.parquet")]
    public void BinaryFile_CutOrScrambled_GivesDrawsOrOneLine(string file)
    {
        var (bytes, rng) = (File.ReadAllBytes(Fixtures.File(file)), new Rng(5));
        for (var i = 0; i < 30; i++)
        {
            ToolRun.Of("summary", Write(bytes[..rng.Next(8, bytes.Length)], "a")).Exits(2, "cut short");

            // The headers lie at the two ends.
            var changed = bytes.ToArray();
            rng.NextBytes(changed.AsSpan(i % 2 == 0 ? rng.Next(8, 130) : bytes.Length - rng.Next(4, 2000), 3));
            var run = ToolRun.Of("summary", Write(changed, "b"));
            run.Exits(run.Code == 0 ? 0 : 2);
        }
    }

    [Fact]
    public void Hdf5_ChunkThatFailsItsChecksum_IsRefused() =>
        ToolRun.Of("check", Fixtures.File("damaged-chunk.nc")).Exits(2, "'mu' is damaged: a chunk fails its checksum");

    [Fact]
    public void Hdf5_IndexThatFailsItsChecksum_IsRefused()
    {
        var bytes = File.ReadAllBytes(Fixtures.File("spare-room.nc"));
        bytes[bytes.AsSpan().IndexOf("FADB"u8) + 14] ^= 8;
        ToolRun.Of("check", Write(bytes)).Exits(2, "the index of its chunks fails its checksum");
    }

    private static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] Zip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("draws.csv", CompressionLevel.NoCompression).Open();
            entry.Write(bytes);
        }

        return packed.ToArray();
    }

    private string Refusal(byte[] bytes) =>
        Assert.Throws<DrawFileException>(() => DrawSet.Read(Write(bytes, "refused"))).Message;
}

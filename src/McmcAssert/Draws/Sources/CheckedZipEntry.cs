using System.IO.Compression;
using System.IO.Hashing;

namespace McmcAssert.Draws;

/// <summary>A file in a zip. At its end it is held to its stated length and checksum, which .NET does not do.</summary>
internal sealed class CheckedZipEntry : ForwardStream
{
    private readonly ZipArchiveEntry entry;
    private readonly string path;
    private readonly Stream content;
    private readonly Crc32 checksum = new();
    private long length;

    public CheckedZipEntry(ZipArchiveEntry entry, string path)
    {
        (this.entry, this.path) = (entry, path);
        try
        {
            content = entry.IsEncrypted ? throw Fault("is encrypted. Unpack it first.") : entry.Open();
        }
        catch (InvalidDataException error)
        {
            throw Fault($"cannot be opened. {error.Message} Unpack it first.");
        }
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        int count;
        try
        {
            count = content.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        checksum.Append(buffer[..count]);
        length += count;
        var isWhole = length == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32;
        return length > entry.Length || (count == 0 && !isWhole) ? throw Damaged() : count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            content.Dispose();
        }

        base.Dispose(disposing);
    }

    private DrawFileException Damaged() => Fault("is damaged, and fails its checksum.");

    private DrawFileException Fault(string cause) =>
        new(path, null, $"'{Excerpt.Of(entry.FullName)}' in the zip {cause}");
}

using System.IO.Compression;
using System.Text;

namespace McmcAssert.Draws;

/// <summary>A file as text, unpacked if it is a zip or gzip, and decoded as its byte-order mark says, or else as UTF-8.</summary>
internal sealed class TextFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly ReadSession session;
    private readonly FileStream file;
    private readonly StreamReader reader;
    private long reported;
    private long length;

    public TextFile(string path, ReadSession session)
    {
        (Path, this.session) = (path, session);
        file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            reader = new StreamReader(Unpack(), Encoding.UTF8, detectEncodingFromByteOrderMarks: true, BufferSize);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public string Path { get; }

    /// <summary>Whether the file is HDF5 or NetCDF 4, and so no text after all.</summary>
    public bool IsHdf5 { get; private set; }

    /// <summary>Fills the buffer, unless the file ends first.</summary>
    public int Read(Span<char> buffer)
    {
        var count = reader.ReadBlock(buffer);
        RefuseAboveLimit(length += count);
        var position = file.CanSeek ? file.Position : 0;
        session.Advance(position - reported);
        reported = position;
        return count;
    }

    public void Dispose()
    {
        reader.Dispose();
        file.Dispose();
    }

    private Stream Unpack()
    {
        // A pipe cannot be rewound, so it is taken for plain text.
        if (!file.CanSeek)
        {
            return file;
        }

        RefuseAboveLimit(file.Length);
        Span<byte> start = stackalloc byte[4];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start switch
        {
            [0x1F, 0x8B, ..] => new GZipStream(file, CompressionMode.Decompress),
            [(byte)'P', (byte)'K', 3, 4] => OnlyEntry(new ZipArchive(file)),
            [0x89, (byte)'H', (byte)'D', (byte)'F'] => Hdf5(),
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5] =>
                throw new DrawFileException(Path, null, "this is a NetCDF 3 file. Save it as NetCDF 4, as ArviZ does, or as CSV with a chain column."),
            _ => file,
        };
    }

    private FileStream Hdf5()
    {
        IsHdf5 = true;
        return file;
    }

    private Stream OnlyEntry(ZipArchive archive)
    {
        var entries = archive.Entries.Where(entry => entry.Name != "" && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal)).ToList();
        if (entries is not [var only])
        {
            throw new DrawFileException(Path, null, entries.Any(entry => entry.FullName is "xl/workbook.xml" or "content.xml")
                ? "this is a spreadsheet. Save the sheet as CSV."
                : $"the zip holds {Text.Count(entries.Count)} files. Unpack it, and name those that hold draws.");
        }

        RefuseAboveLimit(only.Length);
        return only.Open();
    }

    private void RefuseAboveLimit(long size)
    {
        if (size > session.Limits.FileBytes)
        {
            throw new DrawFileException(Path, null, $"the file is larger than the limit of {Text.Count(session.Limits.FileBytes)} bytes.");
        }
    }
}

using System.IO.Compression;

namespace McmcAssert.Draws;

/// <summary>A file's bytes, unpacked and checked if it is a gzip or a zip.</summary>
internal sealed class SourceFile : IDisposable
{
    // Enough for every signature that is looked for. The farthest is that of tar, at byte 257.
    private const int StartLength = 512;

    private readonly ReadSession session;
    private readonly FileStream file;
    private readonly bool isGzip;
    private readonly ZipArchive? zip;
    private readonly byte[] start = [];
    private long reported;

    public SourceFile(string path, ReadSession session)
    {
        (Path, this.session) = (path, session);
        file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

        // A pipe cannot be rewound, so it is taken for plain text.
        if (!file.CanSeek)
        {
            return;
        }

        try
        {
            RefuseAboveLimit(file.Length);
            start = StartOf(file);
            isGzip = start is [0x1F, 0x8B, ..];
            zip = start is [(byte)'P', (byte)'K', 3, 4, ..] ? OpenZip() : null;
            Entries = [.. zip?.Entries.Where(IsUsersFile) ?? []];
            RefuseAboveLimit(long.CreateSaturating(Entries.Sum(entry => (double)entry.Length)));
            if (isGzip || Entries.Count == 1)
            {
                using var content = Open();
                start = StartOf(content);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Path { get; }

    public bool IsPacked => isGzip || zip is not null;

    /// <summary>The first bytes of what <see cref="Open"/> gives.</summary>
    public ReadOnlySpan<byte> Start => start;

    /// <summary>The files in it, if it is a zip.</summary>
    public IReadOnlyList<ZipArchiveEntry> Entries { get; } = [];

    /// <summary>The content, from its start. Only a reader that goes on to the end has seen it checked.</summary>
    public Stream Open()
    {
        if (zip is not null)
        {
            return Entries is [var only]
                ? new CheckedZipEntry(only, Path)
                : throw Fault(
                    $"the zip holds {Text.Count(Entries.Count)} files. Unpack it, and name those that hold draws.");
        }

        if (file.CanSeek)
        {
            file.Position = 0;
        }

        return isGzip ? CheckedInflater.Gzip(file, Fault) : new Borrowed(file);
    }

    /// <summary>Reports progress, and throws if the reading was cancelled.</summary>
    public void Advance()
    {
        var position = Math.Max(reported, file.CanSeek ? file.Position : 0);
        session.Advance(position - reported);
        reported = position;
    }

    public void RefuseAboveLimit(long bytes)
    {
        if (bytes > session.Limits.FileBytes)
        {
            throw Fault($"the file is larger than the limit of {Text.Count(session.Limits.FileBytes)} bytes.");
        }
    }

    public DrawFileException Fault(string cause) => new(Path, null, cause);

    public void Dispose()
    {
        zip?.Dispose();
        file.Dispose();
    }

    private static bool IsUsersFile(ZipArchiveEntry entry) =>
        entry.Name != "" && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    private static byte[] StartOf(Stream stream)
    {
        var bytes = new byte[StartLength];
        return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }

    private ZipArchive OpenZip()
    {
        file.Position = 0;
        return new(file, ZipArchiveMode.Read, leaveOpen: true);
    }

    /// <summary>The file itself, which stays open when its reader is done.</summary>
    private sealed class Borrowed(Stream file) : ForwardStream
    {
        protected override int ReadSome(Span<byte> buffer) => file.Read(buffer);
    }
}

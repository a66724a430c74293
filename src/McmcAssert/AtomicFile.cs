namespace McmcAssert;

/// <summary>Writes files so that a reader, or a crash, sees the old content or the new and never a part.</summary>
internal static class AtomicFile
{
    /// <summary>Creates or replaces the file, and creates its folder if need be.</summary>
    public static void Write(string path, byte[] content)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        Directory.CreateDirectory(folder);

        // A rename is atomic only within one file system, so the draft goes beside its target.
        var draft = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}

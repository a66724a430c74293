using McmcAssert.Draws;

namespace McmcAssert.Tool.Formats;

/// <summary>The one way in which the tool reads draws: the library's formats, and HDF5 and Parquet.</summary>
internal static class AllFormats
{
    private const long LargeHeap = 200_000_000;

    public static DrawSet Read(IEnumerable<string> paths, DrawReadOptions options)
    {
        var draws = DrawSet.Read(paths, options with { ToolReader = Read });

        // Giving back the readers' buffers before the diagnostics take theirs lowers the peak by about 4% on a large
        // file.
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeap)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return draws;
    }

    private static FileDraws Read(ToolFormat format, string path, ReadSession session) =>
        format == ToolFormat.Hdf5 ? Hdf5File.Read(path, session) : ParquetFile.Read(path, session);
}

namespace McmcAssert.Tool.Formats;

/// <summary>The one way in which the tool reads draws: the library's formats, and those that need an HDF5 reader.</summary>
internal static class AllFormats
{
    public static DrawSet Read(IEnumerable<string> paths, DrawReadOptions options) => DrawSet.Read(paths, options with { Hdf5Reader = Hdf5File.Read });
}

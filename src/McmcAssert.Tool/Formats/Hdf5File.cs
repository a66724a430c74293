using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>Opens an HDF5 or NetCDF 4 file, tells whose layout it has, and turns any damage into one line.</summary>
internal static class Hdf5File
{
    public static FileDraws Read(string path, ReadSession session)
    {
        using var stream = new GuardedStream(path, session);
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            var (arrays, groups) = (new Hdf5Arrays(path, session), file.Children().OfType<IH5Group>().ToList());
            return EmceeReader.Find(groups, path) is { } backend ? EmceeReader.Read(backend, arrays) : new ArviZReader(file, arrays).Read(groups);
        }
        catch (Exception error) when (error is not (DrawFileException or OperationCanceledException))
        {
            // PureHDF has no exception of its own, and a damaged size can make it throw nearly anything.
            throw new DrawFileException(
                path, null, $"the HDF5 file is damaged or cut short, or uses a feature that cannot be read: {Excerpt.Of(error.GetBaseException().Message)}", error);
        }
    }
}

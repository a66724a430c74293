using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>Opens an HDF5 or NetCDF 4 file, tells whose layout it has, and turns any failure into one line.</summary>
internal static class Hdf5File
{
    // What PureHDF says of the layouts of HDF5 2, and of the compound and other types of HDF5 1.12.
    private static readonly string[] NewerVersions =
    [
        "The data layout message version '5' is not supported.",
        "The version parameter must be in the range 1..3.",
        "The version number must be in the range of 1..3.",
    ];

    public static FileDraws Read(string path, ReadSession session)
    {
        using var stream = new GuardedStream(path, session);
        try
        {
            var bytes = new Hdf5Bytes(stream);
            if (bytes.StatedLength > (ulong)stream.Length)
            {
                throw new DrawFileException(
                    path, null,
                    $"the HDF5 file is cut short: it has {Text.Count(stream.Length)} of its "
                    + $"{Text.Count(long.CreateSaturating(bytes.StatedLength))} bytes.");
            }

            using var file = H5File.Open(bytes.At(0), leaveOpen: true);
            var arrays = new Hdf5Arrays(path, bytes, session);
            var groups = file.Children().OfType<IH5Group>().ToList();
            return EmceeReader.Find(groups, path) is { } backend
                ? EmceeReader.Read(backend, arrays)
                : new ArviZReader(file, arrays).Read(groups);
        }
        catch (Exception error) when (error is not (DrawFileException or OperationCanceledException))
        {
            throw new DrawFileException(path, null, Explain(error.GetBaseException(), path), error);
        }
    }

    /// <summary>The advice to write the file again with the HDF Group's own tool.</summary>
    public static string Rewrite(string path, string options) =>
        UnreadFormats.WithPath($"Rewrite it: h5repack {options} FILE draws.h5", path);

    // PureHDF has no exception of its own, and a wrong size can make it throw nearly anything.
    private static string Explain(Exception error, string path) => error switch
    {
        EndOfStreamException or InvalidDataException => $"the HDF5 file is damaged or cut short: {error.Message}",
        _ when NewerVersions.Contains(error.Message) =>
            "the file uses a newer format than that of HDF5 1.10, as h5py writes with libver=\"latest\", and that is "
            + $"not read. {InOlderFormat(path)}",
        _ => $"the HDF5 parser stopped with '{Excerpt.Of(error.Message)}'. If other programs can open the file, it "
            + $"uses a feature that is not read. {InOlderFormat(path)}",
    };

    // h5repack keeps the new types of NetCDF's attributes, and xarray does not know emcee's layout.
    private static string InOlderFormat(string path) => UnreadFormats.WithPath(
        """Rewrite an ArviZ file in Python: xarray.open_datatree("FILE").to_netcdf("draws.nc"). """
        + "Rewrite an emcee file: h5repack -f NONE FILE draws.h5",
        path);
}

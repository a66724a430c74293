using System.Buffers.Binary;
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
            RefuseIfCutShort(stream, path);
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

    /// <summary>The superblock holds the file's length as the third of its addresses (HDF5 File Format Specification, II.A).</summary>
    private static void RefuseIfCutShort(Stream stream, string path)
    {
        var start = new byte[64];
        stream.ReadExactly(start);
        stream.Position = 0;
        var (addressSize, firstAddress) = start[8] switch { 0 => (start[13], 24), 1 => (start[13], 28), _ => (start[9], 12) };
        if (addressSize == sizeof(long) && BinaryPrimitives.ReadInt64LittleEndian(start.AsSpan(firstAddress + 2 * addressSize)) is var length && length > stream.Length)
        {
            throw new DrawFileException(path, null, $"the HDF5 file is cut short or damaged: it has {Text.Count(stream.Length)} of its {Text.Count(length)} bytes.");
        }
    }
}

namespace McmcAssert.Draws;

internal enum ToolFormat
{
    Hdf5,
    Parquet,
}

/// <summary>The formats whose readers only the tool has, so that the library needs no package for them.</summary>
internal static class ToolFormats
{
    // A column may be named PAR1 too, but only in Parquet does a Thrift field follow.
    public static ToolFormat? Of(SourceFile file) => file.Start switch
    {
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ToolFormat.Hdf5,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => ToolFormat.Parquet,
        _ => null,
    };

    public static FileDraws Read(ToolFormat format, SourceFile file, ReadSession session)
    {
        var name = format == ToolFormat.Hdf5 ? "NetCDF or HDF5" : "Parquet";
        if (file.IsPacked)
        {
            throw file.Fault($"this is a {name} file inside a gzip or zip. Unpack it first.");
        }

        return session.Options.ToolReader?.Invoke(format, file.Path, session) ?? throw file.Fault(
            $"this is a {name} file. Check it with the mcmc-assert tool, or export the draws as CSV, with a chain "
            + "column.");
    }
}

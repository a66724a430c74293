using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>NetCDF's conventions for values that are missing, never written, or packed into integers.</summary>
internal sealed class NetCdfValues
{
    // NC_FILL_FLOAT and NC_FILL_DOUBLE in netcdf.h, which are the same number.
    private const double DefaultFloatFill = 9.9692099683868690e+36;

    // A NaN of its own, so that a place that was never written differs from a NaN that the sampler drew.
    private const long UnwrittenBits = 0x7FF8_0000_F111_F111;

    private readonly double? unwritten, fill, missing;
    private readonly double scale, offset;

    public NetCdfValues(IH5Dataset array)
    {
        (fill, missing) = (Hdf5Arrays.Number(array, "_FillValue"), Hdf5Arrays.Number(array, "missing_value"));
        scale = Hdf5Arrays.Number(array, "scale_factor") ?? 1;
        offset = Hdf5Arrays.Number(array, "add_offset") ?? 0;

        var stored = Hdf5Arrays.FillValue(array);
        unwritten = fill is null && Hdf5Internals.TypeOf(array) is { } type ? DefaultFill(type, stored) : null;
        Filler = stored is { } value && (double.IsNaN(value) || value == unwritten || value == fill) ? value : null;
    }

    /// <summary>What the file has in places that were never written, if that cannot be taken for a draw.</summary>
    public double? Filler { get; }

    /// <summary>Whether <see cref="Decode"/> has met a number that stands for none.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>The length of a decoded chain without the places at its end that were never written.</summary>
    public static int WrittenLength(double[] chain) =>
        Array.FindLastIndex(chain, value => BitConverter.DoubleToInt64Bits(value) != UnwrittenBits) + 1;

    public void Decode(Span<double> values)
    {
        var (never, absent, alsoAbsent) = (unwritten ?? double.NaN, fill ?? double.NaN, missing ?? double.NaN);
        foreach (ref var value in values)
        {
            if (value == never || value == absent || value == alsoAbsent)
            {
                value = value == never ? BitConverter.Int64BitsToDouble(UnwrittenBits) : double.NaN;
                HasGaps = true;
            }
            else
            {
                value = value * scale + offset;
            }
        }
    }

    // An integer's default could be a real draw, so it counts only if the file was filled with it. A byte has none.
    private static double? DefaultFill(NumberType type, double? stored)
    {
        double? integer = (type.Kind, type.Size) switch
        {
            (NumberKind.Signed, 2) => short.MinValue + 1,
            (NumberKind.Signed, 4) => int.MinValue + 1,
            (NumberKind.Signed, 8) => long.MinValue + 2,
            (NumberKind.Unsigned, 2) => ushort.MaxValue,
            (NumberKind.Unsigned, 4) => uint.MaxValue,
            (NumberKind.Unsigned, 8) => ulong.MaxValue - 1,
            _ => null,
        };
        return type.Kind == NumberKind.Float ? DefaultFloatFill : integer == stored ? integer : null;
    }
}

using System.Globalization;
using McmcAssert.Draws;
using PureHDF;
using PureHDF.VOL.Native;

namespace McmcAssert.Tool.Formats;

/// <summary>An axis of a NetCDF array.</summary>
/// <param name="Dimension">The array that names it, and holds its labels if it has any.</param>
internal sealed record NetCdfAxis(IH5Dataset Dimension, ulong Length)
{
    public string Name => Dimension.Name;
}

/// <summary>Finds the names and labels of the axes of one file's arrays.</summary>
internal sealed class NetCdfAxes(NativeFile file, Hdf5Arrays arrays)
{
    private const string DimensionList = "DIMENSION_LIST";

    private readonly Dictionary<NativeObjectReference1, IH5Dataset?> dimensionsByAddress = [];
    private readonly Dictionary<NetCdfAxis, string[]> labels = [];

    public static bool IsDimension(IH5Dataset array) => Hdf5Arrays.Words(array, "CLASS") == "DIMENSION_SCALE";

    /// <summary>Whether an array says anything about its axes. Those of plain HDF5 do not.</summary>
    public static bool AreNamed(IH5Dataset array) => array.AttributeExists(DimensionList);

    public List<NetCdfAxis> Of(IH5Dataset array)
    {
        var list = AreNamed(array) ? array.Attribute(DimensionList) : null;
        var addresses = list?.Space.Dimensions.SequenceEqual([array.Space.Rank]) == true
            ? list.Read<NativeObjectReference1[][]>()
            : [];
        var axes = addresses.Select(axis => axis is [var address, ..] ? DimensionAt(address) : null)
            .OfType<IH5Dataset>()
            .Zip(array.Space.Dimensions, (dimension, length) => new NetCdfAxis(dimension, length))
            .ToList();
        return axes.Count == array.Space.Rank && axes.All(Fits) ? axes : throw arrays.Fault(
            $"the axes of '{Excerpt.Of(array.Name)}' do not match named dimensions, as they do in NetCDF. Save it "
            + $"through xarray, or leave it out with {Vocabulary.Current.Exclude}.");
    }

    /// <summary>The coordinates of an axis, or 0, 1, … where it has none that tell its places apart.</summary>
    public string[] Labels(NetCdfAxis axis)
    {
        if (!labels.TryGetValue(axis, out var found))
        {
            var (own, length) = (Coordinates(axis), (int)axis.Length);
            labels[axis] = found = own.Distinct().Count() == length ? own : ArrayChains.Positions(length);
        }

        return found;
    }

    // Along a dimension that may grow, each array has only the length to which it was written.
    private static bool Fits(NetCdfAxis axis) => axis.Dimension.Space.Dimensions is [var length]
        && (length == 0 || length == axis.Length || axis.Dimension.Space.MaxDimensions is [ulong.MaxValue]);

    private IH5Dataset? DimensionAt(NativeObjectReference1 address) =>
        dimensionsByAddress.GetValueOrDefault(address)
        ?? (dimensionsByAddress[address] = file.Get(address) is IH5Dataset found && IsDimension(found) ? found : null);

    private string[] Coordinates(NetCdfAxis axis)
    {
        const string Bare = "This is a netCDF dimension but not";
        var scale = axis.Dimension;
        if (!scale.Space.Dimensions.SequenceEqual([axis.Length])
            || Hdf5Arrays.Words(scale, "NAME")?.StartsWith(Bare, StringComparison.Ordinal) == true)
        {
            return [];
        }

        if (Hdf5Internals.TypeOf(scale) is null)
        {
            return scale.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength
                ? arrays.Strings(scale)
                : [];
        }

        var values = arrays.Values(scale);
        return NetCdfDates.Of(values, Hdf5Arrays.Words(scale, "units"), Hdf5Arrays.Words(scale, "calendar"))
            ?? Array.ConvertAll(values, value => value.ToString(CultureInfo.InvariantCulture));
    }
}

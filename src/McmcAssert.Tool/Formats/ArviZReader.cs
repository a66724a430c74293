using System.Globalization;
using McmcAssert.Draws;
using PureHDF;
using PureHDF.VOL.Native;

namespace McmcAssert.Tool.Formats;

/// <summary>
/// Reads ArviZ's InferenceData: a NetCDF group for the posterior and one for the sampler's statistics, whose arrays have the dimensions
/// chain and draw, and any others with labels of their own.
/// </summary>
internal sealed class ArviZReader(NativeFile file, Hdf5Arrays arrays)
{
    private const string DimensionList = "DIMENSION_LIST";

    private readonly Dictionary<NativeObjectReference1, IH5Dataset?> dimensionsByAddress = [];
    private readonly List<string> unread = [], excluded = [];
    private readonly HashSet<string> taken = [];

    public FileDraws Read(List<IH5Group> groups)
    {
        // xarray writes one group that is saved by itself at the top of the file.
        var posterior = groups.Find(group => group.Name == ArviZNames.Posterior) ?? (file.LinkExists("draw") ? file : null)
            ?? throw arrays.Fault(
                "this HDF5 file has neither ArviZ's posterior group nor an emcee backend"
                + (groups.Count > 0 ? $". Its groups are {VariableNames.List(groups.ConvertAll(group => group.Name))}." : "."));
        var stats = groups.Find(group => group.Name == ArviZNames.SampleStats);
        var model = Columns(posterior);
        if (model.Count == 0 && unread.Count > 0)
        {
            throw arrays.Fault(
                $"none of {VariableNames.List(unread)} holds numbers with the dimensions chain and draw. If those were stacked into one, unstack them.");
        }

        List<DrawColumn> columns = [.. model, .. stats is null ? [] : Columns(stats).Select(column => column.AsSamplers())];
        columns = columns.ConvertAll(Renamed);

        var others = groups.Where(group => group != posterior && group != stats).Select(group => group.Name).Order(StringComparer.Ordinal).ToList();
        string?[] notes =
        [
            others.Count > 0 ? $"left out groups that are not the posterior: {VariableNames.List(others)}." : null,
            unread.Count > 0 ? $"left out arrays that do not hold a number for each chain and draw: {VariableNames.List(unread)}." : null,
        ];
        return new(arrays.Path, DrawFormat.ArviZ, columns, [.. notes.OfType<string>()])
        {
            AreWalkers = Hdf5Arrays.Words(posterior, "inference_library") == "emcee",
            Excluded = excluded,
        };
    }

    // A model may have an energy too, and keeps the name.
    private DrawColumn Renamed(DrawColumn column) =>
        taken.Add(column.Name) ? column
        : column.Kind != ColumnKind.Model && taken.Add($"{ArviZNames.SampleStats}.{column.Name}") ? column with { Name = $"{ArviZNames.SampleStats}.{column.Name}" }
        : throw arrays.Fault($"two variables are named '{Excerpt.Of(column.Name)}'.");

    private List<DrawColumn> Columns(IH5Group group)
    {
        var children = group.Children().ToList();
        if (children.OfType<IH5UnresolvedLink>().FirstOrDefault() is { } broken)
        {
            throw arrays.Fault($"the HDF5 file is damaged or incomplete: '{Excerpt.Of(broken.Name)}' cannot be found.");
        }

        var labels = new Dictionary<(IH5Dataset Dimension, ulong Length), string[]>();
        List<DrawColumn> columns = [];
        foreach (var array in children.OfType<IH5Dataset>().Where(array => !IsDimension(array)))
        {
            if (arrays.Options.IsExcluded(array.Name))
            {
                excluded.Add(array.Name);
                continue;
            }

            var (dimensions, shape) = (Dimensions(array), array.Space.Dimensions);
            var (chainAxis, drawAxis) = (dimensions.FindIndex(axis => axis.Name == "chain"), dimensions.FindIndex(axis => axis.Name == "draw"));
            if (chainAxis < 0 || drawAxis < 0 || !Hdf5Arrays.IsNumeric(array.Type) || shape.Where((_, axis) => axis != drawAxis).Contains(0UL))
            {
                unread.Add(array.Name);
                continue;
            }

            var elements = arrays.Elements(array, chainAxis, drawAxis, shape[drawAxis]);
            Decode(array, elements);
            var axes = dimensions.Zip(shape).Where((_, axis) => axis != chainAxis && axis != drawAxis)
                .Select(axis => labels.GetValueOrDefault(axis) ?? (labels[axis] = Labels(axis.First, (int)axis.Second)));
            columns.AddRange(Names(array.Name, [.. axes]).Zip(elements, (name, chains) => new DrawColumn(name, chains, ColumnKind.Model)));
        }

        return columns.DistinctBy(column => (column.Chains.Length, column.Chains[0].Length)).Count() <= 1
            ? columns
            : throw arrays.Fault($"the HDF5 file is damaged: the arrays of '{Excerpt.Of(group.Name)}' differ in their numbers of chains or draws.");
    }

    private static IEnumerable<string> Names(string variable, List<string[]> axes) => axes.Count == 0
        ? [variable]
        : axes.Aggregate<string[], IEnumerable<string[]>>([[]], (outer, axis) => outer.SelectMany(start => axis.Select(label => (string[])[.. start, label])))
            .Select(labels => ArviZNames.Element(variable, labels));

    /// <summary>NetCDF's conventions for missing values, and for numbers that are packed into integers.</summary>
    private static void Decode(IH5Dataset array, double[][][] elements)
    {
        var fill = Hdf5Arrays.Number(array, "_FillValue") ?? double.NaN;
        var (scale, offset) = (Hdf5Arrays.Number(array, "scale_factor") ?? 1, Hdf5Arrays.Number(array, "add_offset") ?? 0);
        foreach (var chain in elements.SelectMany(chains => chains))
        {
            foreach (ref var value in chain.AsSpan())
            {
                value = value == fill ? double.NaN : value * scale + offset;
            }
        }
    }

    /// <summary>Each axis of an array refers to the array that holds its labels, and is named after it.</summary>
    private List<IH5Dataset> Dimensions(IH5Dataset array)
    {
        var addresses = array.AttributeExists(DimensionList) && array.Attribute(DimensionList).Space.Dimensions.SequenceEqual([array.Space.Rank])
            ? array.Attribute(DimensionList).Read<NativeObjectReference1[][]>()
            : [];
        var dimensions = addresses.Select(axis => axis is [var address, ..] ? DimensionAt(address) : null).OfType<IH5Dataset>().ToList();

        // A dimension that may grow, and has no labels, is stored with length 0.
        return dimensions.Count == array.Space.Rank
            && dimensions.Zip(array.Space.Dimensions).All(axis => axis.First.Space.Dimensions is [var length] && (length == 0 || length == axis.Second))
                ? dimensions
                : throw arrays.Fault($"the file is damaged, or is not NetCDF: the axes of '{Excerpt.Of(array.Name)}' do not match named dimensions.");
    }

    private IH5Dataset? DimensionAt(NativeObjectReference1 address) =>
        dimensionsByAddress.GetValueOrDefault(address)
        ?? (dimensionsByAddress[address] = file.Get(address) is IH5Dataset found && IsDimension(found) ? found : null);

    private static bool IsDimension(IH5Dataset array) => Hdf5Arrays.Words(array, "CLASS") == "DIMENSION_SCALE";

    /// <summary>The coordinates of an axis, or 0, 1, … where it has none that tell its places apart.</summary>
    private string[] Labels(IH5Dataset scale, int length)
    {
        var hasValues = scale.Space.Dimensions.SequenceEqual([(ulong)length])
            && Hdf5Arrays.Words(scale, "NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) != true;
        string[] labels = !hasValues ? []
            : Hdf5Arrays.IsNumeric(scale.Type) ? Array.ConvertAll(arrays.Values(scale), value => value.ToString(CultureInfo.InvariantCulture))
            : scale.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength ? arrays.Strings(scale)
            : [];
        return labels.Distinct().Count() == length ? labels : [.. Enumerable.Range(0, length).Select(i => i.ToString(CultureInfo.InvariantCulture))];
    }
}

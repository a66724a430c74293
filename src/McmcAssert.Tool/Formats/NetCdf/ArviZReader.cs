using McmcAssert.Draws;
using PureHDF;
using PureHDF.VOL.Native;

namespace McmcAssert.Tool.Formats;

/// <summary>
/// Reads ArviZ's InferenceData: a NetCDF group for the posterior and one for the sampler's statistics, whose arrays
/// have the dimensions chain and draw, and any others with labels of their own.
/// </summary>
internal sealed class ArviZReader(NativeFile file, Hdf5Arrays arrays)
{
    private readonly NetCdfAxes axes = new(file, arrays);
    private readonly List<string> notes = [], unread = [], excluded = [], coordinates = [], innerGroups = [];
    private readonly HashSet<string> taken = [], withGaps = [];

    public FileDraws Read(List<IH5Group> groups)
    {
        // xarray writes one group that is saved by itself at the top of the file.
        var posterior = groups.Find(group => group.Name == ArviZNames.Posterior)
            ?? (file.LinkExists("draw") ? file : throw NoPosterior(groups));
        var stats = groups.Find(group => group.Name == ArviZNames.SampleStats);
        RefuseBareArrays(posterior);
        var model = Read(posterior) ?? throw arrays.Fault(unread.Count == 0
            ? "there are no draws of any model variable."
            : $"none of {VariableNames.List(unread)} holds numbers with the dimensions chain and draw. If those were "
                + "stacked into one, unstack them.");
        var own = stats is not null && Read(stats) is { } found ? SampleStats.Align(found, model, axes, notes) : [];

        List<DrawColumn> columns = [.. model.Columns, .. own];
        DropUnwrittenEnds(columns, model);
        var gaps = columns.Where(
            column => withGaps.Contains(column.Name) && column.Chains.Any(chain => chain.Any(double.IsNaN)));
        var others = groups.Where(group => group != posterior && group != stats).Select(group => group.Name);
        Note("places that hold a fill value were read as NaN in", [.. gaps.Select(column => column.Name)]);
        Note("left out groups that are not the posterior", [.. others.Order(StringComparer.Ordinal)]);
        Note("left out the groups within a group, and no check covers their variables", innerGroups);
        Note("left out arrays that do not hold a number for each chain and draw", unread);
        Note("left out coordinates, which only label the draws", [.. coordinates.Distinct()]);
        return new(arrays.Path, DrawFormat.ArviZ, columns.ConvertAll(Renamed), notes)
        {
            AreWalkers = Hdf5Arrays.Words(posterior, "inference_library") == "emcee",
            Excluded = excluded,
        };
    }

    private DrawFileException NoPosterior(List<IH5Group> groups) => arrays.Fault(
        "this HDF5 file has neither ArviZ's posterior group nor an emcee backend."
        + (groups.Count > 0 ? $" Its groups are {VariableNames.List(groups.ConvertAll(group => group.Name))}." : ""));

    private void RefuseBareArrays(IH5Group posterior)
    {
        var all = posterior.Children().OfType<IH5Dataset>().Where(array => array.Space.Rank > 0).ToList();
        if (all.Count > 0 && !all.Any(array => NetCdfAxes.AreNamed(array) || NetCdfAxes.IsDimension(array)))
        {
            throw arrays.Fault(UnreadFormats.WithPath(
                "the posterior's arrays do not name their axes, so this is not ArviZ's layout. bilby writes such "
                + "files, and its samples are often not a chain. If these are, in the order drawn, export them in "
                + "Python: "
                + """numpy.savez("draws.npz", **h5py.File("FILE")["posterior"])""",
                arrays.Path));
        }
    }

    private void Note(string what, List<string> names)
    {
        if (names.Count > 0)
        {
            notes.Add($"{what}: {VariableNames.List(names)}.");
        }
    }

    // A model may have an energy too, and keeps the name.
    private DrawColumn Renamed(DrawColumn column)
    {
        var qualified = $"{ArviZNames.SampleStats}.{column.Name}";
        return taken.Add(column.Name) ? column
            : column.Kind != ColumnKind.Model && taken.Add(qualified) ? column with { Name = qualified }
            : throw arrays.Fault($"two variables are named '{Excerpt.Of(column.Name)}'.");
    }

    /// <summary>Null if no array of the group holds draws.</summary>
    private GroupDraws? Read(IH5Group group)
    {
        GroupDraws? draws = null;
        foreach (var array in Variables(group))
        {
            var own = axes.Of(array);
            var (chainAxis, drawAxis) =
                (own.FindIndex(axis => axis.Name == "chain"), own.FindIndex(axis => axis.Name == "draw"));
            if (chainAxis < 0 || drawAxis < 0 || !Hdf5Arrays.IsNumeric(array.Type)
                || own.Any(axis => axis.Length == 0 && axis.Name != "draw"))
            {
                unread.Add(array.Name);
                continue;
            }

            draws ??= new([], own[chainAxis], own[drawAxis]);
            if ((own[chainAxis].Length, own[drawAxis].Length) != (draws.Chains.Length, draws.Draws.Length))
            {
                throw arrays.Fault(
                    $"the arrays of '{Excerpt.Of(group.Name)}' differ in their numbers of chains or draws, as when a "
                    + $"run stops while they are written. The first that differs is '{Excerpt.Of(array.Name)}'.");
            }

            draws.Columns.AddRange(Columns(array, own, chainAxis, drawAxis));
        }

        return draws;
    }

    private IEnumerable<IH5Dataset> Variables(IH5Group group)
    {
        var children = group.Children().ToList();
        if (children.OfType<IH5UnresolvedLink>().FirstOrDefault() is { } broken)
        {
            throw arrays.Fault(
                $"'{Excerpt.Of(broken.Name)}' is a link that cannot be followed. Save the draws themselves.");
        }

        innerGroups.AddRange(
            children.OfType<IH5Group>().Where(_ => group != file).Select(inner => $"{group.Name}/{inner.Name}"));

        // An array, or else its group, lists the coordinates that are not dimensions (CF Conventions, 5).
        var labels = children.Append(group)
            .SelectMany(owner => Hdf5Arrays.Words(owner, "coordinates")?.Split(' ') ?? [])
            .Where(name => !arrays.Options.IsVariable(name))
            .ToHashSet();
        foreach (var array in children.OfType<IH5Dataset>().Where(array => !NetCdfAxes.IsDimension(array)))
        {
            if (arrays.Options.IsExcluded(array.Name))
            {
                excluded.Add(array.Name);
            }
            else if (labels.Contains(array.Name))
            {
                coordinates.Add(array.Name);
            }
            else
            {
                yield return array;
            }
        }
    }

    private List<DrawColumn> Columns(IH5Dataset array, List<NetCdfAxis> own, int chainAxis, int drawAxis)
    {
        var values = new NetCdfValues(array);
        var elements = arrays.Elements(array, chainAxis, drawAxis, own[drawAxis].Length, values.Filler);
        foreach (var chain in elements.SelectMany(chains => chains))
        {
            values.Decode(chain);
        }

        var labels = own.Where((_, axis) => axis != chainAxis && axis != drawAxis).Select(axes.Labels);
        var names = ArrayChains.Names(array.Name, [.. labels]).ToList();
        withGaps.UnionWith(values.HasGaps ? names : []);
        return [.. names.Zip(elements, (name, chains) => new DrawColumn(name, chains, ColumnKind.Model))];
    }

    /// <summary>
    /// A run that makes room for all its draws and then stops leaves the end of each chain unwritten.
    /// </summary>
    private void DropUnwrittenEnds(List<DrawColumn> columns, GroupDraws model)
    {
        var (chains, room) = ((int)model.Chains.Length, (int)model.Draws.Length);
        var paired = columns.FindAll(column => column.Chains.Length == chains && column.Chains[0].Length == room);
        var dropped = 0L;
        for (var chain = 0; chain < chains; chain++)
        {
            var length = model.Columns.Max(column => NetCdfValues.WrittenLength(column.Chains[chain]));
            if (length == 0)
            {
                throw arrays.Fault($"chain {chain + 1} has no draws: all its places hold NetCDF's fill value.");
            }

            if (length < room)
            {
                paired.ForEach(column => column.Chains[chain] = column.Chains[chain][..length]);
                dropped += room - length;
            }
        }

        if (dropped > 0)
        {
            notes.Add(
                $"the run is unfinished. Dropped {Text.Count(dropped)} of its "
                + $"{Counted.Of((long)chains * room, "draw")}, at the ends of chains, which hold only NetCDF's fill "
                + "value.");
        }
    }
}

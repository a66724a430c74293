namespace McmcAssert.Draws;

/// <summary>
/// Reads NumPy's .npy, which holds one array, and .npz, which is a zip of them. Nothing is unpickled.
/// </summary>
internal sealed class NumPyReader(SourceFile file, ReadSession session)
{
    private const string Ending = ".npy";
    private const string Unnamed = "x";

    private readonly List<string> excluded = [], unread = [];
    private long columnCount, bytes;

    public static bool Matches(SourceFile file) => IsArchive(file) || file.Start.StartsWith(NpyHeader.Signature);

    public FileDraws Read()
    {
        try
        {
            var draws = ReadArrays() with { StoredAs = DrawFormat.NumPy };
            draws = draws with { Excluded = [.. draws.Excluded, .. excluded] };
            return unread.Count > 0
                ? draws.Noting(
                    $"left out arrays that do not hold a number for each draw: {VariableNames.List(unread)}.")
                : draws;
        }
        catch (EndOfStreamException)
        {
            throw file.Fault("the NumPy file is cut short: it holds fewer numbers than its header says.");
        }
    }

    private static bool IsArchive(SourceFile file) =>
        file.Entries.Count > 0 && file.Entries.All(entry => entry.Name.EndsWith(Ending, StringComparison.Ordinal));

    private FileDraws ReadArrays()
    {
        var given = session.Options.Axes;
        var arrays = Find().Where(array => HoldsDraws(array, given)).ToList();
        if (arrays.Count == 0)
        {
            var wanted = given is null ? "" : $" with the axes {ArrayAxes.Describe(given)}";
            throw file.Fault($"there are no draws: no array holds numbers{wanted}.");
        }

        var areNamed = arrays is not [{ Name: Unnamed or "arr_0" }];
        var axes = given?.ToList() ?? ArrayAxes.Guess(arrays.ConvertAll(array => array.Shape), areNamed)?.ToList()
            ?? throw AmbiguousAxes(arrays);
        var chainAxis = axes.FindIndex(axis => axis is ArrayAxis.Chain or ArrayAxis.Walker);
        var drawAxis = axes.IndexOf(ArrayAxis.Draw);
        arrays.ForEach(array => Admit(array, arrays[0], chainAxis, drawAxis));

        var columns = arrays.SelectMany(array => Columns(array, chainAxis, drawAxis)).ToList();
        var draws = chainAxis == ArrayChains.NoAxis ? AsTable(columns) : AsChains(columns, axes[chainAxis]);
        return given is null && arrays.Any(array => array.Shape.Length > 1)
            ? draws.Noting(
                $"took the leading axes of {Shapes(arrays[..1])} for {ArrayAxes.Describe(axes)}. If they are not, name "
                + $"them as in {Vocabulary.Current.Axes([ArrayAxis.Draw, ArrayAxis.Chain])}.")
            : draws;
    }

    private DrawFileException AmbiguousAxes(List<StoredArray> arrays)
    {
        var cause = $"the shapes do not tell which axis counts draws and which chains: {Shapes(arrays)}. "
            + $"Say so with {ArrayAxes.Choices(arrays[0].Shape)}.{(arrays.Count > 1 ? " " + ExcludeOthers : "")}";
        return new(file.Path, null, cause) { IsAmbiguous = true };
    }

    private static string ExcludeOthers => $"Leave out arrays that are not draws with {Vocabulary.Current.Exclude}.";

    private static string Shapes(List<StoredArray> arrays) =>
        VariableNames.List(arrays.ConvertAll(array => $"{array.Name} ({string.Join(", ", array.Shape)})"));

    private IEnumerable<StoredArray> Find()
    {
        if (!IsArchive(file))
        {
            return [Describe(Unnamed, file.Open)];
        }

        return file.Entries.Select(
            entry => Describe(entry.FullName[..^Ending.Length], () => new CheckedZipEntry(entry, file.Path)));
    }

    private StoredArray Describe(string name, Func<Stream> open)
    {
        using var stream = open();
        var header = NpyHeader.Read(stream)
            ?? throw file.Fault($"the NumPy header of '{Excerpt.Of(name)}' is damaged.");
        return new(string.IsNullOrWhiteSpace(name) ? Unnamed : name, header, open);
    }

    private bool HoldsDraws(StoredArray array, IReadOnlyList<ArrayAxis>? axes)
    {
        if (session.Options.IsExcluded(array.Name))
        {
            excluded.Add(array.Name);
            return false;
        }

        RefuseUnreadType(array);

        // An axis of variables at the end may be missing, as it is for a scalar.
        var fewestAxes = axes is null ? 1 : axes.ToList().FindLastIndex(axis => axis != ArrayAxis.Variable) + 1;
        var holdsDraws = array.Header.HoldsNumbers && array.Shape.Length >= fewestAxes && !array.Shape.Contains(0UL);
        if (!holdsDraws)
        {
            unread.Add(array.Name);
        }

        return holdsDraws;
    }

    // These may well be draws, so leaving them out would hide a part of the run.
    private void RefuseUnreadType(StoredArray array)
    {
        var advice = array.Header switch
        {
            { HoldsRecords: true } => "records. Save each field of the array a by name: "
                + """numpy.savez("draws.npz", **{k: a[k] for k in a.dtype.names})""",
            { HoldsObjects: true } => "pickled Python objects. Save arrays of numbers by name: "
                + """numpy.savez("draws.npz", **draws)""",
            { HoldsNumbers: true, Type: null } =>
                $"numbers of type {array.Header.Dtype}, which cannot be read. Save real numbers: a.astype(\"float64\")",
            _ => null,
        };
        if (advice is not null)
        {
            var otherwise = file.Entries.Count > 1 ? $". {ExcludeOthers}" : "";
            throw file.Fault($"the array '{Excerpt.Of(array.Name)}' holds {advice}{otherwise}");
        }
    }

    /// <summary>Holds an array to the limits, and to the first one's numbers of chains and draws.</summary>
    private void Admit(StoredArray array, StoredArray first, int chainAxis, int drawAxis)
    {
        if (Lengths(array) != Lengths(first))
        {
            throw file.Fault(
                $"the arrays differ in their numbers of chains or draws: {Shapes([first, array])}. {ExcludeOthers}");
        }

        var size = ArrayChains.Size(array.Shape);
        session.Reserve(size, file.Path, null);
        file.RefuseAboveLimit(bytes += size * array.Header.Type!.Value.Size);
        session.Limits.RefuseTooManyChains((long)Lengths(array).Chains, file.Path);
        columnCount += size / (long)(Lengths(array).Chains * Lengths(array).Draws);
        session.Limits.RefuseTooManyVariables(columnCount, file.Path);

        (ulong Chains, ulong Draws) Lengths(StoredArray of) =>
            (chainAxis == ArrayChains.NoAxis ? 1 : of.Shape[chainAxis], of.Shape[drawAxis]);
    }

    private IEnumerable<DrawColumn> Columns(StoredArray array, int chainAxis, int drawAxis)
    {
        var shape = Array.ConvertAll(array.Shape, length => (int)length);
        var chains = new ArrayChains(shape, chainAxis, drawAxis, array.Header.Type!.Value);
        using var stream = array.Open();
        NpyHeader.Read(stream);
        chains.Read(stream, shape, array.Header.IsColumnMajor, file.Advance);

        // Reading on also reaches the checksum.
        if (stream.ReadByte() >= 0)
        {
            throw file.Fault(
                $"more bytes follow the array '{Excerpt.Of(array.Name)}', as when numpy.save is called again on an "
                + "open file. Join the parts with numpy.concatenate, and save them once.");
        }

        var labels = shape.Where((_, axis) => axis != chainAxis && axis != drawAxis).Select(ArrayChains.Positions);
        return ArrayChains.Names(array.Name, [.. labels]).Zip(chains.Elements, (name, of) => new DrawColumn(name, of));
    }

    // Without an axis of chains the arrays are the columns of a table, and one of them may say the chain.
    private FileDraws AsTable(List<DrawColumn> columns)
    {
        var stored = columns.ConvertAll(column => new StoredColumn(column.Name, column.Chains[0]));
        columns.Clear();
        return StoredTable.Read(file.Path, stored, session);
    }

    private FileDraws AsChains(List<DrawColumn> columns, ArrayAxis chainAxis)
    {
        if (columns.CountBy(column => column.Name).FirstOrDefault(same => same.Value > 1).Key is { } repeated)
        {
            throw file.Fault($"two variables are named '{Excerpt.Of(repeated)}'.");
        }

        var draws =
            new FileDraws(file.Path, DrawFormat.Table, columns, []) { AreWalkers = chainAxis == ArrayAxis.Walker };
        return SamplerColumns.SetApart(draws, [.. columns.Select(column => column.Name)], session.Options);
    }

    private sealed record StoredArray(string Name, NpyHeader Header, Func<Stream> Open)
    {
        public ulong[] Shape => Header.Shape;
    }
}

using System.Collections;
using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>
/// Reads one file's numeric arrays, holding each to the limits before any memory is set aside for it.
/// </summary>
internal sealed class Hdf5Arrays(string path, Hdf5Bytes file, ReadSession session)
{
    private long columns;

    public string Path => path;

    public DrawReadOptions Options => session.Options;

    /// <summary>Whether it holds numbers, even if of a type that cannot be read.</summary>
    public static bool IsNumeric(IH5DataType type) =>
        type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated;

    /// <summary>The value of an attribute that is one number, or null.</summary>
    public static double? Number(IH5Object owner, string name) =>
        Single(owner, name) is { } attribute
            ? Hdf5Internals.TypeOf(attribute)?.Decode(Hdf5Internals.BytesOf(attribute).Span)
            : null;

    /// <summary>The value of an attribute that is one string, or null.</summary>
    public static string? Words(IH5Object owner, string name) =>
        Single(owner, name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute
            ? attribute.Read<string[]>()[0]
            : null;

    /// <summary>What HDF5 puts in the places that were not written, if the file says.</summary>
    public static double? FillValue(IH5Dataset array) =>
        array.FillValue.Value is { } bytes && bytes.Length == array.Type.Size
            ? Hdf5Internals.TypeOf(array)?.Decode(bytes)
            : null;

    /// <summary>
    /// An array's chains, for each combination of its other axes, with the last axis changing fastest.
    /// </summary>
    /// <param name="draws">How many of the draws to keep.</param>
    /// <param name="unwritten">
    /// What stands for a place that was never written. If null, such a place is refused.
    /// </param>
    public double[][][] Elements(IH5Dataset array, int chainAxis, int drawAxis, ulong draws, double? unwritten = null)
    {
        var shape = array.Space.Dimensions;
        session.Limits.RefuseTooManyChains(long.CreateSaturating(shape[chainAxis]), path);
        columns += ArrayChains.Size(shape.Where((_, axis) => axis != chainAxis && axis != drawAxis));
        session.Limits.RefuseTooManyVariables(columns, path);
        if (draws == 0 || shape.Contains(0UL))
        {
            throw Fault($"there are no draws in '{Excerpt.Of(array.Name)}'.");
        }

        shape[drawAxis] = draws;
        return Read(array, shape, chainAxis, drawAxis, unwritten);
    }

    /// <summary>The numbers of an array with one axis. Those that were never written are NaN.</summary>
    public double[] Values(IH5Dataset array) =>
        Read(array, array.Space.Dimensions, ArrayChains.NoAxis, drawAxis: 0, unwritten: double.NaN)[0][0];

    public string[] Strings(IH5Dataset array)
    {
        var storage = Admit(array);
        if (array.Layout.Class == H5DataLayoutClass.Chunked)
        {
            // PureHDF turns the bytes into strings, once they are known to be sound.
            Guard(array, () => ReadChunks(array, storage, array.Space.Dimensions, into: null));
        }

        return array.Read<string[]>();
    }

    public DrawFileException Fault(string cause) => new(path, null, cause);

    private static IH5Attribute? Single(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is { Space.Type: not H5DataspaceType.Null } attribute
        && ArrayChains.Size(attribute.Space.Dimensions) == 1
            ? attribute
            : null;

    private static int[] Narrow(IEnumerable<ulong> lengths) => [.. lengths.Select(length => (int)length)];

    private double[][][] Read(IH5Dataset array, ulong[] kept, int chainAxis, int drawAxis, double? unwritten)
    {
        var storage = Admit(array);
        var type = Hdf5Internals.TypeOf(array) ?? throw Fault(
            $"'{Excerpt.Of(array.Name)}' holds numbers of {Counted.Of(array.Type.Size, "byte")} in a form that cannot "
            + $"be read. Save them as 64-bit floats, or leave them out with {Vocabulary.Current.Exclude}.");
        var chains = new ArrayChains(Narrow(kept), chainAxis, drawAxis, type);
        if (unwritten is { } filler
            && (array.Layout.Class == H5DataLayoutClass.Chunked || !file.IsDefined(storage.Address)))
        {
            chains.Fill(filler);
        }

        var isWhole = Guard(array, () => array.Layout.Class == H5DataLayoutClass.Chunked
            ? ReadChunks(array, storage, kept, chains)
            : ReadInOnePiece(array, storage, chains));
        return isWhole || unwritten is not null ? chains.Elements : throw Fault(
            $"a part of '{Excerpt.Of(array.Name)}' was never written, and nothing marks where its draws end. "
            + "Save only the draws that were taken.");
    }

    /// <returns>Whether the array was written.</returns>
    private bool ReadInOnePiece(IH5Dataset array, Storage storage, ArrayChains into)
    {
        var shape = Narrow(array.Space.Dimensions);
        if (array.Layout.Class == H5DataLayoutClass.Compact)
        {
            into.Put(array.Read<byte[]>(), new int[shape.Length], shape);
            return true;
        }

        if (file.IsDefined(storage.Address))
        {
            // The file itself reports the progress.
            into.Read(file.At(storage.Address), shape, isColumnMajor: false, advance: () => { });
        }

        return file.IsDefined(storage.Address);
    }

    /// <returns>Whether every chunk of the part to keep was written.</returns>
    private bool ReadChunks(IH5Dataset array, Storage storage, ulong[] kept, ArrayChains? into)
    {
        var (shape, extent) = (array.Space.Dimensions, array.Layout.Chunks);
        var size = (int)(ArrayChains.Size(extent) * array.Type.Size);
        var grid = ChunkIndex.Grid(kept, extent);
        var seen = new BitArray((int)ArrayChains.Size(grid));
        using var filters = new ChunkFilters(storage.Filters, size);
        foreach (var (place, chunk) in ChunkIndex.Of(array, storage, file))
        {
            if (NumberIn(grid, place) is not { } number)
            {
                continue;
            }

            seen[number] = seen[number] ? throw new InvalidDataException("two chunks claim the same place.") : true;
            var origin = Narrow(place.Zip(extent, (index, step) => index * step));
            var overhangs = origin.Where((start, axis) => (ulong)start + extent[axis] > shape[axis]);
            var isRaw = storage.Filters.Count == 0 || (storage.HasRawEdges && overhangs.Any());
            var bytes = isRaw
                ? file.Read(chunk.Address, size)
                : filters.Unpack(file.Read(chunk.Address, (long)chunk.Size), chunk.SkippedFilters);
            into?.Put(bytes.Span, origin, Narrow(extent));
        }

        return seen.HasAllSet();
    }

    /// <summary>The number of a place in a grid, row by row; null if it lies outside.</summary>
    private static int? NumberIn(ulong[] grid, ulong[] place)
    {
        var number = 0UL;
        for (var axis = 0; axis < grid.Length; axis++)
        {
            if (place[axis] >= grid[axis])
            {
                return null;
            }

            number = number * grid[axis] + place[axis];
        }

        return (int)number;
    }

    private bool Guard(IH5Dataset array, Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new DrawFileException(
                path, null, $"the array '{Excerpt.Of(array.Name)}' is damaged: {error.Message}", error);
        }
    }

    private Storage Admit(IH5Dataset array)
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        var name = Excerpt.Of(array.Name);
        if (array.Layout.Class == H5DataLayoutClass.VirtualStorage
            || Hdf5Internals.StorageOf(array) is not { IsExternal: false } storage)
        {
            throw Fault($"'{name}' only points to other files. Save the draws themselves.");
        }

        // A chunk is unpacked whole, and may be declared larger than its array.
        var chunk = array.Layout.Class == H5DataLayoutClass.Chunked ? ArrayChains.Size(array.Layout.Chunks) : 0;
        var valuesPerElement = (array.Type.Size + 7L) / 8;
        var size = Math.Max(ArrayChains.Size(array.Space.Dimensions), chunk);
        session.Reserve(long.CreateSaturating(Math.Min(1e15, (double)size * valuesPerElement)), path, null);
        if (chunk * array.Type.Size > Array.MaxLength)
        {
            throw Fault($"'{name}' has chunks of over 2 GB. {Hdf5File.Rewrite(path, "-l CONTI")}");
        }

        var type = Hdf5Internals.TypeOf(array) ?? default;
        var unread = storage.Filters.Select(filter => ChunkFilters.Unread(filter, type)).OfType<string>();
        return unread.FirstOrDefault() is not { } first ? storage : throw Fault(
            $"'{name}' is packed with the {first} filter, which is not read. {Hdf5File.Rewrite(path, "-f NONE")}");
    }
}

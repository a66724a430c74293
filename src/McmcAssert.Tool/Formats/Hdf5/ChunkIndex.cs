using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>Where a chunk lies in the file.</summary>
/// <param name="Size">In bytes, as stored; 0 if the array has no filters.</param>
/// <param name="SkippedFilters">Bit i is set if filter i was not applied to this chunk.</param>
internal readonly record struct StoredChunk(ulong Address, ulong Size, uint SkippedFilters)
{
    private const int MaskSize = sizeof(uint);

    /// <summary>Reads an entry of the newer indexes. The size takes whatever room the other fields leave.</summary>
    public static StoredChunk Read(Hdf5Bytes.Fields fields, int entrySize, int addressSize) => entrySize == addressSize
        ? new(fields.Address(), 0, 0)
        : new(fields.Address(), fields.Number(entrySize - addressSize - MaskSize), (uint)fields.Number(MaskSize));
}

/// <summary>Lists an array's chunks, each with its place counted in chunks along every axis.</summary>
internal static class ChunkIndex
{
    private const ulong Unlimited = ulong.MaxValue;

    public static IEnumerable<(ulong[] Place, StoredChunk Chunk)> Of(IH5Dataset array, Storage storage, Hdf5Bytes file)
    {
        if (!file.IsDefined(storage.Address))
        {
            return [];
        }

        var extent = array.Layout.Chunks;
        var chunks = storage.Index switch
        {
            ChunkIndexKind.BTree1 => ChunkTrees.Version1(file, storage.Address, extent),
            ChunkIndexKind.BTree2 => ChunkTrees.Version2(file, storage.Address, extent.Length),
            ChunkIndexKind.FixedArray => Placed(ChunkArrays.Fixed(file, storage.Address), array),
            ChunkIndexKind.ExtensibleArray => Placed(ChunkArrays.Extensible(file, storage.Address), array),
            ChunkIndexKind.Implicit => Placed(InARow(array, storage.Address, file), array),
            _ => [(new ulong[extent.Length], storage.OnlyChunk)],
        };
        return chunks.Where(one => file.IsDefined(one.Chunk.Address));
    }

    /// <summary>How many chunks it takes to cover a shape, along each axis.</summary>
    public static ulong[] Grid(IEnumerable<ulong> shape, ulong[] extent) =>
        [.. shape.Zip(extent, (length, step) => length == Unlimited ? Unlimited : (length + step - 1) / step)];

    // Chunks are numbered row by row over the largest shape, not the present one. An unlimited axis is the slowest.
    private static IEnumerable<(ulong[] Place, StoredChunk Chunk)> Placed(
        IEnumerable<(ulong Number, StoredChunk Chunk)> chunks, IH5Dataset array)
    {
        var grid = Grid(array.Space.MaxDimensions, array.Layout.Chunks);
        var fastestFirst = Enumerable.Range(0, grid.Length).Reverse().OrderBy(axis => grid[axis] == Unlimited)
            .ToArray();
        foreach (var (number, chunk) in chunks)
        {
            var (place, rest) = (new ulong[grid.Length], number);
            foreach (var axis in fastestFirst)
            {
                (rest, place[axis]) = Math.DivRem(rest, grid[axis]);
            }

            yield return (place, chunk);
        }
    }

    private static IEnumerable<(ulong Number, StoredChunk Chunk)> InARow(
        IH5Dataset array, ulong address, Hdf5Bytes file)
    {
        var count = (ulong)ArrayChains.Size(Grid(array.Space.MaxDimensions, array.Layout.Chunks));
        var size = (ulong)(ArrayChains.Size(array.Layout.Chunks) * array.Type.Size);
        for (var number = 0UL; number < count && address + number * size < file.StatedLength; number++)
        {
            yield return (number, new(address + number * size, 0, 0));
        }
    }
}

using System.Numerics;
using PlacedChunk = (ulong[] Place, McmcAssert.Tool.Formats.StoredChunk Chunk);

namespace McmcAssert.Tool.Formats;

/// <summary>The two kinds of B-tree that index chunks (HDF5 File Format Specification, III.A.1 and III.A.2).</summary>
internal static class ChunkTrees
{
    /// <summary>The only index before HDF5 1.10, and still the default.</summary>
    public static IEnumerable<PlacedChunk> Version1(
        Hdf5Bytes file, ulong address, ulong[] extent, int? expectedLevel = null)
    {
        // The signature, the node's type and level, its number of children, and its two siblings.
        var startSize = 8 + 2 * file.AddressSize;
        var start = file.Unchecked(address, "TREE", startSize).Skip(1);
        var (level, children) = (start.Byte(), (int)start.Number(2));
        if (level != (expectedLevel ?? level))
        {
            throw new InvalidDataException("the index of its chunks leads in a circle.");
        }

        // A key has the size, the skipped filters, and an offset for each axis and one more.
        var keySize = 8 + 8 * (extent.Length + 1);
        var node = file.Unchecked(address + (ulong)startSize, "", children * (keySize + file.AddressSize));
        for (var i = 0; i < children; i++)
        {
            var (size, skipped) = (node.Number(4), (uint)node.Number(4));
            ulong[] place = [.. node.Numbers(extent.Length + 1, 8).Zip(extent, (offset, step) => offset / step)];
            var child = node.Address();
            var below = level == 0 ? [(place, new(child, size, skipped))] : Version1(file, child, extent, level - 1);
            foreach (var chunk in below)
            {
                yield return chunk;
            }
        }
    }

    /// <summary>The newer index of an array with several unlimited axes.</summary>
    public static IEnumerable<PlacedChunk> Version2(Hdf5Bytes file, ulong address, int rank)
    {
        var header = file.Checked(address, "BTHD", 18 + file.AddressSize + file.LengthSize).Skip(2);
        var (nodeSize, recordSize, depth) = ((long)header.Number(4), (int)header.Number(2), (int)header.Number(2));
        var (root, records) = (header.Skip(2).Address(), (long)header.Number(2));
        var tree = new SecondVersion(file, rank, nodeSize, recordSize, depth);
        return file.IsDefined(root) ? tree.Node(root, records, depth) : [];
    }

    private sealed class SecondVersion
    {
        // The signature, the version and the type.
        private const int StartSize = 6;

        private readonly Hdf5Bytes file;
        private readonly int rank;
        private readonly int recordSize;

        // A pointer to a child has its address, its number of records, and the number in its whole subtree unless it is
        // a leaf. Each number is as wide as its largest value needs.
        private readonly int countSize;
        private readonly int[] totalSizes;

        public SecondVersion(Hdf5Bytes file, int rank, long nodeSize, int recordSize, int depth)
        {
            (this.file, this.rank, this.recordSize) = (file, rank, recordSize);
            var room = nodeSize - StartSize - Hdf5Bytes.ChecksumSize;
            var mostInSubtree = room / recordSize;
            countSize = Width(mostInSubtree);
            totalSizes = new int[depth + 1];
            for (var level = 1; level <= depth; level++)
            {
                var mostInNode = (room - PointerSize(level)) / (recordSize + PointerSize(level));
                mostInSubtree = (mostInNode + 1) * mostInSubtree + mostInNode;
                totalSizes[level] = Width(mostInSubtree);
            }
        }

        public IEnumerable<PlacedChunk> Node(ulong address, long records, int level)
        {
            var children = level == 0 ? 0 : records + 1;
            var size = StartSize + records * recordSize + (level == 0 ? 0 : children * PointerSize(level));
            var node = file.Checked(address, level == 0 ? "BTLF" : "BTIN", size).Skip(2);
            for (var i = 0; i < records; i++)
            {
                var chunk = StoredChunk.Read(node, recordSize - 8 * rank, file.AddressSize);
                yield return (node.Numbers(rank, 8), chunk);
            }

            for (var i = 0; i < children; i++)
            {
                var (child, childRecords) = (node.Address(), (long)node.Number(countSize));
                node.Skip(totalSizes[level - 1]);
                foreach (var chunk in Node(child, childRecords, level - 1))
                {
                    yield return chunk;
                }
            }
        }

        private static int Width(long largest) => BitOperations.Log2((ulong)largest) / 8 + 1;

        private int PointerSize(int level) => file.AddressSize + countSize + totalSizes[level - 1];
    }
}

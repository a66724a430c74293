using NumberedChunk = (ulong Number, McmcAssert.Tool.Formats.StoredChunk Chunk);

namespace McmcAssert.Tool.Formats;

/// <summary>
/// The two kinds of array that index chunks (HDF5 File Format Specification, VII.C and VII.D). A long block of either
/// is cut into pages, and a bitmap says which of those were written.
/// </summary>
internal sealed class ChunkArrays(Hdf5Bytes file, int entrySize, long pageLength)
{
    /// <summary>A block starts with its signature, its version, its client and the address of the header.</summary>
    private int StartSize => 6 + file.AddressSize;

    /// <summary>The index of an array that has no unlimited axis.</summary>
    public static IEnumerable<NumberedChunk> Fixed(Hdf5Bytes file, ulong address)
    {
        var header = file.Checked(address, "FAHD", 8 + file.LengthSize + file.AddressSize).Skip(2);
        var index = new ChunkArrays(file, entrySize: header.Byte(), pageLength: 1L << header.Byte());
        var (length, block) = ((long)header.Number(file.LengthSize), header.Address());
        return file.IsDefined(block) ? index.FixedBlock(block, length) : [];
    }

    /// <summary>The index of an array that has one unlimited axis.</summary>
    public static IEnumerable<NumberedChunk> Extensible(Hdf5Bytes file, ulong address)
    {
        var statisticsSize = 6 * file.LengthSize;
        var header = file.Checked(address, "EAHD", 12 + statisticsSize + file.AddressSize).Skip(2);
        var entrySize = header.Byte();
        var growth = new Growth(header.Byte(), header.Byte(), header.Byte(), header.Byte());
        var index = new ChunkArrays(file, entrySize, pageLength: 1L << header.Byte());
        var block = header.Skip(statisticsSize).Address();
        return file.IsDefined(block) ? index.IndexBlock(block, growth) : [];
    }

    private IEnumerable<NumberedChunk> FixedBlock(ulong address, long length)
    {
        if (PageCount(length) == 0)
        {
            return Entries(Block(address, "FADB", length * entrySize), 0, length);
        }

        var bitmapSize = (PageCount(length) + 7) / 8;
        var bitmap = Block(address, "FADB", bitmapSize).Take(bitmapSize);
        return Pages(address + (ulong)(StartSize + bitmapSize + Hdf5Bytes.ChecksumSize), 0, length, bitmap, 0);
    }

    // It holds the first entries, then the addresses of the data blocks of the first tiers, then one address a tier.
    private IEnumerable<NumberedChunk> IndexBlock(ulong address, Growth growth)
    {
        var addresses = 2 * (growth.FewestPointers - 1) + growth.Tiers - growth.DirectTiers;
        var block = Block(address, "EAIB", growth.DirectEntries * entrySize + addresses * file.AddressSize);
        IEnumerable<NumberedChunk> chunks = Entries(block, 0, growth.DirectEntries);
        var first = (ulong)growth.DirectEntries;
        for (var tier = 0; tier < growth.Tiers; tier++)
        {
            var (blocks, length) = (1L << (tier / 2), (1L << ((tier + 1) / 2)) * growth.ShortestBlock);
            chunks = chunks.Concat(tier < growth.DirectTiers
                ? DataBlocks(block.Numbers(blocks, file.AddressSize), first, length, [], growth)
                : SecondaryBlock(block.Address(), blocks, first, length, growth));
            first += (ulong)(blocks * length);
        }

        return chunks;
    }

    private IEnumerable<NumberedChunk> SecondaryBlock(
        ulong address, long blocks, ulong first, long length, Growth growth)
    {
        if (!file.IsDefined(address))
        {
            return [];
        }

        var bitmapSize = blocks * ((PageCount(length) + 7) / 8);
        var block = Block(address, "EASB", growth.OffsetSize + bitmapSize + blocks * file.AddressSize);
        var bitmap = block.Skip(growth.OffsetSize).Take(bitmapSize);
        return DataBlocks(block.Numbers(blocks, file.AddressSize), first, length, bitmap, growth);
    }

    private IEnumerable<NumberedChunk> DataBlocks(
        ulong[] addresses, ulong first, long length, byte[] bitmap, Growth growth)
    {
        return addresses.Index().Where(block => file.IsDefined(block.Item))
            .SelectMany(block => Read(block.Index, block.Item));

        IEnumerable<NumberedChunk> Read(int number, ulong address)
        {
            var start = first + (ulong)(number * length);
            if (PageCount(length) == 0)
            {
                var block = Block(address, "EADB", growth.OffsetSize + length * entrySize);
                return Entries(block.Skip(growth.OffsetSize), start, length);
            }

            var pages = address + (ulong)(StartSize + growth.OffsetSize + Hdf5Bytes.ChecksumSize);
            return Pages(pages, start, length, bitmap, number * PageCount(length));
        }
    }

    private IEnumerable<NumberedChunk> Pages(ulong address, ulong first, long length, byte[] bitmap, long firstBit)
    {
        for (var page = 0L; page < PageCount(length); page++)
        {
            var bit = firstBit + page;
            if ((bitmap[bit / 8] & (0x80 >> (int)(bit % 8))) == 0)
            {
                continue;
            }

            var count = Math.Min(pageLength, length - page * pageLength);
            var offset = (ulong)(page * (pageLength * entrySize + Hdf5Bytes.ChecksumSize));
            var fields = file.Checked(address + offset, "", count * entrySize);
            foreach (var chunk in Entries(fields, first + (ulong)(page * pageLength), count))
            {
                yield return chunk;
            }
        }
    }

    /// <summary>0 for a block that is not cut into pages.</summary>
    private long PageCount(long length) => length > pageLength ? (length + pageLength - 1) / pageLength : 0;

    private Hdf5Bytes.Fields Block(ulong address, string signature, long contentSize) =>
        file.Checked(address, signature, StartSize + contentSize).Skip(StartSize - signature.Length);

    private List<NumberedChunk> Entries(Hdf5Bytes.Fields fields, ulong first, long count) =>
    [
        .. Enumerable.Range(0, (int)count)
            .Select(i => (first + (ulong)i, StoredChunk.Read(fields, entrySize, file.AddressSize))),
    ];

    /// <summary>
    /// An extensible array grows in tiers, which double the number and the length of their blocks in turn.
    /// </summary>
    private sealed record Growth(int MostBits, int DirectEntries, int ShortestBlock, int FewestPointers)
    {
        public int Tiers => 1 + MostBits - int.Log2(ShortestBlock);

        public int DirectTiers => 2 * int.Log2(FewestPointers);

        public int OffsetSize => (MostBits + 7) / 8;
    }
}

using System.Buffers.Binary;

namespace McmcAssert.Tool.Formats;

/// <summary>The bytes of an HDF5 file by address, and the fields of its structures.</summary>
internal sealed class Hdf5Bytes
{
    public const int ChecksumSize = 4;

    private readonly Stream stream;

    /// <summary>Reads the superblock (HDF5 File Format Specification, II.A).</summary>
    public Hdf5Bytes(Stream stream)
    {
        this.stream = stream;
        var start = Read(0, 16);
        (AddressSize, LengthSize) = start[8] < 2 ? (start[13], start[14]) : (start[9], start[10]);

        // The file's length is the third of the addresses that follow.
        var firstAddress = start[8] switch { 0 => 24, 1 => 28, _ => 12 };
        StatedLength = new Fields(Read((ulong)(firstAddress + 2 * AddressSize), AddressSize), this).Address();
    }

    public int AddressSize { get; }

    public int LengthSize { get; }

    public ulong StatedLength { get; }

    /// <summary>An address of all ones stands for something that was never written.</summary>
    public bool IsDefined(ulong address) => address < ulong.MaxValue >> Math.Max(0, 64 - 8 * AddressSize);

    public Stream At(ulong address)
    {
        stream.Position = long.CreateSaturating(address);
        return stream;
    }

    public byte[] Read(ulong address, long count)
    {
        if (count < 0 || count > Array.MaxLength || (double)address + count > stream.Length)
        {
            throw new EndOfStreamException("it refers to bytes past its end.");
        }

        var bytes = new byte[count];
        At(address).ReadExactly(bytes);
        return bytes;
    }

    /// <summary>The fields of a structure, behind its signature.</summary>
    public Fields Unchecked(ulong address, string signature, long size)
    {
        var fields = new Fields(Read(address, size), this);
        return signature.All(letter => fields.Number(1) == letter)
            ? fields
            : throw new InvalidDataException("the index of its chunks is not where it should be.");
    }

    /// <summary>The same for a structure that is followed by its checksum.</summary>
    public Fields Checked(ulong address, string signature, long size)
    {
        var fields = Unchecked(address, signature, size + ChecksumSize);
        var stated = BinaryPrimitives.ReadUInt32LittleEndian(fields.Bytes.AsSpan(^ChecksumSize));
        return stated == Hdf5Internals.Checksum(fields.Bytes.AsSpan(..^ChecksumSize))
            ? fields
            : throw new InvalidDataException("the index of its chunks fails its checksum.");
    }

    /// <summary>Little-endian fields, read one after another.</summary>
    internal sealed class Fields(byte[] bytes, Hdf5Bytes file)
    {
        private int position;

        public byte[] Bytes => bytes;

        public ulong Number(int size)
        {
            var value = 0UL;
            for (var i = 0; i < size; i++)
            {
                value |= (ulong)bytes[position++] << (8 * i);
            }

            return value;
        }

        public int Byte() => (int)Number(1);

        public ulong Address() => Number(file.AddressSize);

        public ulong[] Numbers(long count, int size) => [.. Enumerable.Range(0, (int)count).Select(_ => Number(size))];

        public byte[] Take(long count) => bytes[position..(position += (int)count)];

        public Fields Skip(int count)
        {
            position += count;
            return this;
        }
    }
}

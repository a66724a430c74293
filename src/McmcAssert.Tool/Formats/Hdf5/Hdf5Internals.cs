using System.Collections;
using System.Reflection;
using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>How the chunks of an array are found (HDF5 File Format Specification, appendix C).</summary>
internal enum ChunkIndexKind
{
    BTree1,
    SingleChunk,
    Implicit,
    FixedArray,
    ExtensibleArray,
    BTree2,
}

/// <summary>One step of the packing of a chunk.</summary>
internal sealed record ChunkFilter(int Id, string Name, uint[] Parameters);

/// <summary>Where and how an array's numbers are stored.</summary>
/// <param name="Address">Of the numbers or, if they are in chunks, of their index.</param>
internal sealed record Storage(ulong Address, IReadOnlyList<ChunkFilter> Filters, bool IsExternal)
{
    public ChunkIndexKind Index { get; init; }

    /// <summary>The chunk of an array that has only one.</summary>
    public StoredChunk OnlyChunk { get; init; }

    /// <summary>Whether chunks that reach past the array's edge were stored without the filters.</summary>
    public bool HasRawEdges { get; init; }
}

/// <summary>
/// What PureHDF has parsed but keeps to itself. It finds groups and attributes well, but version 2.2 misplaces chunks
/// when an array has room to grow, skips the wrong filter of a chunk, accepts a zlib stream without its checksum and
/// refuses big-endian numbers. So the tool reads the numbers itself, and this is its only use of PureHDF's internals.
/// </summary>
internal static class Hdf5Internals
{
    private const BindingFlags AnyMember =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Hash Lookup3 = typeof(H5File).Assembly.GetType("PureHDF.ChecksumUtils", throwOnError: true)!
        .GetMethod("JenkinsLookup3", AnyMember)!.CreateDelegate<Hash>();

    private delegate uint Hash(ReadOnlySpan<byte> bytes, uint seed);

    /// <summary>The checksum that HDF5 puts behind its own structures.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes) => Lookup3(bytes, 0);

    /// <summary>Null unless the numbers are IEEE floats, or integers that use all their bits.</summary>
    public static NumberType? TypeOf(IH5Dataset array) => Describe(array.Type, Get(array, "InternalDataType"));

    /// <inheritdoc cref="TypeOf(IH5Dataset)"/>
    public static NumberType? TypeOf(IH5Attribute attribute) =>
        Describe(attribute.Type, Get(attribute, "Message", "Datatype"));

    public static Memory<byte> BytesOf(IH5Attribute attribute) => (Memory<byte>)Get(attribute, "Message", "InputData");

    public static Storage StorageOf(IH5Dataset array)
    {
        var filters = Find(array, "InternalFilterPipeline") is { } pipeline
            ? ((IEnumerable)Get(pipeline, "FilterDescriptions")).Cast<object>().Select(Filter).ToList()
            : [];

        // Versions 1 and 2 of the layout message hold the address themselves.
        var message = Get(array, "InternalDataLayout");
        var layout = Find(message, "Properties") ?? message;
        var isExternal = Find(array, "InternalExternalFileList") is not null;
        var storage = new Storage((ulong)Get(layout, "Address"), filters, isExternal);
        if (Find(layout, "IndexingInformation") is not { } index)
        {
            return storage;
        }

        var kind = Enum.Parse<ChunkIndexKind>(index.GetType().Name[..^"IndexingInformation".Length]);
        return storage with
        {
            Index = kind,
            HasRawEdges = (Integer(layout, "Flags") & 1) != 0,
            OnlyChunk = kind == ChunkIndexKind.SingleChunk
                ? new(storage.Address, (ulong)Get(index, "FilteredChunkSize"), (uint)Get(index, "ChunkFilters"))
                : default,
        };
    }

    private static ChunkFilter Filter(object filter) =>
        new(Integer(filter, "Identifier"), Find(filter, "Name") as string ?? "", (uint[])Get(filter, "ClientData"));

    private static NumberType? Describe(IH5DataType type, object message)
    {
        if (!Hdf5Arrays.IsNumeric(type))
        {
            return null;
        }

        var bits = ((IList)Get(message, "Properties"))[0]!;
        if (type.Class == H5DataTypeClass.Enumerated)
        {
            return Describe(type.Enumeration.BaseType, Get(bits, "BaseType"));
        }

        var kind = type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Float
            : type.FixedPoint.IsSigned ? NumberKind.Signed
            : NumberKind.Unsigned;
        var order = Integer(Get(message, "BitField"), "ByteOrder");
        var number = new NumberType(kind, type.Size, IsBigEndian: order == 1);
        var isPlain = number.IsSupported && order is 0 or 1 && Integer(bits, "BitPrecision") == 8 * type.Size;
        return isPlain && (kind != NumberKind.Float || IsIeee(type.Size, bits)) ? number : null;
    }

    // This tells a half from a bfloat16, which has the same size.
    private static bool IsIeee(int size, object bits) =>
        (size, Integer(bits, "MantissaSize"), Integer(bits, "ExponentBias"))
            is (2, 10, 15) or (4, 23, 127) or (8, 52, 1023);

    private static int Integer(object owner, string name) => Convert.ToInt32(Get(owner, name), null);

    private static object Get(object owner, params string[] path) =>
        path.Aggregate(
            owner, (part, name) => Find(part, name) ?? throw new MissingMemberException(nameof(PureHDF), name));

    private static object? Find(object owner, string name) =>
        owner.GetType().GetProperty(name, AnyMember)?.GetValue(owner);
}

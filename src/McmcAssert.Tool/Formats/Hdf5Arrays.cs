using System.Numerics;
using McmcAssert.Draws;
using PureHDF;

namespace McmcAssert.Tool.Formats;

/// <summary>Reads one file's numeric arrays, holding each to the limits before any memory is set aside for it.</summary>
internal sealed class Hdf5Arrays(string path, ReadSession session)
{
    private long columns;

    public string Path => path;

    public DrawReadOptions Options => session.Options;

    public static bool IsNumeric(IH5DataType type) =>
        type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated && type.Size is 1 or 2 or 4 or 8;

    /// <summary>The value of an attribute that is one number, or null.</summary>
    public static double? Number(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is var attribute && IsNumeric(attribute.Type) && Size(attribute.Space.Dimensions) == 1
            ? Convert(attribute.Type, new Source(null, attribute))[0]
            : null;

    /// <summary>The value of an attribute that is one string, or null.</summary>
    public static string? Words(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute
        && Size(attribute.Space.Dimensions) == 1
            ? attribute.Read<string[]>()[0]
            : null;

    /// <summary>
    /// An array's chains, for each combination of its other axes. These are in the order of the file, with the last axis changing fastest.
    /// </summary>
    /// <param name="draws">How many of the draws to keep.</param>
    public double[][][] Elements(IH5Dataset array, int chainAxis, int drawAxis, ulong draws)
    {
        var shape = array.Space.Dimensions;
        var others = Enumerable.Range(0, shape.Length).Where(axis => axis != chainAxis && axis != drawAxis).ToList();
        session.Limits.RefuseTooManyChains(long.CreateSaturating(shape[chainAxis]), path);
        if ((columns += Size(others.Select(axis => shape[axis]))) > session.Limits.Columns)
        {
            throw Fault($"there are more than the limit of {Text.Count(session.Limits.Columns)} variables.");
        }

        if (draws == 0 || shape[chainAxis] == 0)
        {
            throw Fault($"there are no draws in '{Excerpt.Of(array.Name)}'.");
        }

        var values = Values(array);
        var strides = Enumerable.Range(0, shape.Length).Select(axis => (int)Size(shape[(axis + 1)..])).ToArray();
        var starts = others.Aggregate<int, IEnumerable<int>>(
            [0], (outer, axis) => outer.SelectMany(start => Enumerable.Range(0, (int)shape[axis]).Select(i => start + i * strides[axis])));
        return [.. starts.Select(start => Enumerable.Range(0, (int)shape[chainAxis]).Select(chain => Chain(start + chain * strides[chainAxis])).ToArray())];

        double[] Chain(int start)
        {
            var chain = new double[draws];
            for (var i = 0; i < chain.Length; i++)
            {
                chain[i] = values[start + i * strides[drawAxis]];
            }

            return chain;
        }
    }

    public double[] Values(IH5Dataset array)
    {
        Admit(array);
        return Size(array.Space.Dimensions) == 0 ? [] : Convert(array.Type, new Source(array, null));
    }

    public string[] Strings(IH5Dataset array)
    {
        Admit(array);
        return array.Read<string[]>();
    }

    public DrawFileException Fault(string cause) => new(path, null, cause);

    /// <summary>The number of values, or a number above every limit if it is too large to hold.</summary>
    private static long Size(IEnumerable<ulong> shape) => (long)shape.Aggregate(1.0, (size, length) => Math.Min(size * length, 1e15));

    private static double[] Convert(IH5DataType type, Source source) =>
        (type.Class, type.Size, Signed: type.Class != H5DataTypeClass.FixedPoint || type.FixedPoint.IsSigned) switch
        {
            (H5DataTypeClass.FloatingPoint, 8, _) => source.Read<double>(),
            (H5DataTypeClass.FloatingPoint, 4, _) => Widen(source.Read<float>()),
            (H5DataTypeClass.FloatingPoint, _, _) => Widen(source.Read<Half>()),
            (_, 8, true) => Widen(source.Read<long>()),
            (_, 4, true) => Widen(source.Read<int>()),
            (_, 2, true) => Widen(source.Read<short>()),
            (_, _, true) => Widen(source.Read<sbyte>()),
            (_, 8, _) => Widen(source.Read<ulong>()),
            (_, 4, _) => Widen(source.Read<uint>()),
            (_, 2, _) => Widen(source.Read<ushort>()),
            _ => Widen(source.Read<byte>()),
        };

    private static double[] Widen<T>(T[] values)
        where T : INumberBase<T> => Array.ConvertAll(values, double.CreateTruncating);

    private void Admit(IH5Dataset array)
    {
        Options.CancellationToken.ThrowIfCancellationRequested();
        if (array.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw Fault($"'{Excerpt.Of(array.Name)}' only points to other files. Save the draws themselves.");
        }

        // A chunk is unpacked whole, and may be declared larger than its array.
        var chunk = array.Layout.Class == H5DataLayoutClass.Chunked ? Size(array.Layout.Chunks) : 0;
        var valuesPerElement = (array.Type.Size + 7L) / 8;
        session.Reserve(long.CreateSaturating(Math.Min(1e15, (double)Math.Max(Size(array.Space.Dimensions), chunk) * valuesPerElement)), path, null);
    }

    /// <summary>Arrays and attributes are read alike, but share no interface.</summary>
    private readonly record struct Source(IH5Dataset? Array, IH5Attribute? Attribute)
    {
        public T[] Read<T>() => Array is null ? Attribute!.Read<T[]>() : Array.Read<T[]>();
    }
}

using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>What precedes the numbers of a .npy file: a Python dictionary, as numpy.lib.format describes it.</summary>
/// <param name="Dtype">Such as &lt;f8. It is empty for an array of records.</param>
internal sealed partial record NpyHeader(string Dtype, bool IsColumnMajor, ulong[] Shape)
{
    // NumPy itself stops at 10,000 by default. Only arrays of records need more.
    private const int LongestHeader = 1 << 20;

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public bool HoldsRecords => Dtype == "";

    public bool HoldsObjects => Dtype.EndsWith('O');

    /// <summary>Floats, integers or complex numbers, whether or not <see cref="Type"/> can decode them.</summary>
    public bool HoldsNumbers => Numeric().IsMatch(Dtype);

    public NumberType? Type
    {
        get
        {
            if (Numeric().Match(Dtype) is not { Success: true, Groups: var parts } || parts["kind"].Value == "c")
            {
                return null;
            }

            var kind = parts["kind"].Value switch
            {
                "f" => NumberKind.Float,
                "i" => NumberKind.Signed,
                _ => NumberKind.Unsigned,
            };
            var size = int.Parse(parts["size"].Value, CultureInfo.InvariantCulture);
            return new NumberType(kind, size, Dtype[0] == '>') is { IsSupported: true } type ? type : null;
        }
    }

    /// <summary>Leaves the stream at the first number. Null if there is no sound header.</summary>
    /// <exception cref="EndOfStreamException">The stream ends within the header.</exception>
    public static NpyHeader? Read(Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        start.Clear();
        stream.ReadExactly(start[..8]);
        var version = start[6];
        stream.ReadExactly(start.Slice(8, version == 1 ? 2 : 4));
        var length = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        if (!start.StartsWith(Signature) || version is < 1 or > 3 || length > LongestHeader)
        {
            return null;
        }

        var bytes = new byte[length];
        stream.ReadExactly(bytes);
        var text = Encoding.UTF8.GetString(bytes).Replace('"', '\'');
        var (dtype, order, shape) = (DtypeEntry().Match(text), OrderEntry().Match(text), ShapeEntry().Match(text));
        var lengths =
            shape.Groups["length"].Captures.Select(axis => ulong.Parse(axis.Value, CultureInfo.InvariantCulture));
        return dtype.Success && order.Success && shape.Success
            ? new(dtype.Groups["name"].Value, order.Groups["value"].Value == "True", [.. lengths])
            : null;
    }

    [GeneratedRegex("^[<>|=]?(?<kind>[fiubc])(?<size>[0-9]{1,2})$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"'descr' *: *('(?<name>[^']{1,40})'|\[)")]
    private static partial Regex DtypeEntry();

    [GeneratedRegex("'fortran_order' *: *(?<value>True|False)")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after a long integer. NumPy allows 64 axes.
    [GeneratedRegex(@"'shape' *: *\( *(?>(?<length>[0-9]{1,18})L? *(, *|(?=\)))){0,64}\)")]
    private static partial Regex ShapeEntry();
}

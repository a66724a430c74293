using System.Numerics;
using System.Runtime.InteropServices;

namespace McmcAssert.Draws;

internal enum NumberKind
{
    Float,
    Signed,
    Unsigned,
}

/// <summary>How a binary file stores a number: as an IEEE float of 2, 4 or 8 bytes, or an integer of 1 to 8.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool IsBigEndian)
{
    public bool IsSupported => Size is 2 or 4 or 8 || (Size == 1 && Kind != NumberKind.Float);

    public double Decode(ReadOnlySpan<byte> number)
    {
        Span<double> value = stackalloc double[1];
        Decode(number[..Size].ToArray(), value);
        return value[0];
    }

    /// <param name="bytes">They may be overwritten.</param>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            ReverseEach(bytes);
        }

        Widener widen = (Kind, Size) switch
        {
            (NumberKind.Float, 8) => static (from, to) => from.CopyTo(MemoryMarshal.AsBytes(to)),
            (NumberKind.Float, 4) => Widen<float>,
            (NumberKind.Float, _) => Widen<Half>,
            (NumberKind.Signed, 8) => Widen<long>,
            (NumberKind.Signed, 4) => Widen<int>,
            (NumberKind.Signed, 2) => Widen<short>,
            (NumberKind.Signed, _) => Widen<sbyte>,
            (_, 8) => Widen<ulong>,
            (_, 4) => Widen<uint>,
            (_, 2) => Widen<ushort>,
            _ => Widen<byte>,
        };
        widen(bytes, values);
    }

    private static void Widen<T>(Span<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (var i = 0; i < numbers.Length; i++)
        {
            values[i] = double.CreateTruncating(numbers[i]);
        }
    }

    private void ReverseEach(Span<byte> bytes)
    {
        for (var start = 0; start < bytes.Length; start += Size)
        {
            bytes.Slice(start, Size).Reverse();
        }
    }

    private delegate void Widener(Span<byte> bytes, Span<double> values);
}

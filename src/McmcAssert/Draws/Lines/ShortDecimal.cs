namespace McmcAssert.Draws;

/// <summary>
/// Reads numbers such as -0.123456, which fill most draw files, several times faster than the general parser and to the
/// same bit. The digits and the power of ten are both exact as doubles, so their quotient is rounded once, and
/// correctly (Clinger 1990).
/// </summary>
internal static class ShortDecimal
{
    private const int MostDigits = 15;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// False for anything but an optional minus, and up to 15 digits with at most one point among them.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        var isNegative = cell.StartsWith('-');
        var text = isNegative ? cell[1..] : cell;
        if (text.Length > MostDigits + 1)
        {
            return false;
        }

        var (whole, point) = (0L, -1);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                whole = 10 * whole + (text[i] - '0');
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        var (digits, decimals) = point < 0 ? (text.Length, 0) : (text.Length - 1, text.Length - 1 - point);
        var size = whole / PowersOfTen[decimals];
        value = isNegative ? -size : size;
        return digits is > 0 and <= MostDigits;
    }
}

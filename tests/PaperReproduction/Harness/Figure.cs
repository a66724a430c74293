using System.Globalization;

namespace McmcAssert.Tests.Papers;

/// <summary>Numbers as tables show them.</summary>
internal static class Figure
{
    private const int MaxDigits = 7;

    public static double Parse(string printed) => double.Parse(printed, CultureInfo.InvariantCulture);

    /// <summary>Half a unit of a printed number's last digit.</summary>
    public static double Rounding(string printed)
    {
        var parts = printed.Split('e');
        var decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        return 0.5 * Math.Pow(10, (parts.Length > 1 ? Parse(parts[1]) : 0) - decimals);
    }

    /// <summary>Rounds to a tenth of the allowed range or finer, but far above the last bits, in which platforms differ.</summary>
    /// <param name="value">The number.</param>
    /// <param name="rangeWidth">The width of its allowed range.</param>
    /// <param name="padded">False for a reference value, whose missing digits are not known to be zeros.</param>
    public static string Show(double value, double rangeWidth, bool padded = true)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0" : value.ToString(CultureInfo.InvariantCulture);
        }

        var digits = rangeWidth > 0 ? Math.Clamp(Exponent(value) - Exponent(rangeWidth) + 2, 2, MaxDigits) : MaxDigits;
        var digit = padded && rangeWidth > 0 ? '0' : '#';
        var format = Exponent(value) is < -3 or > 5 ? $"0.{new string(digit, digits - 1)}e0" : $"0.{new string(digit, Math.Max(0, digits - 1 - Exponent(value)))}";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    // The nudge keeps a power of ten, give or take its last bits, on one side.
    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-6);
}

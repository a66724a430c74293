using System.Globalization;

namespace McmcAssert;

/// <summary>Numbers for messages, the same in every culture.</summary>
internal static class Text
{
    public static string Number(double value, int digits = 6) =>
        value.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .Replace("E+", "E", StringComparison.Ordinal)
            .Replace("E-0", "E-", StringComparison.Ordinal)
            .Replace("E0", "E", StringComparison.Ordinal)
            .Replace('E', 'e');

    /// <summary>Enough digits to show differences well below <paramref name="resolution"/>, even on a large value.</summary>
    public static string Resolved(double value, double? resolution)
    {
        var digits = resolution > 0 && value != 0 ? Math.Log10(Math.Abs(value)) - Math.Log10(resolution.Value) + 4 : 0;
        return Number(value, double.IsFinite(digits) ? (int)Math.Clamp(digits, 6, 17) : 6);
    }

    /// <summary>Counts saturate at <see cref="long.MaxValue"/>, which therefore reads as a lower limit.</summary>
    public static string Count(long value) =>
        value == long.MaxValue ? "more than 9e18" : value.ToString("N0", CultureInfo.InvariantCulture);
}

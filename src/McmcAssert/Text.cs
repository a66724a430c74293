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

    /// <summary>
    /// Enough digits to show differences well below <paramref name="resolution"/>, even on a large value.
    /// </summary>
    public static string Resolved(double value, double? resolution)
    {
        var digits = resolution > 0 && value != 0 ? Math.Log10(Math.Abs(value)) - Math.Log10(resolution.Value) + 4 : 0;
        return Number(value, double.IsFinite(digits) ? (int)Math.Clamp(digits, 6, 17) : 6);
    }

    public static string Range(double min, double max, double resolution) =>
        $"[{Resolved(min, resolution)}, {Resolved(max, resolution)}]";

    /// <summary>The square of a deviation, even where a double cannot hold it.</summary>
    public static string Square(double deviation, int digits)
    {
        if (deviation is 0 or (> 1e-150 and < 1e150) || !double.IsFinite(deviation))
        {
            return Number(deviation * deviation, digits);
        }

        var exponent = (int)Math.Floor(Math.Log10(deviation));
        var mantissa = deviation / Math.Pow(10, exponent);
        return $"{Number(mantissa * mantissa, Math.Max(3, digits))}e{(2 * exponent).ToString(CultureInfo.InvariantCulture)}";
    }

    /// <summary>Two digits, rounded up, so that advice such as a tolerance works when it is copied.</summary>
    public static string RoundedUp(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Number(Math.Ceiling(value / unit) * unit, 3);
    }

    /// <summary>A length of time, in the unit that a reader would use.</summary>
    public static string Seconds(double seconds) => seconds switch
    {
        < 600 => $"{Number(seconds, 3)} s",
        < 36_000 => $"{Number(seconds / 60, 3)} minutes",
        _ => $"{Number(seconds / 3600, 3)} hours",
    };

    /// <summary>Counts saturate at <see cref="long.MaxValue"/>, which therefore reads as a lower limit.</summary>
    public static string Count(long value) =>
        value == long.MaxValue ? "more than 9e18" : value.ToString("N0", CultureInfo.InvariantCulture);
}

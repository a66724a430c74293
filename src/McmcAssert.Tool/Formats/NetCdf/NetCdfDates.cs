using System.Globalization;
using System.Text.RegularExpressions;

namespace McmcAssert.Tool.Formats;

/// <summary>NetCDF stores dates as numbers, with units such as "days since 2020-01-01" (CF Conventions, 4.4).</summary>
internal static partial class NetCdfDates
{
    // Before it, the standard calendar is the Julian one, which .NET does not use.
    private const int FirstGregorianYear = 1583;

    /// <summary>
    /// The dates in ISO 8601, with times only if some have one. Null if the numbers are no such dates.
    /// </summary>
    public static string[]? Of(double[] values, string? units, string? calendar)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (Units().Match(units ?? "") is not { Success: true, Groups: var parts }
            || Microseconds(parts["unit"].Value) is not { } unit
            || !DateTime.TryParse(parts["origin"].Value, CultureInfo.InvariantCulture, Utc, out var origin)
            || !IsGregorian(calendar, origin))
        {
            return null;
        }

        var offsets = Array.ConvertAll(values, value => Math.Round(value * unit));
        var (least, most) =
            ((DateTime.MinValue - origin).TotalMicroseconds, (DateTime.MaxValue - origin).TotalMicroseconds);
        if (!offsets.All(offset => offset > least && offset < most))
        {
            return null;
        }

        var dates = Array.ConvertAll(offsets, offset => origin.AddTicks((long)offset * TimeSpan.TicksPerMicrosecond));
        var format = dates.All(date => date.TimeOfDay == TimeSpan.Zero) ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFF";
        return Array.ConvertAll(dates, date => date.ToString(format, CultureInfo.InvariantCulture));
    }

    private static bool IsGregorian(string? calendar, DateTime origin) => calendar == "proleptic_gregorian"
        || (calendar is null or "standard" or "gregorian" && origin.Year >= FirstGregorianYear);

    private static double? Microseconds(string unit) => unit switch
    {
        "day" => TimeSpan.MicrosecondsPerDay,
        "hour" => TimeSpan.MicrosecondsPerHour,
        "minute" => TimeSpan.MicrosecondsPerMinute,
        "second" => TimeSpan.MicrosecondsPerSecond,
        "millisecond" => TimeSpan.MicrosecondsPerMillisecond,
        "microsecond" => 1,
        "nanosecond" => 0.001,
        _ => null,
    };

    [GeneratedRegex("^(?<unit>[a-z]+?)s? since (?<origin>[0-9]{4}-.+?)( UTC)?$")]
    private static partial Regex Units();
}

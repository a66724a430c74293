using System.Runtime.CompilerServices;

namespace McmcAssert;

/// <summary>Argument checks. Each names the parameter and its allowed range, and rejects NaN.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value), value, "a finite number", name);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value > 0 && double.IsFinite(value), value, "a finite number above 0", name);

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value >= 0 && double.IsFinite(value), value, "a finite number, 0 or more", name);

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value is > 0 and < 1, value, "between 0 and 1, both excluded", name);

    public static double Gap(double value, double max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value > 0 && value <= max, value, $"above 0 and at most {Text.Number(max)}", name);

    public static long AtLeast(long value, long min, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min ? value : throw OutOfRange(name, $"at least {Text.Count(min)}", Text.Count(value));

    public static int AtLeast(int value, int min, [CallerArgumentExpression(nameof(value))] string name = "") =>
        (int)AtLeast((long)value, min, name);

    /// <summary>A check's list of statistics.</summary>
    public static void Statistics(IReadOnlyList<object> statistics)
    {
        ArgumentNullException.ThrowIfNull(statistics);
        if (statistics.Count == 0 || statistics.Contains(null))
        {
            throw new ArgumentException(
                "A check needs at least one statistic, and none may be null.", nameof(statistics));
        }
    }

    public static double That(
        bool holds, double value, string allowed, [CallerArgumentExpression(nameof(value))] string name = "") =>
        holds ? value : throw OutOfRange(name, allowed, Text.Number(value));

    private static ArgumentOutOfRangeException OutOfRange(string name, string allowed, string actual) =>
        new(name, $"{name} must be {allowed}, but was {actual}.");
}

namespace McmcAssert.Checks;

/// <summary>Tells how finely numbers were written, so that their rounding is not taken for variation.</summary>
internal static class Rounding
{
    /// <summary>An error above this share of the values' width is a lattice of the model, and no rounding.</summary>
    public const double LargestShare = 0.05;

    // With more digits than this, the error of a double would pass for a whole number of them.
    private const int MostDigits = 11;

    // A decimal that was read into a double and scaled is a whole number to this relative error.
    private const double ReadingError = 1e-14;

    // Every double past 2⁵³ is a whole number, which says nothing of the model.
    private const double LargestWhole = 1e15;

    public static bool IsWhole(double value) => double.IsInteger(value) && Math.Abs(value) < LargestWhole;

    /// <summary>
    /// The deviation of the error, for values with a fixed count of decimals or of digits, or in single precision.
    /// Otherwise 0.
    /// </summary>
    public static double ErrorOf(IEnumerable<double> values, double width)
    {
        var nonzero = values.Where(value => value != 0);
        if (nonzero.All(IsWhole))
        {
            return 0;
        }

        var isSingle = nonzero.All(value => (float)value == value);
        var error = new[]
        {
            OfDecimals(nonzero, _ => 1),
            OfDecimals(nonzero, value => Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1)),
            isSingle ? OfGrid(nonzero, value => MathF.BitIncrement((float)Math.Abs(value)) - Math.Abs(value)) : 0,
        }.Max();
        return error <= LargestShare * width ? error : 0;
    }

    /// <param name="unit">The power of ten after which a value's digits are counted.</param>
    private static double OfDecimals(IEnumerable<double> values, Func<double, double> unit)
    {
        for (var digits = 1; digits <= MostDigits; digits++)
        {
            var parts = Math.Pow(10, digits);
            if (values.Select(value => Math.Abs(value) / unit(value) * parts)
                .All(count => Math.Abs(count - Math.Round(count)) <= ReadingError * count))
            {
                return OfGrid(values, value => unit(value) / parts);
            }
        }

        return 0;
    }

    // An error that is uniform over one spacing has a twelfth of its square as variance.
    private static double OfGrid(IEnumerable<double> values, Func<double, double> spacing) =>
        Math.Sqrt(values.Average(value => Math.Pow(spacing(value), 2)) / 12);
}

namespace McmcAssert.Checks;

/// <summary>A tolerance in a variable's own units, or in its posterior standard deviations.</summary>
internal readonly record struct Tolerance(double Value, bool IsInDeviations)
{
    public static Tolerance InDeviations(double tol) => new(Require.Positive(tol), IsInDeviations: true);

    /// <summary>In the variable's own units. Its deviation is asked for only if that is needed.</summary>
    public double Absolute(Func<double> deviation) => IsInDeviations ? Value * deviation() : Value;
}

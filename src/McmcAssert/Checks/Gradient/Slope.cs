namespace McmcAssert.Checks;

/// <summary>An estimate of a derivative from finite differences.</summary>
/// <param name="Error">How far it may be from the derivative, safety factor included.</param>
/// <param name="Step">The shortest step that it used.</param>
internal readonly record struct Slope(double Value, double Error, double Step)
{
    /// <summary>The part of the error that is half the gap between the two sides of a kink.</summary>
    public double Kink { get; private init; }

    public bool Contains(double value, double tolerance) => Math.Abs(value - Value) <= Error + tolerance;

    public bool Overlaps(Slope other) => Contains(other.Value, other.Error);

    /// <summary>Every value from one slope to the other: at a kink, each of them is a subgradient.</summary>
    public static Slope Spanning(Slope a, Slope b)
    {
        var low = Math.Min(a.Value - a.Error, b.Value - b.Error);
        var high = Math.Max(a.Value + a.Error, b.Value + b.Error);
        return new((low + high) / 2, (high - low) / 2, Math.Max(a.Step, b.Step))
        {
            Kink = Math.Abs(a.Value - b.Value) / 2,
        };
    }
}

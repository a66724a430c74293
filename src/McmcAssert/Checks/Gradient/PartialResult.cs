namespace McmcAssert.Checks;

/// <summary>How one partial derivative at one point compares with finite differences.</summary>
internal enum Agreement
{
    /// <summary>The claim is within the error of the finite differences, however large that is.</summary>
    Agrees,

    /// <summary>The claim is outside that error, and neither noise nor a narrow feature explains it.</summary>
    Differs,

    /// <summary>The claim is outside that error, but the density may change too fast there to be followed.</summary>
    Doubtful,

    /// <summary>The support leaves no room for finite differences.</summary>
    NoRoom,
}

/// <summary>One partial derivative at one point.</summary>
/// <param name="Measured">The slope by finite differences; NaN if there was no room.</param>
/// <param name="Allowance">How far from it the claim may be.</param>
/// <param name="Resolution">The allowance as a share of the partial's size, or infinity if nothing was settled.</param>
internal sealed record PartialResult(
    GradientPoint Point, int Coordinate, Agreement Agreement, double Measured, double Allowance, double Resolution)
{
    public double Claimed => Point.Gradient[Coordinate];

    public double Position => Point.Coordinates[Coordinate];

    /// <summary>The claim's error in allowances.</summary>
    public double Excess => double.IsFinite(Claimed) ? Math.Abs(Claimed - Measured) / Allowance : double.MaxValue;
}

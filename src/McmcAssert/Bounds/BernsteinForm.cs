namespace McmcAssert.Bounds;

/// <summary>The shape that the exponential bounds share: 2·exp(−chains·(n − lost)·t²/(spread + reach·t)).</summary>
internal readonly record struct BernsteinForm(double Spread, double Reach, double LostSteps = 0, int Chains = 1)
{
    public double Tail(double tol, long steps) =>
        Effective(steps) is > 0 and var effective
            ? Math.Min(1, 2 * Math.Exp(-effective * Require.Positive(tol) / (Spread / tol + Reach)))
            : 1;

    public long Steps(double tol, double alpha)
    {
        var form = this;
        Require.Positive(tol);
        Require.Probability(alpha);
        return LeastSteps.Where(steps => form.Tail(tol, steps) <= alpha);
    }

    public double HalfWidth(long steps, double alpha)
    {
        var perStep = Math.Log(2 / Require.Probability(alpha)) / Effective(steps);
        var half = Reach * perStep / 2;
        return Effective(steps) > 0 ? half + double.Hypot(half, Math.Sqrt(Spread * perStep)) : double.PositiveInfinity;
    }

    private double Effective(long steps) => Chains * (Require.AtLeast(steps, 1) - LostSteps);
}

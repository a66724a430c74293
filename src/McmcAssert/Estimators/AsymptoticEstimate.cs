using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace McmcAssert.Estimators;

/// <summary>
/// An estimate with a standard error from a limit theorem. Its intervals cover less than stated in short runs, most of
/// all in the tails.
/// </summary>
public sealed record AsymptoticEstimate
{
    private readonly int? degreesOfFreedom;

    internal AsymptoticEstimate(double value, Diagnostic standardError, int? degreesOfFreedom = null) =>
        (Value, StandardError, Undefined, this.degreesOfFreedom) =
            (value, standardError.Value, standardError.Undefined, degreesOfFreedom);

    /// <summary>The estimate; NaN if a draw is not finite.</summary>
    public double Value { get; }

    /// <summary>Its Monte Carlo standard error; NaN if that is undefined.</summary>
    public double StandardError { get; }

    /// <summary>Why there is no standard error; null if there is one.</summary>
    public UndefinedReason? Undefined { get; }

    /// <summary>
    /// Half the width of the two-sided 1 − <paramref name="alpha"/> interval. It uses Student's t for regenerative
    /// simulation, and the normal law otherwise (Flegal, Jones &amp; Neath, eqs. 13 and 7).
    /// </summary>
    public double HalfWidth(double alpha)
    {
        var normal = -Normal.InvCDF(0, 1, Require.Probability(alpha) / 2);
        return StandardError * (Undefined is null && degreesOfFreedom is { } freedom ? StudentCriticalValue(freedom, alpha, normal) : normal);
    }

    /// <summary>The estimate ± <see cref="HalfWidth"/>.</summary>
    public (double Lower, double Upper) Interval(double alpha)
    {
        var halfWidth = HalfWidth(alpha);
        return (Value - halfWidth, Value + halfWidth);
    }

    /// <summary>The estimate and its standard error, or the reason why it has none.</summary>
    public override string ToString() =>
        $"{Text.Resolved(Value, StandardError)}, standard error "
        + $"{(Undefined is { } reason ? new Diagnostic(reason) : new Diagnostic(StandardError))}";

    // Math.NET's StudentT.InvCDF searches only up to 800, which a few tours and a small alpha exceed.
    private static double StudentCriticalValue(double freedom, double alpha, double normal)
    {
        double low = normal, high = Math.Min(1 / alpha, double.MaxValue);
        while (high > low * (1 + 1e-10))
        {
            var t = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + t * t)) > alpha
                ? (t, high)
                : (low, t);
        }

        return high;
    }
}

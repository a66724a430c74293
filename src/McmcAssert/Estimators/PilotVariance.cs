using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// Gyori &amp; Paulin's estimates of a statistic's variance and asymptotic variance from one pilot run (eqs. 3.1 to
/// 3.4). <see cref="Bounds.PilotVarianceBounds"/> bounds their errors.
/// </summary>
public sealed class PilotVariance
{
    private PilotVariance(double variance, double asymptoticVariance, double[] autocovariances) =>
        (Variance, AsymptoticVariance, Autocovariances) =
            (variance, asymptoticVariance, Array.AsReadOnly(autocovariances));

    /// <summary>V̂, with divisor n.</summary>
    public double Variance { get; }

    /// <summary>
    /// σ̂²(k). It is far too small unless k is at least 5/gap and there are 20·k draws, and in a short pilot it can be
    /// negative. <see cref="Bounds.GapRelations.AsymptoticVarianceFromGap"/> is the safe fallback.
    /// </summary>
    public double AsymptoticVariance { get; }

    /// <summary>ρ̂ at the lags 0 to k.</summary>
    public IReadOnlyList<double> Autocovariances { get; }

    /// <summary>
    /// The estimates with the defaults of eq. 3.10: the first tenth is dropped, and k = 10·⌊N^⅓⌋. That needs at least
    /// 168 values.
    /// </summary>
    public static PilotVariance Estimate(ReadOnlySpan<double> pilot)
    {
        var root = (int)Math.Round(Math.Cbrt(Require.AtLeast(pilot.Length, 168)));
        return Estimate(pilot[(pilot.Length / 10)..], 10 * ((long)root * root * root > pilot.Length ? root - 1 : root));
    }

    /// <summary>
    /// The estimates from draws after burn-in, with k = <paramref name="lags"/>. There must be more than 3·k + 1 draws.
    /// </summary>
    public static PilotVariance Estimate(ReadOnlySpan<double> draws, int lags)
    {
        Require.AtLeast(draws.Length, 3L * Require.AtLeast(lags, 0) + 2);
        var (centred, unit) = Scaling.Standardised(draws);
        var m = centred.Length - lags;
        var head = centred.AsSpan(0, m);
        var first = TensorPrimitives.Sum<double>(head) / m;
        var (shifted, autocovariances) = (first, new double[lags + 1]);
        for (var lag = 0; lag <= lags; lag++)
        {
            shifted += lag == 0 ? 0 : (centred[m + lag - 1] - centred[lag - 1]) / m;
            autocovariances[lag] = (TensorPrimitives.Dot<double>(head, centred.AsSpan(lag, m)) / m - (first * first + shifted * shifted) / 2) * unit * unit;
        }

        return new(
            TensorPrimitives.SumOfSquares<double>(centred) / centred.Length * unit * unit,
            (2 * autocovariances.Sum() - autocovariances[0]) * m / (m - 2.0 * lags - 1),
            autocovariances);
    }
}

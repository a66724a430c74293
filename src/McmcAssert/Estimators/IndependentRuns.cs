using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>What the averages of many independent runs of one length say about the error of a single run.</summary>
/// <remarks>Both functions centre on the grand mean, so neither can show a bias.</remarks>
public static class IndependentRuns
{
    /// <summary>
    /// n times the sample variance of the averages. For the B² of <see cref="Bounds.CltFreeInterval"/>, repeat it at
    /// several n and choose a value comfortably above all: from M runs its relative error is √(2/(M − 1)) at best
    /// (Jiang et al., section 3).
    /// </summary>
    public static double RunVariance(ReadOnlySpan<double> averages, long steps)
    {
        Require.AtLeast(averages.Length, 2);
        var (centred, unit) = Scaling.Standardised(averages);
        return Require.AtLeast(steps, 1) * TensorPrimitives
            .SumOfSquares<double>(centred) / (centred.Length - 1) * unit * unit;
    }

    /// <summary>
    /// The log-tail curve of Gyori &amp; Paulin, eqs. 5.1 to 5.5, at evenly spaced deviations from the smallest to the
    /// largest: the log of the share of averages at or below a negative deviation, or above any other. An empty tail
    /// gives −∞.
    /// </summary>
    /// <remarks>The curve is one-sided, so compare it with half of a two-sided exponential or normal tail.</remarks>
    public static (double Deviation, double LogTail)[] LogTailCurve(ReadOnlySpan<double> averages, int points = 100)
    {
        Require.AtLeast(averages.Length, 2);
        Require.AtLeast(points, 2);
        var (sorted, unit) = Scaling.Standardised(averages);
        Array.Sort(sorted);
        var curve = new (double, double)[points];

        // Averages of counts can fall exactly on a point. Rounding, which differs between machines, must not decide
        // their side.
        var rounding = 1e-9 * (sorted[^1] - sorted[0]);
        for (int point = 0, atOrBelow = 0; point < points; point++)
        {
            var deviation = double.Lerp(sorted[0], sorted[^1], point / (points - 1.0));
            while (atOrBelow < sorted.Length && sorted[atOrBelow] <= deviation + rounding)
            {
                atOrBelow++;
            }

            curve[point] = (deviation * unit, Math.Log(
                (deviation < 0 ? atOrBelow : sorted.Length - atOrBelow) / (double)sorted.Length));
        }

        return curve;
    }
}

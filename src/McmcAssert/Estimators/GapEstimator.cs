namespace McmcAssert.Estimators;

/// <summary>An estimated gap.</summary>
/// <param name="Gap">
/// The estimate, from 0 to 1. A value of 1 means only that no coordinate was positively correlated: other functions may
/// be slow. </param>
/// <param name="Draws">The length of the pilot that it came from.</param>
/// <param name="IsAccepted">Whether that pilot was longer than 100/gap. If not, the estimate must not be used.</param>
public readonly record struct GapEstimate(double Gap, int Draws, bool IsAccepted);

/// <summary>
/// Gyori &amp; Paulin's estimators of the spectral gap (eqs. 3.11 to 3.14) and of the pseudo gap (eq. 3.15).
/// </summary>
/// <remarks>
/// They are heuristics, and err on the unsafe side: they see only the slow modes that the coordinates show and that the
/// pilot visits. Pass every coordinate and its square, halve the result, and compare pilots from dispersed starts.
/// </remarks>
public static class GapEstimator
{
    private const int DefaultMaxDraws = 10_000_000;

    /// <summary>The gap of a reversible chain from one pilot.</summary>
    /// <param name="coordinates">For each function of the state, its values along the pilot after burn-in.</param>
    /// <exception cref="ArgumentException">
    /// All coordinates are constant, so that the chain is stuck; or their lengths differ.
    /// </exception>
    public static GapEstimate SpectralGap(params IReadOnlyList<double[]> coordinates)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        var draws = coordinates is [{ } first, ..] && coordinates.All(values => values?.Length == first.Length)
            ? Require.AtLeast(first.Length, 4, "The number of draws")
            : throw new ArgumentException(
                "There must be at least one coordinate, and all must have the same length.", nameof(coordinates));
        var varying = coordinates.Select(values => Scaling.Standardised(values))
            .Where(one => one.Unit > 0).Select(one => new Decay([one.Values])).ToList();
        if (varying.Count == 0)
        {
            throw new ArgumentException(
                "Every coordinate is constant: the chain is stuck, not fast.", nameof(coordinates));
        }

        var (gap, lagsFit) = Refine(lag => varying.Min(decay => decay.GapAt(lag)), draws, draws);
        return new(gap, draws, lagsFit && draws * gap > 100);
    }

    /// <summary>The gap of a reversible chain from pilots that are made longer until one is accepted.</summary>
    /// <param name="start">A state after burn-in.</param>
    /// <param name="step">Takes one step. It may change its argument in place.</param>
    /// <param name="coordinates">The functions of the state to watch.</param>
    /// <param name="draws">The length of the first pilot.</param>
    /// <param name="maxDraws">The longest pilot. Without a gap, the estimate would shrink for ever.</param>
    public static GapEstimate SpectralGap<T>(
        T start, Func<T, T> step, Func<T, double[]> coordinates, int draws = 10_000, int maxDraws = DefaultMaxDraws)
    {
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(coordinates);
        Require.AtLeast(maxDraws, Require.AtLeast(draws, 4));
        while (true)
        {
            var pilot = Array.ConvertAll(coordinates(start), _ => new double[draws]);
            for (var i = 0; i < draws; i++)
            {
                var values = coordinates(start = step(start));
                for (var coordinate = 0; coordinate < pilot.Length; coordinate++)
                {
                    pilot[coordinate][i] = values[coordinate];
                }
            }

            var estimate = SpectralGap(pilot);
            if (estimate.IsAccepted || draws == maxDraws)
            {
                return estimate;
            }

            draws = (int)Math.Min(maxDraws, Math.Clamp(200 / estimate.Gap, 2.0 * draws, 100.0 * draws));
        }
    }

    /// <summary>
    /// The pseudo gap of any chain: the best over k = 1, 2, 4, … of the gap of k steps forward and k back, divided by
    /// k.
    /// </summary>
    /// <param name="reversedStep">
    /// A step of the time reversal P*. For a sweep of reversible updates, it is the sweep backwards.
    /// </param>
    /// <inheritdoc cref="SpectralGap{T}"/>
    public static GapEstimate PseudoSpectralGap<T>(
        T start, Func<T, T> step, Func<T, T> reversedStep, Func<T, double[]> coordinates, int draws = 10_000,
        int maxDraws = DefaultMaxDraws)
    {
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(reversedStep);
        Require.AtLeast(maxDraws, Require.AtLeast(draws, 4));
        GapEstimate best = default;
        for (var k = 1; k * best.Gap < 1 && maxDraws / k >= draws; k *= 2)
        {
            var estimate = SpectralGap(start, ThereAndBack, coordinates, draws, maxDraws / k);
            if (estimate.IsAccepted && estimate.Gap / k > best.Gap)
            {
                best = estimate with { Gap = estimate.Gap / k };
            }

            T ThereAndBack(T state)
            {
                for (var i = 0; i < 2 * k; i++)
                {
                    state = i < k ? step(state) : reversedStep(state);
                }

                return start = state;
            }
        }

        return best;
    }

    /// <summary>
    /// The gap that one standardised coordinate shows over several chains of equal length; null if it is constant.
    /// </summary>
    internal static double? Pooled(IReadOnlyList<double[]> chains)
    {
        var decay = new Decay(chains);
        return decay.Variance > 0
            ? Refine(decay.GapAt, (long)chains.Count * chains[0].Length, chains[0].Length).Gap
            : null;
    }

    /// <summary>Moves to the lag at which the estimate is most precise, for as long as that lowers it.</summary>
    private static (double Gap, bool LagsFit) Refine(Func<int, double> gapAt, long draws, int chainLength)
    {
        var gap = gapAt(1);
        while (gap < 1)
        {
            var lag = Math.Ceiling(Math.Log(draws * gap) / (-4 * Math.Log(1 - gap)));
            if (draws * gap <= 1 || lag >= chainLength / 2.0)
            {
                return (Math.Max(0, gap), false);
            }

            var next = gapAt((int)lag);
            if (next >= gap)
            {
                break;
            }

            gap = next;
        }

        return (gap, true);
    }

    // One coordinate's autocorrelations. Plain loops keep the last digit, and so a plan, the same on every machine.
    private sealed class Decay
    {
        private readonly IReadOnlyList<double[]> chains;

        public Decay(IReadOnlyList<double[]> chains)
        {
            this.chains = chains;
            Variance = Covariance(0);
        }

        public double Variance { get; }

        // A correlation of 0 or less has no root, and says nothing about a slow mode.
        public double GapAt(int lag) =>
            Covariance(lag) / Variance is > 0 and var correlation ? 1 - Math.Pow(correlation, 1.0 / lag) : 1;

        private double Covariance(int lag)
        {
            double products = 0, early = 0, late = 0, count = 0;
            foreach (var chain in chains)
            {
                count += chain.Length - lag;
                for (var i = lag; i < chain.Length; i++)
                {
                    products += chain[i - lag] * chain[i];
                    early += chain[i - lag];
                    late += chain[i];
                }
            }

            return (products - early * late / count) / count;
        }
    }
}

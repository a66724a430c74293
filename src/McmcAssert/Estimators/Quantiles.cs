using System.Numerics.Tensors;
using MathNet.Numerics;

namespace McmcAssert.Estimators;

/// <summary>
/// The quantiles of one chain, with the standard errors of Flegal, Jones &amp; Neath, "Markov Chain Monte Carlo
/// Estimation of Quantiles". The draws are sorted once, for any number of quantiles and methods. Immutable.
/// </summary>
/// <remarks>
/// Every standard error needs a positive density at the quantile, so none applies to a discrete quantity. A batch,
/// window or block has length b = ⌊√n⌋ unless one is given. There must be at least 4 draws, and at least 2·b.
/// </remarks>
public sealed class Quantiles
{
    private const int MinDraws = 4;

    private readonly double[] draws;
    private readonly QuantileRank rule;
    private readonly UndefinedReason? defect;

    // Null if a draw is not finite.
    private readonly SortedDraws? sorted;

    private Quantiles(double[] draws, QuantileRank rule)
    {
        (this.draws, this.rule) = (draws, rule);
        var (deviation, found) = Deviation(draws, draws.Length - 1);
        (defect, Bandwidth) = (found, double.NaN);
        sorted = defect == UndefinedReason.NonFinite ? null : new(draws);
        if (defect is null)
        {
            var quartileSpread = (sorted!.Interpolated(0.75) - sorted.Interpolated(0.25)) / 1.34;
            Bandwidth = 0.9 * (quartileSpread > 0 ? Math.Min(deviation, quartileSpread) : deviation)
                * Math.Pow(draws.Length, -0.2);
        }
    }

    /// <summary>
    /// The kernel's bandwidth by Silverman's rule, 0.9·min(SD, IQR/1.34)·n^(−1/5); NaN for constant or non-finite
    /// draws.
    /// </summary>
    public double Bandwidth { get; }

    /// <summary>Copies and sorts the draws of one chain, given in the order drawn.</summary>
    /// <exception cref="ArgumentException">There are no draws.</exception>
    public static Quantiles Of(ReadOnlySpan<double> draws, QuantileRank rank = QuantileRank.FloorPlusOne) =>
        draws.IsEmpty ? throw new ArgumentException("There must be at least one draw.", nameof(draws))
        : !Enum.IsDefined(rank)
            ? throw new ArgumentOutOfRangeException(nameof(rank), "rank must be FloorPlusOne or Ceiling.")
        : new(draws.ToArray(), rank);

    /// <summary>
    /// The estimate of the <paramref name="q"/> quantile (eq. 1), which is one of the draws; NaN if any is not finite.
    /// </summary>
    public double OrderStatistic(double q)
    {
        Require.Probability(q);
        return sorted?.Values[Index(draws.Length, q)] ?? double.NaN;
    }

    /// <summary>
    /// The Gaussian kernel estimate of the density at <paramref name="x"/>, summed exactly; NaN if
    /// <see cref="Bandwidth"/> is.
    /// </summary>
    public double Density(double x) => MeanKernel(Require.Finite(x)) / Bandwidth;

    /// <summary>
    /// Batch means of the indicator of a draw at or below the estimate, over the density there (eqs. 6 and 7). It needs
    /// a chain that is polynomially ergodic of order above 2.5 (Theorem 1). Draws after the last whole batch count for
    /// the estimate and the density only.
    /// </summary>
    public AsymptoticEstimate BatchMeans(double q, int? batchLength = null)
    {
        var b = Require.AtLeast(batchLength ?? DefaultLength, 1, nameof(batchLength));
        return Estimate(q, b, value =>
        {
            var (hits, batches) = (CumulativeHits(value), draws.Length / b);
            double[] shares = [.. Enumerable.Range(0, batches).Select(
                k => (double)(hits[(k + 1) * b] - hits[k * b]) / b)];
            return OverDensity(Spread(shares, batches - 1, Math.Sqrt((double)b / draws.Length)), value);
        });
    }

    /// <summary>As <see cref="BatchMeans"/>, over all n − b + 1 overlapping batches, with mcmcse's scaling.</summary>
    public AsymptoticEstimate OverlappingBatchMeans(double q, int? batchLength = null)
    {
        var b = Require.AtLeast(batchLength ?? DefaultLength, 1, nameof(batchLength));
        return Estimate(q, b, value =>
        {
            var hits = CumulativeHits(value);
            double[] shares = [.. hits.Skip(b).Zip(hits, (end, start) => (double)(end - start) / b)];
            return OverDensity(Spread(shares, shares.Length, Math.Sqrt((double)b / (draws.Length - b))), value);
        });
    }

    /// <summary>
    /// The spread of the quantile over all overlapping windows (section 2.2), which needs no density estimate. It takes
    /// n·log n time. mcmcse reports √(n/(n − b)) times this standard error.
    /// </summary>
    public AsymptoticEstimate Subsampling(double q, int? windowLength = null)
    {
        var b = Require.AtLeast(windowLength ?? DefaultLength, 1, nameof(windowLength));
        return Estimate(
            q, b,
            _ => Spread(
                ResampledQuantiles.OfWindows(sorted!, b, Index(b, q)), draws.Length - b + 1,
                Math.Sqrt((double)b / draws.Length)));
    }

    /// <summary>
    /// The SD of the quantile over runs joined from non-overlapping blocks drawn with replacement (section 2.2). The
    /// joins break the dependence, so it is too small unless a block is many autocorrelation times long.
    /// </summary>
    public AsymptoticEstimate BlockBootstrap(double q, Random rng, int? blockLength = null, int resamples = 200)
    {
        ArgumentNullException.ThrowIfNull(rng);
        Require.AtLeast(resamples, 2);
        var b = Require.AtLeast(blockLength ?? DefaultLength, 1, nameof(blockLength));
        return Estimate(
            q, b,
            _ => Spread(ResampledQuantiles.OfBlockResamples(
                sorted!, b, Index(draws.Length / b * b, q), resamples, rng), resamples - 1, 1));
    }

    /// <summary>
    /// The standard error from independent tours (eq. 13), which needs no batch length. It needs a chain that is
    /// polynomially ergodic of order 2 or more (Corollary 1), and at least 2 tours.
    /// </summary>
    /// <param name="tourLengths">
    /// The lengths of the consecutive tours that the draws consist of, as <see cref="RegeneratingChain{T}"/> gives
    /// them. </param>
    /// <exception cref="ArgumentException">
    /// A length is below 1, or the lengths do not add up to the number of draws.
    /// </exception>
    public AsymptoticEstimate Regenerative(double q, ReadOnlySpan<int> tourLengths)
    {
        var value = OrderStatistic(q);
        return new(value, OverDensity(AcrossTours(value, tourLengths).Error, value), tourLengths.Length - 1);
    }

    /// <summary>
    /// The probability of a draw at or below <paramref name="x"/>, with its standard error from independent tours. It
    /// needs no density.
    /// </summary>
    /// <inheritdoc cref="Regenerative" path="/param|/exception"/>
    public AsymptoticEstimate RegenerativeCdf(double x, ReadOnlySpan<int> tourLengths)
    {
        var (share, error) = AcrossTours(Require.Finite(x), tourLengths);
        return new(sorted is null ? double.NaN : share, error, tourLengths.Length - 1);
    }

    private int DefaultLength => AsymptoticVariance.DefaultLength(draws.Length);

    private static (double Value, UndefinedReason? Defect) Deviation(double[] values, int divisor)
    {
        var centred = new double[values.Length];
        var scaling = Scaling.Standardise(values, centred);
        return (scaling.Unit * Math.Sqrt(TensorPrimitives.SumOfSquares<double>(centred) / divisor), scaling.Defect);
    }

    // factor·√(Σ(value − mean)²/divisor). Values that all agree would claim an exact answer, so they give none.
    private static Diagnostic Spread(double[] values, int divisor, double factor) =>
        Deviation(values, divisor) is (var deviation, null) ? new(factor * deviation) : new(UndefinedReason.Tied);

    private AsymptoticEstimate Estimate(double q, int length, Func<double, Diagnostic> standardError)
    {
        var value = OrderStatistic(q);
        return new(value, Obstacle(draws.Length < Math.Max(MinDraws, 2L * length)) ?? standardError(value));
    }

    private Diagnostic? Obstacle(bool tooShort) =>
        (tooShort && sorted is not null ? UndefinedReason.TooShort : defect) is { } reason ? new(reason) : null;

    private int Index(int count, double q)
    {
        // 100 × 0.29 is 28.999999999999996 in doubles, and is meant to be 29.
        var (position, whole) = (count * q, Math.Round(count * q));
        position = Math.Abs(position - whole) <= 1e-15 * whole ? whole : position;
        return Math.Min(count - 1, rule == QuantileRank.FloorPlusOne ? (int)position : (int)Math.Ceiling(position) - 1);
    }

    private double MeanKernel(double x)
    {
        var sum = 0.0;
        foreach (var draw in draws)
        {
            var z = (draw - x) / Bandwidth;
            sum += Math.Exp(-z * z / 2);
        }

        return sum / draws.Length / Constants.Sqrt2Pi;
    }

    // The paper prints σ̂²/f̂ for the variance, where its Theorems 1 and 2 have σ²/f².
    private Diagnostic OverDensity(Diagnostic errorOfShare, double value) =>
        errorOfShare.Select(error => error / MeanKernel(value) * Bandwidth);

    /// <summary>Entry i counts the first i draws that are at or below the threshold.</summary>
    private int[] CumulativeHits(double threshold)
    {
        var hits = new int[draws.Length + 1];
        for (var i = 0; i < draws.Length; i++)
        {
            hits[i + 1] = hits[i] + (draws[i] <= threshold ? 1 : 0);
        }

        return hits;
    }

    private (double Share, Diagnostic Error) AcrossTours(double threshold, ReadOnlySpan<int> tourLengths)
    {
        if (tourLengths.ContainsAnyExceptInRange(1, int.MaxValue)
            || tourLengths.ToArray().Sum(length => (long)length) != draws.Length)
        {
            throw new ArgumentException(
                $"Each tour must have at least 1 draw, and together they must have all {Text.Count(draws.Length)}.",
                nameof(tourLengths));
        }

        // Each is S − F̂·N for one tour, times n, so that it is a whole number and exact.
        var (hits, residuals, n) = (CumulativeHits(threshold), new double[tourLengths.Length], (long)draws.Length);
        for (int tour = 0, start = 0; tour < residuals.Length; start += tourLengths[tour++])
        {
            residuals[tour] = n * (hits[start + tourLengths[tour]] - hits[start]) - (long)hits[^1] * tourLengths[tour];
        }

        return ((double)hits[^1] / n, Obstacle(residuals.Length < 2) ?? Spread(residuals, 1, 1.0 / n / n));
    }
}

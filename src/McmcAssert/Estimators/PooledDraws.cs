using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace McmcAssert.Estimators;

/// <summary>
/// The chains of one variable, with the sort and the ranks that its diagnostics share. Not thread-safe.
/// </summary>
internal sealed class PooledDraws
{
    public const int MinDrawsForRhat = 4;

    // With fewer, no pair of lags is ever looked at, and the formula gives the same number for any draws.
    public const int MinDrawsForEss = 12;

    private const double OneSigmaTail = 0.1586553;

    // The half-chains come first, and then the draws that no half-chain holds.
    private readonly double[] draws;
    private readonly double[] work;
    private readonly int halfLength, splitCount;
    private readonly Scaling scaling;

    public PooledDraws(IReadOnlyList<ReadOnlyMemory<double>> chains)
    {
        ArgumentNullException.ThrowIfNull(chains);
        var total = chains.Sum(chain => (long)chain.Length);
        if (total == 0 || total > Array.MaxLength)
        {
            throw new ArgumentException(
                $"The chains must hold from 1 to {Text.Count(Array.MaxLength)} draws, but held {Text.Count(total)}.",
                nameof(chains));
        }

        (ChainCount, Shortest) = (chains.Count, chains.Min(chain => chain.Length));
        halfLength = Shortest / 2;
        splitCount = 2 * ChainCount * halfLength;
        (draws, work) =
            (GC.AllocateUninitializedArray<double>((int)total), GC.AllocateUninitializedArray<double>((int)total));
        Span<double> halves = draws, rest = draws.AsSpan(splitCount);
        foreach (var chain in chains)
        {
            Append(chain.Span[..halfLength], ref halves);
            Append(chain.Span[halfLength..(Shortest - halfLength)], ref rest);
            Append(chain.Span[(Shortest - halfLength)..Shortest], ref halves);
            Append(chain.Span[Shortest..], ref rest);
        }

        scaling = Scaling.Standardise(draws, work);
        StandardDeviation = scaling.Unit * Math.Sqrt(TensorPrimitives.SumOfSquares<double>(work) / (total - 1));
    }

    public int ChainCount { get; }

    public int Shortest { get; }

    public int Count => draws.Length;

    public double Mean => scaling.Mean;

    public double StandardDeviation { get; }

    // Sorting overwrites the work array.
    private SortedDraws Sorted => field ??= new(draws, work);

    private NormalScores Scores => field ??= new(Sorted, splitCount);

    public static PooledDraws Of(IReadOnlyList<double[]> chains)
    {
        ArgumentNullException.ThrowIfNull(chains);
        return new(
            [.. chains.Select(chain => new ReadOnlyMemory<double>(
                chain ?? throw new ArgumentException("No chain may be null.", nameof(chains))))]);
    }

    public double Quantile(double q) =>
        scaling.Defect == UndefinedReason.NonFinite ? double.NaN : Sorted.Interpolated(q);

    public Diagnostic Rhat() => Obstacle(MinDrawsForRhat) ?? WorseWithFolded(Ranked().Rhat());

    public Diagnostic RhatBasic() => Obstacle(MinDrawsForRhat) ?? Standardised().Rhat();

    public Diagnostic EssBulk() => Obstacle(MinDrawsForEss) ?? Ranked().Ess();

    /// <summary>Both from one rank normalisation.</summary>
    public (Diagnostic Rhat, Diagnostic EssBulk) RhatAndEssBulk()
    {
        if (Obstacle(MinDrawsForEss) is { } obstacle)
        {
            return (Rhat(), obstacle);
        }

        var ranked = Ranked();
        var ess = ranked.Ess();
        return (WorseWithFolded(ranked.Rhat()), ess);
    }

    public Diagnostic EssMean() => Obstacle(MinDrawsForEss) ?? Standardised().Ess();

    public Diagnostic EssTail() =>
        Obstacle(MinDrawsForEss) ?? Smaller(EssAtMost(Quantile(0.05)), EssAtMost(Quantile(0.95)));

    /// <summary>
    /// Tail ESS where a tail quantile may be the largest value, as in a discrete variable. The cut is then just below
    /// it.
    /// </summary>
    public Diagnostic EssTailBelowMaximum()
    {
        return Obstacle(MinDrawsForEss) ?? Smaller(EssAtMost(Cut(0.05)), EssAtMost(Cut(0.95)));

        double Cut(double q) => Math.Min(Quantile(q), Math.BitDecrement(Sorted.Values[^1]));
    }

    public Diagnostic ParetoK(Diagnostic essTail) =>
        essTail.Undefined is null ? ParetoTail.Shape(Sorted.Values, essTail.Value) : essTail;

    /// <summary>
    /// The smaller of the chances that chains which have converged give so high an R-hat of location, and of scale. The
    /// means of m half-chains of n draws then have variance W·m/ESS, so that (R̂² − 1 + 1/n)·ESS·(m − 1)/m is about χ²
    /// with m − 1 degrees of freedom.
    /// </summary>
    public double ChanceOfRhat()
    {
        if (Obstacle(MinDrawsForEss) is not null)
        {
            return 0;
        }

        var location = Chance(Ranked().Rhat());
        Scores.OfFoldedDraws(work);
        return double.MinNumber(location, Chance(Split().Rhat()));

        // Splitting has centred each half, so this ESS is the one within chains, which their disagreement does not
        // lower.
        double Chance(Diagnostic rhat)
        {
            var halves = 2.0 * ChainCount;
            var square = (rhat.Value * rhat.Value - 1 + 1.0 / halfLength) * Split().Ess().Value * (halves - 1) / halves;
            return double.IsFinite(square)
                ? SpecialFunctions.GammaUpperRegularized((halves - 1) / 2, Math.Max(0, square) / 2)
                : rhat.Undefined is null ? 0
                : double.NaN;
        }
    }

    public Diagnostic McseMean(Diagnostic essMean) => essMean.Select(ess => StandardDeviation / Math.Sqrt(ess));

    /// <summary>The delta method on the mean squared deviation, which assumes no normality.</summary>
    public Diagnostic McseStandardDeviation()
    {
        if (Obstacle(MinDrawsForEss) is { } obstacle)
        {
            return obstacle;
        }

        Scaling.Standardise(draws, work);
        TensorPrimitives.Multiply<double>(work, work, work);
        var variance = Scaling.Centre(work);
        var varianceOfSquares = TensorPrimitives.SumOfSquares<double>(work) / work.Length;
        return Split().Ess().Select(ess => scaling.Unit * Math.Sqrt(varianceOfSquares / ess / variance) / 2);
    }

    /// <summary>
    /// Half the distance between the order statistics one standard error to either side (Vehtari et al. 2021, section
    /// 4.4).
    /// </summary>
    public Diagnostic McseQuantile(double q) => Obstacle(MinDrawsForEss) ?? EssAtMost(Quantile(q)).Select(ess =>
    {
        var lower = Math.Max(Math.Floor(Rank(OneSigmaTail)), 1);
        var upper = Math.Min(Math.Ceiling(Rank(1 - OneSigmaTail)), Count);
        return Sorted.Values[(int)upper - 1] / 2 - Sorted.Values[(int)lower - 1] / 2;

        double Rank(double level) =>
            Count * Brent.FindRoot(
                p => SpecialFunctions.BetaRegularized(ess * q + 1, ess * (1 - q) + 1, p) - level, 0, 1, 1e-9, 500);
    });

    private static void Append(ReadOnlySpan<double> values, ref Span<double> destination)
    {
        values.CopyTo(destination);
        destination = destination[values.Length..];
    }

    private static Diagnostic Smaller(Diagnostic a, Diagnostic b) =>
        a.Undefined is not null || a.Value < b.Value ? a : b;

    /// <summary>The one place that decides whether the draws as a whole rule a diagnostic out.</summary>
    private Diagnostic? Obstacle(int minDraws) =>
        (scaling.Defect != UndefinedReason.NonFinite && Shortest < minDraws ? UndefinedReason.TooShort : scaling.Defect) is { } reason
            ? new(reason)
            : null;

    // Two equally frequent values fold to one. There is then no scale to compare, and the ranks decide alone.
    private Diagnostic WorseWithFolded(Diagnostic ranked)
    {
        Scores.OfFoldedDraws(work);
        var folded = Split().Rhat();
        return folded.Value > ranked.Value ? folded : ranked;
    }

    private Diagnostic EssAtMost(double threshold)
    {
        for (var i = 0; i < splitCount; i++)
        {
            var hit = draws[i] <= threshold ? 1 : 0;
            work[i] = hit;
        }

        return Split().Ess();
    }

    private SplitChains Ranked()
    {
        Scores.OfDraws(work);
        return Split();
    }

    private SplitChains Standardised()
    {
        Scaling.Standardise(draws, work);
        return Split();
    }

    /// <summary>The result reads the work array, so it is valid only until that is next written.</summary>
    private SplitChains Split() => new(work.AsMemory(0, splitCount), halfLength);
}

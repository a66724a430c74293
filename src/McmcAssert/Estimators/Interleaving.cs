using System.Numerics.Tensors;
using MathNet.Numerics;

namespace McmcAssert.Estimators;

/// <summary>
/// Tells whether one series is several chains that take turns. Read as one chain, they would seem to mix at once.
/// </summary>
internal static class Interleaving
{
    private const int FewestDraws = 100;
    private const int MostDraws = 1 << 14;
    private const int MostChains = 1 << 11;
    private const int FewestTurns = 8;

    // Over this many pairs, such a jump in the correlation is six standard errors.
    private const int FewestPairs = 512;
    private const double PlainEcho = 0.4;

    private const int Blocks = 12;
    private const int MostChainsByLevel = 32;
    private const double FalseAlarm = 1e-7;
    private const double FalseAlarmAtWorst = 1e-4;
    private const double LeastShare = 0.05;

    /// <summary>The number of chains, or null if the draws look like one.</summary>
    public static int? Period(ReadOnlySpan<double> draws) =>
        Scores(draws) is { } values ? ByEcho(values) ?? ByLevel(values) : null;

    /// <summary>The same, but also for so many chains that some of them come round only once more.</summary>
    public static int? LongPeriod(ReadOnlySpan<double> draws) =>
        Scores(draws) is { } values ? ByEcho(values) ?? ByLevel(values) ?? ByFirstEcho(values) : null;

    /// <summary>By rank, so that neither two outliers nor a skewed law can pass for a pattern.</summary>
    private static double[]? Scores(ReadOnlySpan<double> draws)
    {
        var values = draws[^Math.Min(draws.Length, MostDraws)..].ToArray();
        if (values.Length < FewestDraws || Scaling.Standardise(values, values).Defect is not null)
        {
            return null;
        }

        new NormalScores(new SortedDraws(values), values.Length).OfDraws(values);
        Scaling.Centre(values);
        return values;
    }

    // The first long lag at which the draws nearly repeat, although they do not at the lag before it.
    private static int? ByFirstEcho(double[] values)
    {
        for (var lag = values.Length / FewestTurns; lag <= values.Length - FewestPairs; lag++)
        {
            if (Correlation(lag) - Correlation(lag - 1) > PlainEcho)
            {
                return lag;
            }
        }

        return null;

        double Correlation(int lag) =>
            TensorPrimitives.CosineSimilarity<double>(values.AsSpan(lag), values.AsSpan(..^lag));
    }

    // Chains that remember their last draw: the autocorrelation at their number stands above that at every shorter lag.
    private static int? ByEcho(double[] values)
    {
        var variance = TensorPrimitives.SumOfSquares<double>(values);
        var moves = Enumerable.Range(1, values.Length - 1).Count(i => values[i] != values[i - 1]);
        var (period, clearest, nearer) = ((int?)null, 0.0, 0.0);
        for (var lag = 1; lag <= Math.Min(MostChains, values.Length / FewestTurns); lag++)
        {
            var correlation = TensorPrimitives.Dot<double>(values.AsSpan(lag), values.AsSpan(..^lag)) / variance;

            // Seven standard errors. At lag 2 one reversible chain may well have an echo of its own, above all in an
            // indicator.
            var needed = Math.Max(7 / Math.Sqrt(moves), lag > 2 ? 0.1 : 4 * moves > 3 * values.Length ? 0.35 : 1);
            if (lag > 1 && correlation - nearer > Math.Max(needed * (1 - nearer), clearest))
            {
                (period, clearest) = (lag, correlation - nearer);
            }

            nearer = Math.Max(nearer, Math.Abs(correlation));
        }

        return period;
    }

    // Chains that keep to different levels. A multiple of their number fits as well, so the smallest good one is taken.
    private static int? ByLevel(double[] values)
    {
        var fits = Enumerable.Range(2, Math.Min(MostChainsByLevel, values.Length / Blocks / 2) - 1)
            .Select(period => (Period: period, Variance: LastingVariance(values, period))).ToList();
        var best = fits.Max(fit => fit.Variance);
        return best > LeastShare * TensorPrimitives.SumOfSquares<double>(values) / values.Length
            ? fits.Find(fit => fit.Variance > 0.9 * best).Period
            : null;
    }

    // The variance among the turns' means if it is the same from block to block, by a two-way analysis of variance;
    // else 0.
    private static double LastingVariance(double[] values, int period)
    {
        var turns = values.Length / Blocks / period;
        var (block, total, squares) = (new double[period], new double[period], 0.0);
        for (var i = 0; i < Blocks; i++)
        {
            Array.Clear(block);
            for (var turn = 0; turn < turns; turn++)
            {
                TensorPrimitives.Add<double>(block, values.AsSpan((i * turns + turn) * period, period), block);
            }

            Scaling.Centre(block);
            squares += TensorPrimitives.SumOfSquares<double>(block);
            TensorPrimitives.Add<double>(total, block, total);
        }

        // Where nothing changes from block to block, the series is a cycle and no set of chains. Neighbouring turns of
        // one chain are correlated, and at worst leave one degree of freedom between them (Greenhouse & Geisser 1959).
        var lasting = TensorPrimitives.SumOfSquares<double>(total) / Blocks;
        var rest = 1 - lasting / squares;
        return rest > 1e-9 && Chance(period - 1) < FalseAlarm && Chance(1) < FalseAlarmAtWorst
            ? lasting / Blocks / period / turns / turns
            : 0;

        double Chance(int freedom) =>
            SpecialFunctions.BetaRegularized((Blocks - 1) * freedom / 2.0, freedom / 2.0, rest);
    }
}

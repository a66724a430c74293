using MathNet.Numerics.Distributions;
using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>What one stage found for one statistic.</summary>
/// <param name="Measure">What the discrepancy is, as a label.</param>
/// <param name="Discrepancy">Near 0 for a kernel that keeps its target.</param>
/// <param name="Meaning">Which way it points, in words.</param>
internal sealed record StageResult(string Measure, double Discrepancy, double PValue, string Meaning);

/// <summary>One stage of each invariance test (Gandy &amp; Scott; Geweke 2004), on draws of its own.</summary>
internal sealed class InvarianceStage<T>(RunContext context, KernelModel<T> model, int steps, int stage, int replicates)
{
    private const int Streams = 16;
    private const int GewekeChainsPerStream = 4;
    private const string KolmogorovSmirnov = "KS distance";

    private readonly int count = model.Statistics.Count;

    /// <summary>Set once the stage has run.</summary>
    public Movement Movement { get; private set; } = null!;

    /// <summary>
    /// Geweke's test shares its steps equally between its chains, so it needs a whole number of replicates for each.
    /// </summary>
    public static int RoundUp(InvarianceTest test, double replicates)
    {
        var unit = test == InvarianceTest.Geweke ? Streams * GewekeChainsPerStream : 1;
        return (int)Math.Ceiling(replicates / unit) * unit;
    }

    public StageResult[] Run(InvarianceTest test) => test switch
    {
        InvarianceTest.TwoSample => TwoSample(),
        InvarianceTest.Rank => Rank(),
        _ => Geweke(),
    };

    private static string Means(Moments moved, Moments exact)
    {
        var resolution = Math.Max(exact.Deviation, moved.Deviation);
        return $"mean {Text.Resolved(moved.Mean, resolution)} after the kernel against "
            + $"{Text.Resolved(exact.Mean, resolution)} under the target";
    }

    // Chains that happen to miss a rare event have both a low mean and a low variance. Under the null hypothesis the
    // two arms have one variance, so the chains supply only its inflation by dependence, and it is applied to the
    // larger of the two estimates.
    private static StageResult CompareMeans(Moments[] chains, Moments exact)
    {
        var moved = Moments.Merge(chains);
        var offsets = Moments.Of([.. chains.Select(chain => chain.From(exact.Origin) - exact.Offset)]);
        var dependence = moved.Varies ? offsets.Deviation / moved.Deviation : 1;
        var error = Math.Max(moved.Deviation, exact.Deviation) * Math.Sqrt(
            dependence * dependence / (chains.Length - 1) + 1.0 / exact.Count);
        var t = offsets.Mean == 0 ? 0 : Math.Abs(offsets.Mean) / error;
        return new("mean shift", offsets.Mean, double.IsFinite(t) ? 2 * StudentT.CDF(
            0, 1, chains.Length - 1, -t) : 0, Means(moved, exact));
    }

    private static void Store(ReadOnlySpan<double> values, double[][] table, int column)
    {
        for (var i = 0; i < values.Length; i++)
        {
            table[i][column] = values[i];
        }
    }

    private StageResult[] TwoSample()
    {
        var (moved, exact) = (Table(replicates), Table(replicates));
        Share(replicates, (walker, start, end) =>
        {
            for (var i = start; i < end; i++)
            {
                walker.Draw();
                walker.Step();
                for (var step = 1; step < steps; step++)
                {
                    // Data drawn after the last step would fit any parameter, and so hide a kernel that ignores them.
                    walker.Redraw();
                    walker.Step();
                }

                Store(walker.Values, moved, i);
                walker.Draw();
                Store(walker.Values, exact, i);
            }

            return 0;
        });
        return Each(i =>
        {
            var (distance, p) = ExactPValue.TwoSample(moved[i], exact[i]);
            return new(KolmogorovSmirnov, distance, p, Means(Moments.Of(moved[i]), Moments.Of(exact[i])));
        });
    }

    private StageResult[] Rank()
    {
        var tallies = Share(replicates, (walker, start, end) =>
        {
            var counts = new long[count, steps + 1];
            var (origin, below, ties) = (new double[count], new int[count], new int[count]);
            for (var replicate = start; replicate < end; replicate++)
            {
                Array.Clear(below);
                Array.Clear(ties);
                walker.Draw();
                walker.Values.CopyTo(origin);
                var backwards = walker.Rng.Next(steps + 1);
                Leg(walker, backwards, origin, below, ties);
                walker.Replay();
                if (!walker.Values.SequenceEqual(origin))
                {
                    throw new SamplerFaultException(
                        "an exact draw could not be repeated. It must take all its randomness from the Rng, and return "
                        + "a new state each time.");
                }

                Leg(walker, steps - backwards, origin, below, ties);
                for (var i = 0; i < count; i++)
                {
                    counts[i, below[i] + walker.Rng.Next(ties[i] + 1)]++;
                }
            }

            return counts;
        });
        return Each(i =>
        {
            long[] counts = [.. Enumerable.Range(0, steps + 1).Select(rank => tallies.Sum(tally => tally[i, rank]))];
            var (distance, p) = ExactPValue.UniformRanks(counts);
            var meanRank = counts.Select((times, rank) => (rank + 1.0) * times).Sum() / replicates;
            return new(
                KolmogorovSmirnov, distance, p,
                $"mean rank of the exact draw {Text.Number(meanRank, 4)} against {Text.Number(steps / 2.0 + 1)} for "
                + "uniform ranks");
        });
    }

    private void Leg(KernelWalker<T> walker, int length, double[] origin, int[] below, int[] ties)
    {
        for (var step = 0; step < length; step++)
        {
            // A random choice between two reversible moves is reversible; taking them in turn is not.
            if (model.Redraw is not null && walker.Rng.Next(2) == 0)
            {
                walker.Redraw();
            }
            else
            {
                walker.Step();
            }

            var values = walker.Values;
            for (var i = 0; i < count; i++)
            {
                below[i] += values[i] < origin[i] ? 1 : 0;
                ties[i] += values[i] == origin[i] ? 1 : 0;
            }
        }
    }

    // Each chain starts at an exact draw, so the spread of their means measures the long-run variance with no window to
    // choose.
    private StageResult[] Geweke()
    {
        const int Chains = Streams * GewekeChainsPerStream;
        var length = (long)replicates / Chains * steps;
        var byChain = new Moments[Chains][];
        var direct = new Moments[Chains][];
        Share(Chains, (walker, start, end) =>
        {
            for (var chain = start; chain < end; chain++)
            {
                direct[chain] = Average(walker, length, walker.Draw);
                walker.Draw();
                byChain[chain] = Average(walker, length, () =>
                {
                    walker.Redraw();
                    walker.Step();
                });
            }

            return 0;
        });
        return Each(i =>
            CompareMeans([.. byChain.Select(chain => chain[i])], Moments.Merge([.. direct.Select(draws => draws[i])])));
    }

    private Moments[] Average(KernelWalker<T> walker, long length, Action advance)
    {
        var totals = new Moments[count];
        for (long step = 0; step < length; step++)
        {
            advance();
            var values = walker.Values;
            for (var i = 0; i < count; i++)
            {
                totals[i] += Moments.Of(values[i]);
            }
        }

        return totals;
    }

    // Shares items between a fixed number of streams, so that results do not depend on the number of threads.
    private TResult[] Share<TResult>(long items, Func<KernelWalker<T>, int, int, TResult> work)
    {
        var results = context.Map(context.Replicates($"stage {Text.Count(stage)}", Streams), stream =>
            new KernelWalker<T>(model, stream)
                .Run(walker =>
                    work(walker, (int)(items * stream.Index / Streams), (int)(items * (stream.Index + 1) / Streams))));
        Movement = results.Select(result => result.Movement).Aggregate((a, b) => a + b);
        return [.. results.Select(result => result.Result)];
    }

    private double[][] Table(int columns) => [.. Enumerable.Range(0, count).Select(_ => new double[columns])];

    private StageResult[] Each(Func<int, StageResult> judge) => [.. Enumerable.Range(0, count).Select(judge)];
}

using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>Cuts a few long recorded chains into spaced blocks, and takes the robust mean of those. For two samplers, of their differences.</summary>
internal sealed class BlockPlanner
{
    // The part of each block's rate that is given up to the correlation across a spacer.
    private static readonly double[] CorrelationShares = [0.02, 0.07, 0.2];

    private readonly Arm[] arms;
    private readonly Cutting[] cuttings;

    public BlockPlanner(IReadOnlyList<RecordedInputs> samplers, double alpha)
    {
        arms = [.. samplers.Select(Arm.Of)];
        var wholeChains = samplers.Min(known => known.Chains.Count);
        cuttings = [new(wholeChains, RobustMean.VarianceFor(wholeChains, alpha / 2), new long[arms.Length]), .. SpacedCuttings(alpha)];
    }

    /// <summary>The cutting that needs the least growth of the chains for this claim.</summary>
    public RecordedRoute Route(MeanClaim claim)
    {
        var cutting = cuttings.MinBy(one => Growth(one, claim))!;
        var isSpaced = arms.Any(arm => cutting.PerChain(arm) > 1);
        var bound = $"robust mean of {Text.Count(cutting.Blocks)} {(isSpaced ? "spaced blocks" : "independent chains")}";
        PlanInput[][] inputs = [.. arms.Select((arm, i) => Planner.Inputs(
            [claim], _ => [.. arm.Inputs, cutting.PerChain(arm) > 1 ? arm.SpacerInput(cutting.Spacers[i]) : null], arm.Known.Inputs))];
        return new(bound, Growth(cutting, claim), inputs, samplers => Estimate(cutting, claim.Tolerance, samplers));
    }

    private static Moments[] Blocks(IReadOnlyList<double[]> chains, int perChain, long spacer, Rng coins)
    {
        var blocks = new List<Moments>();
        foreach (var chain in chains)
        {
            var length = (int)((chain.Length - (perChain - 1) * (spacer + SpacedBlocks.Coins)) / perChain);

            // Counted from the end, so that what is left over is the part nearest to the warm-up.
            for (long block = 0, end = chain.Length; block < perChain; block++)
            {
                blocks.Add(Moments.Of(chain.AsSpan((int)(end - length), length)));
                end -= length + spacer + Enumerable.Range(0, SpacedBlocks.Coins).Sum(_ => coins.Next(2));
            }
        }

        return [.. blocks];
    }

    private IEnumerable<Cutting> SpacedCuttings(double alpha)
    {
        for (var variance = 50.0; variance > 1e-4; variance /= 1.25)
        {
            var mean = new RobustMean(variance);
            foreach (var share in CorrelationShares)
            {
                var correlation = share * mean.Rate * Math.Exp(-mean.Rate - mean.MaxInfluence);
                var blocks = Math.Ceiling(Math.Log(2 / alpha) / SpacedBlocks.Rate(mean, correlation));
                yield return new((int)blocks, variance, Array.ConvertAll(arms, arm => arm.Spacer(correlation)));
            }
        }
    }

    /// <summary>How many times longer the chains would have to be.</summary>
    private double Growth(Cutting cutting, MeanClaim claim)
    {
        // Every sampler's blocks are stretched alike, until their variances add up to what the cutting allows.
        var stretch = arms.Sum(arm => Math.Pow(claim.Units(arm.Deviation), 2) * cutting.PerChain(arm) / arm.Known.ShortestChain) / cutting.Variance;
        var growth = 0.0;
        for (var i = 0; i < arms.Length; i++)
        {
            var (arm, perChain) = (arms[i], cutting.PerChain(arms[i]));
            var block = Math.Ceiling(Math.Max(perChain > 1 ? arm.ShortestBlock : 1, stretch * arm.Known.ShortestChain / perChain));
            var chain = perChain * block + (perChain - 1.0) * (cutting.Spacers[i] + (double)SpacedBlocks.Coins);
            growth = Math.Max(growth, Math.Max(chain, arm.ShortestChain) / arm.Known.ShortestChain);
        }

        return growth;
    }

    private Moments Estimate(Cutting cutting, double tolerance, IReadOnlyList<IReadOnlyList<double[]>> samplers)
    {
        Moments[][] blocks = [.. samplers.Select((chains, i) =>
            Blocks(chains, cutting.PerChain(arms[i]), cutting.Spacers[i], new Rng(0, "spacers", i)))];
        return RobustEstimate.Of(new RobustMean(cutting.Variance), tolerance, blocks);
    }

    /// <param name="Blocks">The fewest that the bound needs. Rounding up to a whole number for each chain only adds to them.</param>
    /// <param name="Variance">What each block's average, or each pair's difference, may vary by, in squared tolerances.</param>
    /// <param name="Spacers">By sampler.</param>
    private sealed record Cutting(int Blocks, double Variance, long[] Spacers)
    {
        public int PerChain(Arm arm) => (Blocks - 1) / arm.Known.Chains.Count + 1;
    }

    /// <summary>One sampler's bound on √(n·Var) of a block, and its spacers.</summary>
    private sealed record Arm(RecordedInputs Known, double Deviation, double ShortestBlock, long ShortestChain, PlanInput?[] Inputs)
    {
        private Dependence? DeclaredDependence => Known.Declared.Dependence;

        public static Arm Of(RecordedInputs known)
        {
            var channel = known.Inputs.Channels[0];
            if (channel.RunSpread is { } estimated)
            {
                // An antithetic chain's n·Var exceeds σ² by up to V/n. At this length that is a tenth, which the margin holds.
                var shortest = 10 * Math.Pow(known.Series.Total.Deviation / estimated.Deviation, 2);
                return new(known, estimated.Deviation, Math.Max(shortest, 1), 1, [estimated.Input]);
            }

            // For a pseudo gap and some k, ‖Pʲ‖ ≤ (1 − k·γ_ps)^(⌊j/k⌋/2). These sum to at most 2/γ_ps, so n·Var ≤ 4V/γ_ps at every length.
            var dependence = known.Inputs.Dependence!;
            var factor = 4 / dependence.PseudoGap ?? dependence.VarianceFactor;
            var spread = channel.BestSpread!;
            return new(known, spread.Deviation * Math.Sqrt(factor), 1, known.Inputs.ShortestChain(usesGap: true), [dependence.Input, spread.Input]);
        }

        public long Spacer(double correlation) => LeastSteps.Where(spacer => Correlation(spacer) <= correlation, enough: 1L << 40);

        public PlanInput SpacerInput(long spacer) => DeclaredDependence?.Input
            ?? new("spacer", $"of {Text.Count(spacer)} draws", InputSource.Estimated, "for half the gap that the autocorrelation time implies");

        private double Correlation(long spacer) => DeclaredDependence switch
        {
            { PseudoGap: { } pseudo } => SpacedBlocks.GeneralCorrelation(pseudo, spacer),
            { Gap: { } gap } => SpacedBlocks.ReversibleCorrelation(gap, spacer),
            _ => SpacedBlocks.ReversibleCorrelation(1 / (1 + Known.Time), spacer),
        };
    }
}

namespace McmcAssert.Measuring;

/// <summary>Cuts a few long recorded chains into spaced blocks, and takes the robust mean of those.</summary>
internal sealed class BlockPlanner
{
    // The variances of a block that are tried, in squared tolerances: from thousands of short blocks to a few long
    // ones.
    private const double LargestVariance = 50;
    private const double SmallestVariance = 1e-4;
    private const double VarianceStep = 1.25;

    // The part of each block's rate that is given up to the correlation across a spacer.
    private static readonly double[] CorrelationShares = [0.02, 0.07, 0.2];

    private readonly BlockInputs[] samplers;
    private readonly Cutting[] cuttings;

    public BlockPlanner(IReadOnlyList<RecordedInputs> recorded, double alpha)
    {
        samplers = [.. recorded.Select(BlockInputs.Of)];
        var chains = recorded.Min(known => known.Chains.Count);
        var variance = RobustMean.VarianceFor(chains, AlphaLedger.OfEachEnd(alpha));
        cuttings = [new(chains, variance, new long[samplers.Length]), .. SpacedCuttings(alpha)];
    }

    /// <summary>The cutting that needs the least growth of the chains for this claim.</summary>
    public RecordedRoute Route(MeanClaim claim)
    {
        var cutting = cuttings.MinBy(one => Growth(one, claim))!;
        return new(
            BoundNames.RobustMeanOfBlocks(cutting.Blocks, areSpaced: samplers.Any(one => cutting.PerChain(one) > 1)),
            Growth(cutting, claim),
            [.. samplers.Zip(cutting.Spacers, Inputs)],
            draws => Estimate(cutting, claim.Tolerance, draws));

        PlanInput[] Inputs(BlockInputs sampler, long spacer) => sampler.Known.Inputs.UsedBy(
            [claim], _ => [.. sampler.Inputs, cutting.PerChain(sampler) > 1 ? sampler.SpacerInput(spacer) : null]);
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
        for (var variance = LargestVariance; variance > SmallestVariance; variance /= VarianceStep)
        {
            var mean = new RobustMean(variance);
            foreach (var share in CorrelationShares)
            {
                var correlation = share * mean.Rate * Math.Exp(-mean.Rate - mean.MaxInfluence);
                var blocks = Math.Ceiling(Math.Log(2 / alpha) / SpacedBlocks.Rate(mean, correlation));
                yield return new((int)blocks, variance, Array.ConvertAll(samplers, one => one.Spacer(correlation)));
            }
        }
    }

    /// <summary>How many times longer the chains would have to be.</summary>
    private double Growth(Cutting cutting, MeanClaim claim)
    {
        // Every sampler's blocks are stretched alike, until their variances add up to what the cutting allows.
        var variance = samplers.Sum(one => claim.SquaredUnits(one.Deviation) * cutting.PerChain(one) / one.Length);
        var stretch = variance / cutting.Variance;
        return samplers.Zip(cutting.Spacers, (sampler, spacer) =>
        {
            var perChain = cutting.PerChain(sampler);
            var block = Math.Max(perChain > 1 ? sampler.ShortestBlock : 1, stretch * sampler.Length / perChain);
            var chain = perChain * Math.Ceiling(block) + (perChain - 1.0) * (spacer + (double)SpacedBlocks.Coins);
            return Math.Max(chain, sampler.ShortestChain) / sampler.Length;
        }).Max();
    }

    private Moments Estimate(Cutting cutting, double tolerance, IReadOnlyList<IReadOnlyList<double[]>> draws)
    {
        Moments[][] blocks = [.. draws.Select((chains, i) =>
            Blocks(chains, cutting.PerChain(samplers[i]), cutting.Spacers[i], new Rng(0, "spacers", i)))];
        return RobustEstimate.Of(new RobustMean(cutting.Variance), tolerance, blocks);
    }

    /// <param name="Blocks">The fewest that the bound needs. A whole number for each chain only adds to them.</param>
    /// <param name="Variance">What each block's average, or each pair's difference, may vary by.</param>
    /// <param name="Spacers">By sampler.</param>
    private sealed record Cutting(int Blocks, double Variance, long[] Spacers)
    {
        public int PerChain(BlockInputs sampler) => (Blocks - 1) / sampler.Known.Chains.Count + 1;
    }

    /// <summary>One sampler's bound on √(n·Var) of a block, and its spacers.</summary>
    private sealed record BlockInputs(
        RecordedInputs Known, double Deviation, double ShortestBlock, long ShortestChain, PlanInput?[] Inputs)
    {
        // An antithetic chain's n·Var exceeds σ² by up to V/n. At this multiple of V/σ², the margin holds that.
        private const double AntitheticLength = 10;

        // Longer than any file.
        private const long LongestSpacer = 1L << 40;

        public int Length => Known.ShortestChain;

        public static BlockInputs Of(RecordedInputs known)
        {
            var channel = known.Inputs.Channels[0];
            if (channel.RunSpread is { } estimated)
            {
                var shortest = AntitheticLength * Math.Pow(known.Series.Total.Deviation / estimated.Deviation, 2);
                return new(known, estimated.Deviation, Math.Max(shortest, 1), 1, [estimated.Input]);
            }

            // For some k, ‖Pʲ‖ ≤ (1 − k·γ_ps)^(⌊j/k⌋/2). These sum to at most 2/γ_ps, so n·Var ≤ 4V/γ_ps at every
            // length.
            var (dependence, spread) = (known.Inputs.Dependence!, channel.BestSpread!);
            var deviation = spread.Deviation * Math.Sqrt(4 / dependence.PseudoGap ?? dependence.VarianceFactor);
            return new(
                known, deviation, 1, known.Inputs.ShortestChain(usesGap: true), [dependence.Input, spread.Input]);
        }

        public long Spacer(double correlation) =>
            LeastSteps.Where(spacer => Correlation(spacer) <= correlation, enough: LongestSpacer);

        public PlanInput SpacerInput(long spacer) => Known.Declared.Dependence?.Input ?? PlanInputs.Spacer(spacer);

        private double Correlation(long spacer) => Known.Declared.Dependence switch
        {
            { PseudoGap: { } pseudo } => SpacedBlocks.GeneralCorrelation(pseudo, spacer),
            { Gap: { } gap } => SpacedBlocks.ReversibleCorrelation(gap, spacer),
            _ => SpacedBlocks.ReversibleCorrelation(1 / (1 + Known.Time), spacer),
        };
    }
}

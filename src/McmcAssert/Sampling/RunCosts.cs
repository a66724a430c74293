namespace McmcAssert.Sampling;

/// <summary>What it costs to run one chain of a sampler, and how long it may be.</summary>
/// <param name="WarmUp">Steps before a chain's first draw.</param>
/// <param name="StartCost">What else a start is worth in steps.</param>
/// <param name="LongestChain">The most draws that one chain should give.</param>
internal sealed record RunCosts(
    int StepsPerDraw = 1, int WarmUp = 0, int StartCost = 0, long LongestChain = long.MaxValue)
{
    /// <summary>The most draws that a chain makes before their steps are counted.</summary>
    public long DrawsPerCount { get; init; } = DrawStream.LongestBlock;

    /// <summary>The cost of a start, in draws.</summary>
    public double StartInDraws => ((double)WarmUp + StartCost) / StepsPerDraw;

    /// <summary>The steps that one chain takes to give this many draws.</summary>
    public double Steps(double draws) => draws * StepsPerDraw + WarmUp;

    /// <summary>What the planner minimises: steps, and the cost of the start.</summary>
    public double Work(double draws) => Steps(draws) + StartCost;

    /// <summary>The draws after a burn-in that each of some chains can give, if they share a number of steps.</summary>
    public double DrawsWithin(double steps, int chains, long burnIn) => (steps / chains - Steps(burnIn)) / StepsPerDraw;
}

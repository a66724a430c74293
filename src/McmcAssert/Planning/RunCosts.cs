using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>What it costs to run one chain of a sampler, and how long it may be.</summary>
/// <param name="WarmUp">Steps before a chain's first draw.</param>
/// <param name="StartCost">What else a start is worth in steps.</param>
/// <param name="LongestChain">The most draws that one chain should give.</param>
internal sealed record RunCosts(int StepsPerDraw = 1, int WarmUp = 0, int StartCost = 0, long LongestChain = long.MaxValue)
{
    // A whole run may come back as one array. These keep it to about 70 MB.
    private const int MostNumbersInARun = 1 << 23;
    private const int MostDrawsInARun = 1 << 20;
    private const int AssumedStateSize = 32;

    /// <summary>The cost of a start, in draws.</summary>
    public double StartInDraws => ((double)WarmUp + StartCost) / StepsPerDraw;

    /// <param name="stateSize">The numbers in a state, if a pilot has seen one.</param>
    public static RunCosts Of(DrawSource source, int? stateSize = null)
    {
        if (source.Facts.Runs is not { } runs)
        {
            return new(source.StepsPerDraw);
        }

        var fitsMemory = Math.Min(MostDrawsInARun, MostNumbersInARun / Math.Max(1, stateSize ?? AssumedStateSize));
        return new(source.StepsPerDraw, runs.WarmUp, runs.StartCost, Math.Max(1, (runs.MaxDraws ?? fitsMemory) / source.StepsPerDraw));
    }

    public double Steps(double draws) => draws * StepsPerDraw + WarmUp;

    /// <summary>What the planner minimises: steps, and the cost of the start.</summary>
    public double Work(double draws) => Steps(draws) + StartCost;
}

namespace McmcAssert.Tool.Report;

/// <summary>The place of one draw in a run.</summary>
internal readonly record struct DrawPlace(int Chain, int Draw)
{
    public double In(RecordedDraws variable) => variable.Values[Chain][Draw];

    /// <summary>At most so many of the variable's draws, evenly spaced through all its chains.</summary>
    public static DrawPlace[] Spread(RecordedDraws variable, int most)
    {
        var stride = (int)((variable.Count - 1) / most + 1);
        return
        [
            .. variable.Values.SelectMany((chain, c) =>
                Enumerable.Range(0, (chain.Length - 1) / stride + 1).Select(i => new DrawPlace(c, i * stride))),
        ];
    }
}

/// <summary>Which transitions of a run diverged, and in which variables they cluster.</summary>
internal sealed class Divergences
{
    /// <summary>More would hide the draws beneath them.</summary>
    public const int MostMarked = 400;

    // These give each variable's distribution function to about a hundredth.
    private const int DrawsCompared = 4000;

    private readonly int[] lengths;

    public Divergences(DrawSet draws)
    {
        // A sampler of several steps has a flag for each, and the transition diverged if any did.
        var flags = draws.DivergenceFlags;
        lengths = flags is [var first, ..] ? [.. first.Select(chain => chain.Length)] : [];
        var all = lengths.SelectMany((length, c) => Enumerable.Range(0, length)
            .Where(draw => flags.Any(flag => flag[c].ElementAtOrDefault(draw) > 0))
            .Select(draw => new DrawPlace(c, draw)))
            .ToList();
        Count = all.Count;
        Marked = [.. all.Where((_, i) => i % ((Count - 1) / MostMarked + 1) == 0)];
    }

    public int Count { get; }

    /// <summary>All of them, or an even selection.</summary>
    public IReadOnlyList<DrawPlace> Marked { get; }

    /// <summary>Whether each draw of the variable has its flag. One that was thinned apart cannot be marked.</summary>
    public bool Fit(RecordedDraws variable) => variable.Values.Select(chain => chain.Length).SequenceEqual(lengths);

    /// <summary>
    /// Kuiper's distance between the variable's divergent draws and all its draws, from 0 to 1. Unlike Kolmogorov's, it
    /// is as large for a cluster in the middle as for one in a tail.
    /// </summary>
    public double Clustering(RecordedDraws variable)
    {
        var (all, divergent) = (Sorted(variable, DrawPlace.Spread(variable, DrawsCompared)), Sorted(variable, Marked));
        var above = divergent.Max(value => ShareAtMost(divergent, value) - ShareAtMost(all, value));
        var below = divergent.Max(value => ShareBelow(all, value) - ShareBelow(divergent, value));
        return above + below;
    }

    /// <summary>Where the middle half of the divergent draws lies, as shares of all the variable's draws.</summary>
    public (double From, double To) MiddleHalf(RecordedDraws variable)
    {
        var (all, divergent) = (Sorted(variable, DrawPlace.Spread(variable, DrawsCompared)), Sorted(variable, Marked));
        var quarter = divergent.Length / 4;
        return (ShareBelow(all, divergent[quarter]), ShareAtMost(all, divergent[^(quarter + 1)]));
    }

    private static double[] Sorted(RecordedDraws variable, IEnumerable<DrawPlace> places) =>
        [.. places.Select(place => place.In(variable)).Order()];

    private static double ShareBelow(double[] sorted, double value) =>
        (double)SortedValues.CountBelow(sorted, value) / sorted.Length;

    private static double ShareAtMost(double[] sorted, double value) =>
        (double)SortedValues.CountAtMost(sorted, value) / sorted.Length;
}

using static System.FormattableString;

namespace McmcAssert.ReferenceModels;

/// <summary>The draws of one run, counted singly even in an ensemble.</summary>
/// <param name="Kept">Those that are averaged, after <paramref name="Dropped"/> others.</param>
internal readonly record struct RunShape(long Kept, long Dropped = 0, int Walkers = 1)
{
    public static RunShape Of(Chain<double[]> chain) =>
        new(chain.RunLength!.Value.Draws, chain.RunLength.Value.BurnIn, chain.Walkers);
}

/// <summary>Follows the draws of one run: whether they are possible, how far they travel, and their averages.</summary>
internal sealed class RunWatcher(TestTarget target, RunShape shape)
{
    private readonly double[]?[] firstStates = new double[shape.Walkers][];
    private readonly double[] lastState = new double[target.Dimension];
    private readonly double[] lastValues = new double[target.Statistics.Count];
    private readonly double[] sums = new double[target.Statistics.Count];
    private long seen;

    public bool IsComplete => seen == shape.Dropped + shape.Kept;

    /// <summary>For each coordinate, the furthest that any walker got from its first draw.</summary>
    public double[] Travel { get; } = new double[target.Dimension];

    /// <summary>
    /// For each statistic, the squared error of the run's average, as a share of the statistic's variance.
    /// </summary>
    public double[] SquaredErrors =>
    [
        .. target.Statistics.Select(
            (statistic, i) => Math.Pow((sums[i] / shape.Kept - statistic.Mean) / statistic.StandardDeviation, 2)),
    ];

    /// <exception cref="InvalidOperationException">No correct sampler could have made this draw.</exception>
    public void See(double[] state)
    {
        var index = seen++;
        if (index < shape.Dropped)
        {
            return;
        }

        // Most steps of a random walk are rejections, which need no second look.
        var isRepeat = index > shape.Dropped && shape.Walkers == 1 && lastState.AsSpan().SequenceEqual(state);
        if (!isRepeat)
        {
            RequirePossible(state);
            Visit(state, firstStates[index % shape.Walkers] ??= [.. state]);
        }

        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += lastValues[i];
        }
    }

    private void Visit(double[] state, double[] first)
    {
        state.CopyTo(lastState, 0);
        for (var i = 0; i < state.Length; i++)
        {
            Travel[i] = Math.Max(Travel[i], Math.Abs(state[i] - first[i]));
        }

        for (var i = 0; i < lastValues.Length; i++)
        {
            lastValues[i] = target.Statistics[i].Evaluate(state);
        }
    }

    private void RequirePossible(double[]? state)
    {
        if (state?.Length != target.Dimension)
        {
            var got = state is null ? "is null" : $"has {state.Length} coordinates";
            throw new InvalidOperationException($"A draw {got}, but the target has {target.Dimension}.");
        }

        if (!Array.TrueForAll(state, double.IsFinite) || !(target.LogDensity(state) > double.NegativeInfinity))
        {
            const int Shown = 5;
            var numbers = string.Join(", ", state.Take(Shown).Select(value => Invariant($"{value:G6}")));
            throw new InvalidOperationException(
                $"The draw [{numbers}{(state.Length > Shown ? ", …" : "")}] is outside the target's support.");
        }
    }
}

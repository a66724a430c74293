namespace McmcAssert.Checks.Moves;

/// <summary>
/// Gives most batches to the ways of choosing starts that have yielded most for their cost. It looks only at earlier
/// waves, so it changes the power and never the error rates.
/// </summary>
internal sealed class SourceSchedule(IReadOnlyList<TossSource> sources, int features)
{
    /// <summary>A move usually calls the density a few times itself, and the user's budget is in steps.</summary>
    private const double CallsPerStep = 8;

    /// <summary>A source that is four fifths as good as the best gets a quarter of its share.</summary>
    private const double Greed = 6;

    /// <summary>
    /// One batch in so many goes to each source in turn, since a poor source may be the one that sees a fault.
    /// </summary>
    private const int BatchesPerExploration = 12;

    private readonly double[][] information = [.. sources.Select(_ => new double[features])];
    private readonly double[] cost = new double[sources.Count];
    private readonly double[] owed = new double[sources.Count];
    private int nextInTurn;
    private long batchesGiven;

    public void Record(int source, int attempts, int steps, double[] gained)
    {
        cost[source] += steps + attempts * sources[source].Candidates / CallsPerStep;
        for (var feature = 0; feature < features; feature++)
        {
            information[source][feature] += gained[feature];
        }
    }

    public double[] PerCost(IEnumerable<double> gains) =>
        [.. gains.Zip(cost, (gain, paid) => paid > 0 ? gain / paid : 0)];

    /// <param name="valueOf">The value of some information about each feature.</param>
    public int[] Choose(int batches, Func<double[], double> valueOf) =>
        Choose(batches, PerCost(information.Select(valueOf)));

    /// <summary>The source of each batch of a wave.</summary>
    public int[] Choose(int batches, double[] worth)
    {
        var best = worth.Max();
        var chosen = new int[batches];
        for (var batch = 0; batch < batches; batch++)
        {
            var explores = ++batchesGiven % BatchesPerExploration == 0 || !(best > 0) || nextInTurn < sources.Count;
            chosen[batch] = explores ? nextInTurn++ % sources.Count : MostOwed(worth, best);
        }

        return chosen;
    }

    /// <summary>Shares batches out in proportion, without drawing lots.</summary>
    private int MostOwed(double[] worth, double best)
    {
        var shares = Array.ConvertAll(worth, value => Math.Pow(value / best, Greed));
        var total = shares.Sum();
        for (var source = 0; source < owed.Length; source++)
        {
            owed[source] += shares[source] / total;
        }

        var most = Array.IndexOf(owed, owed.Max());
        owed[most]--;
        return most;
    }
}

using MathNet.Numerics.Statistics;

namespace McmcAssert.ReferenceModels;

/// <summary>Collects what the runs on one target show besides their law. Runs may go on in parallel.</summary>
/// <param name="target">A copy that does not count its calls, since the log makes some itself.</param>
/// <param name="calls">
/// Counts the sampler's calls. Those before the log was made, in setting it up, are left out.
/// </param>
internal sealed class RunLog(TestTarget target, CallCounter calls, RunShape shape)
{
    /// <summary>With fewer effective draws in a run, its ends hide over a tenth of the autocorrelation time.</summary>
    private const double FewestEffectiveDraws = 5;

    /// <summary>
    /// The error of a rarer event comes from the few runs that stick in a tail. Its cost was up to 20% uncertain, which
    /// would make baselines flaky.
    /// </summary>
    private const double RarestEvent = 0.1;

    private readonly (long Density, long Gradient, long Draws) before = calls.Total;
    private readonly List<(double[] SquaredErrors, long Calls)> runs = [];
    private readonly double[] travel = new double[target.Dimension];
    private int started;

    /// <summary>For each coordinate, the furthest that it moved within any run, in units of its scale.</summary>
    public double[] Travel => [.. travel.Select((distance, i) => distance / target.Scale[i])];

    public bool DrewStarts => calls.Total.Draws > before.Draws;

    /// <summary>Call it on the thread of a run, before the run begins. Give each draw to the result.</summary>
    public Action<double[]> StartRun()
    {
        Interlocked.Increment(ref started);
        var (watcher, tally) = (new RunWatcher(target, shape), calls.Mine);
        var callsBefore = tally.Density + tally.Gradient;
        return state =>
        {
            watcher.See(state);
            if (watcher.IsComplete)
            {
                Add(watcher, tally.Density + tally.Gradient - callsBefore);
            }
        };
    }

    /// <summary>
    /// The cost of an effective draw of the statistic that mixes worst, or null if the runs are too few. A run's
    /// average has the mean squared error of that many independent draws, and the exact mean makes that error
    /// observable.
    /// </summary>
    public SamplingCost? Cost()
    {
        if (runs.Count < 2)
        {
            return null;
        }

        // Runs end in any order. Sorting fixes the order of the sums, and so their last digits.
        var sorted = runs.OrderBy(run => run.SquaredErrors[0]).ThenBy(run => run.Calls).ToList();
        var (runsPerEffectiveDraw, worst) = CommonStatistics()
            .Select(i => (sorted.Average(run => run.SquaredErrors[i]), i))
            .Max();
        if (runsPerEffectiveDraw == 0)
        {
            return null;
        }

        // The delta method for a product of two means. Calls that a sampler hands to other threads add no error here.
        var meanCalls = Math.Max(1, sorted.Average(run => run.Calls));
        var influences = sorted.Select(run => run.SquaredErrors[worst] / runsPerEffectiveDraw + run.Calls / meanCalls);
        var total = calls.Total;
        return new()
        {
            DensityCalls = runsPerEffectiveDraw * (total.Density - before.Density) / started,
            GradientCalls = runsPerEffectiveDraw * (total.Gradient - before.Gradient) / started,
            Draws = runsPerEffectiveDraw * shape.Kept,
            RelativeError = influences.StandardDeviation() / Math.Sqrt(runs.Count),
            RunsAreTooShort = runsPerEffectiveDraw > 1 / FewestEffectiveDraws,
            Runs = runs.Count,
            RunLength = shape.Kept,
        };
    }

    /// <summary>The indices of the statistics that are not rare events, or of all if they all are.</summary>
    private List<int> CommonStatistics()
    {
        var all = Enumerable.Range(0, target.Statistics.Count).ToList();
        var common = all.FindAll(i => target.Statistics[i].Mean is >= RarestEvent and <= 1 - RarestEvent);
        return common.Count > 0 ? common : all;
    }

    private void Add(RunWatcher watcher, long callsOfRun)
    {
        var errors = watcher.SquaredErrors;
        lock (runs)
        {
            runs.Add((errors, callsOfRun));
            for (var i = 0; i < travel.Length; i++)
            {
                travel[i] = Math.Max(travel[i], watcher.Travel[i]);
            }
        }
    }
}

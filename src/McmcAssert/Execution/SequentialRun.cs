namespace McmcAssert.Execution;

/// <summary>
/// Draws independent replicates in waves, until some sequential tests are all decided or a cap is reached.
/// </summary>
/// <remarks>
/// The tests are looked at after whole waves, so that the outcome does not depend on the number of threads.
/// </remarks>
/// <param name="phase">Names the random streams, and the phase in reports of progress.</param>
internal sealed class SequentialRun(RunContext context, string phase, IReadOnlyList<SequentialTest> tests)
{
    /// <summary>The replicates between two looks.</summary>
    public required int WaveSize { get; init; }

    /// <summary>The most replicates.</summary>
    public int Cap { get; init; } = int.MaxValue;

    /// <summary>False to go on to the cap whatever the tests say.</summary>
    public bool StopsEarly { get; init; } = true;

    /// <summary>The replicates that have been recorded. It stays valid if the time limit ends a wave.</summary>
    public int Count { get; private set; }

    public bool IsRefuted => tests.Any(test => test.EarlyOutcome == Outcome.Failed);

    public bool IsDecided => tests.All(test => test.EarlyOutcome != Outcome.Inconclusive);

    /// <summary>Runs the waves. The caller may end the run by throwing from <paramref name="record"/>.</summary>
    /// <param name="draw">Makes one replicate. It is called from several threads.</param>
    /// <param name="record">
    /// Adds a wave's replicates to the tests, given them in order and the time that they took.
    /// </param>
    /// <exception cref="TimeLimitException">
    /// The time limit came first. The tests then hold every whole wave.
    /// </exception>
    public void Run<T>(Func<Replicate, T> draw, Action<T[], TimeSpan> record)
    {
        long end = Cap;
        while (Count < end && !(StopsEarly && IsDecided))
        {
            var started = context.Elapsed;
            var wave = NextWave((int)Math.Min(WaveSize, end - Count), draw);
            record(wave, context.Elapsed - started);
            if (StopsEarly && IsRefuted)
            {
                // The first refuted test is seldom the whole story, so the others get as many replicates again to be
                // decided.
                end = Math.Min(end, 2L * Count);
            }
        }
    }

    /// <summary>Draws one wave, for a caller that takes turns between several runs.</summary>
    public T[] NextWave<T>(int size, Func<Replicate, T> draw)
    {
        var wave = context.Map(context.Replicates(phase, size, first: Count), draw);
        Count += wave.Length;
        return wave;
    }
}

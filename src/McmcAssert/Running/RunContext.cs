using System.Runtime.ExceptionServices;

namespace McmcAssert.Running;

/// <summary>The seed, budget and threads of one check. Results never depend on the number of threads.</summary>
internal sealed class RunContext(long seed, long maxSteps, int threads, IProgress<McmcProgress>? progress, CancellationToken cancellation)
{
    private const long StepsPerReport = 1 << 18;

    private readonly Lock reporting = new();
    private long steps;

    public long Seed { get; } = seed;

    public long MaxSteps { get; } = maxSteps;

    public long Steps => Interlocked.Read(ref steps);

    public long Remaining => MaxSteps - Steps;

    public long? PlannedSteps { get; set; }

    /// <summary>Streams for <paramref name="count"/> chains. Each phase name has streams of its own.</summary>
    public Replicate[] Replicates(string phase, int count, int first = 0) =>
        [.. Enumerable.Range(first, count).Select(index => new Replicate(this, phase, index))];

    /// <summary>
    /// Runs <paramref name="work"/> on each replicate in parallel and returns the results in order.
    /// If several fail, the first in order is reported, as it would be on one thread.
    /// </summary>
    public TResult[] Map<TResult>(IReadOnlyList<Replicate> replicates, Func<Replicate, TResult> work)
    {
        cancellation.ThrowIfCancellationRequested();
        var results = new TResult[replicates.Count];
        var errors = new Exception?[replicates.Count];
        var stepsBefore = replicates.Select(replicate => replicate.Steps).ToArray();
        var next = -1;
        var stopped = false;

        // The caller works too, and helpers get threads of their own: a test runner often has the pool tied up.
        var helpers = Enumerable.Range(0, Math.Max(0, Math.Min(threads, replicates.Count) - 1))
            .Select(_ => new Thread(Drain, maxStackSize: 8 << 20) { IsBackground = true, Name = "McmcAssert" })
            .ToList();
        helpers.ForEach(helper => helper.Start());
        Drain();
        helpers.ForEach(helper => helper.Join());

        cancellation.ThrowIfCancellationRequested();
        var failed = Array.FindIndex(errors, error => error is not null);
        if (failed >= 0)
        {
            // How far the abandoned chains got depends on timing, so their steps would spoil a replay.
            steps -= Enumerable.Range(failed + 1, replicates.Count - failed - 1).Sum(i => replicates[i].Steps - stepsBefore[i]);
            ExceptionDispatchInfo.Throw(AsFault(errors[failed]!, replicates[failed]));
        }

        return results;

        void Drain()
        {
            while (!Volatile.Read(ref stopped) && Interlocked.Increment(ref next) is var i && i < replicates.Count)
            {
                try
                {
                    results[i] = work(replicates[i]);
                }
                catch (Exception error)
                {
                    errors[i] = error;
                    Volatile.Write(ref stopped, true);
                    for (var later = i + 1; later < replicates.Count; later++)
                    {
                        replicates[later].Abandon();
                    }
                }
            }
        }
    }

    public void Advance(string phase, long count)
    {
        var total = Interlocked.Add(ref steps, count);
        if (progress is not null && (total == count || total == PlannedSteps || total / StepsPerReport != (total - count) / StepsPerReport))
        {
            lock (reporting)
            {
                progress.Report(new McmcProgress(phase, Steps, PlannedSteps));
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }

    private static Exception AsFault(Exception error, Replicate replicate) =>
        error is SamplerFaultException or UndecidableException
            ? error
            : new SamplerFaultException($"the sampler threw {error.GetType().Name} in {replicate}: {error.Message}", error);
}

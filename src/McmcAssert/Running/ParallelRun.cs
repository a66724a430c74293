using System.Runtime.ExceptionServices;

namespace McmcAssert.Running;

/// <summary>Shares replicates between threads, and stops them at the first fault or at the time limit.</summary>
internal sealed class ParallelRun<TResult>(
    RunContext context, IReadOnlyList<Replicate> replicates, Func<Replicate, TResult> work)
{
    // As much as a process's main thread has, for samplers that recurse deeply.
    private const int StackBytes = 8 << 20;

    /// <summary>How long a sampler that is deep in one call gets to return, before the check ends without it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    // The clock is read this often, which is finer than any limit that a user sets.
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);

    private readonly TResult[] results = new TResult[replicates.Count];
    private readonly Exception?[] errors = new Exception?[replicates.Count];
    private readonly long[] stepsBefore = [.. replicates.Select(replicate => replicate.Steps)];
    private int next = -1;
    private volatile bool stopped;
    private bool isHung;

    public TResult[] Run()
    {
        var canBeStopped = context.TimeLimit is not null || context.Cancellation.CanBeCanceled;
        var inTime = canBeStopped ? RunUnderWatch() : RunToTheEnd();
        context.Cancellation.ThrowIfCancellationRequested();

        var failed = Array.FindIndex(errors, error => error is not null);
        if (failed >= 0)
        {
            // How far the abandoned chains got depends on timing, so their steps would spoil a replay.
            context.Uncount(replicates.Select((chain, i) => chain.Steps - stepsBefore[i]).Skip(failed + 1).Sum());
            ExceptionDispatchInfo.Throw(errors[failed]!);
        }

        return inTime ? results : throw context.OutOfTimeIn(replicates[0].Phase, isHung);
    }

    private static bool JoinWithin(List<Thread> threads, Func<TimeSpan> left) => threads.TrueForAll(
        thread => thread.Join((int)Math.Clamp(Math.Ceiling(left().TotalMilliseconds), 0, int.MaxValue)));

    private bool RunToTheEnd()
    {
        var helpers = Start(Math.Min(context.Threads, replicates.Count) - 1);
        Drain();
        helpers.ForEach(helper => helper.Join());
        return true;
    }

    // The caller only watches the clock and the token, so that a step that never returns cannot hold it back.
    private bool RunUnderWatch()
    {
        var workers = Start(Math.Min(context.Threads, replicates.Count));
        while (!context.IsOutOfTime && !context.Cancellation.IsCancellationRequested)
        {
            if (JoinWithin(workers, () => Glance))
            {
                return true;
            }
        }

        AbandonFrom(0);
        var lastMoment = context.Elapsed + Grace;
        var willReturn = replicates.Any(replicate => replicate.StopsWhenAsked);
        isHung = !JoinWithin(workers, () => willReturn ? TimeSpan.MaxValue : lastMoment - context.Elapsed);
        return false;
    }

    // Threads of our own, because a test runner often has the pool tied up.
    private List<Thread> Start(int count)
    {
        var threads = Enumerable.Range(0, Math.Max(0, count))
            .Select(_ => new Thread(Drain, StackBytes) { IsBackground = true, Name = "McmcAssert" })
            .ToList();
        threads.ForEach(thread => thread.Start());
        return threads;
    }

    private void Drain()
    {
        while (!stopped && Interlocked.Increment(ref next) is var i && i < replicates.Count)
        {
            try
            {
                results[i] = work(replicates[i]);
            }
            catch (OperationCanceledException) when (replicates[i].IsAbandoned)
            {
                return;
            }
            catch (Exception error)
            {
                errors[i] = error;
                AbandonFrom(i + 1);
            }
        }
    }

    private void AbandonFrom(int first)
    {
        stopped = true;
        for (var i = first; i < replicates.Count; i++)
        {
            replicates[i].Abandon();
        }
    }
}

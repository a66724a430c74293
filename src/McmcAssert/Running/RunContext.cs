using System.Diagnostics;

namespace McmcAssert.Running;

/// <summary>The seed, budget, clock and threads of one check. Results never depend on the number of threads.</summary>
internal sealed class RunContext(
    long seed, long maxSteps, int threads, IProgress<McmcProgress>? progress, TimeSpan? timeLimit,
    CancellationToken cancellation)
    : IDisposable
{
    // Often enough for a progress bar to move, and too seldom to slow a fast sampler.
    private const long StepsPerReport = 1 << 18;
    private const long MillisecondsPerReport = 250;

    private readonly Lock reporting = new();
    private readonly List<IDisposable> owned = [];
    private readonly long started = Stopwatch.GetTimestamp();
    private long steps;
    private long lastReport;
    private int serials;
    private long startCosts;

    public long Seed { get; } = seed;

    public long MaxSteps { get; } = maxSteps;

    public int Threads { get; } = threads;

    public CancellationToken Cancellation { get; } = cancellation;

    public TimeSpan? TimeLimit { get; } = timeLimit;

    /// <inheritdoc cref="McmcOptions.TimeSpent"/>
    public TimeSpan TimeSpent { get; init; }

    public TimeSpan Elapsed => TimeSpent + Stopwatch.GetElapsedTime(started);

    public TimeSpan? TimeLeft => TimeLimit - Elapsed;

    public long Steps => Interlocked.Read(ref steps);

    public long Remaining => MaxSteps - Steps;

    /// <summary>The steps so far, and what the starts of whole runs were worth in steps.</summary>
    public double Work => (double)Steps + Interlocked.Read(ref startCosts);

    /// <summary>Set during a run that should be given up once it clearly cannot end within the time limit.</summary>
    public Func<bool>? IsHopeless { get; set; }

    public bool IsOutOfTime => TimeLeft <= TimeSpan.Zero || (TimeLimit is not null && IsHopeless?.Invoke() == true);

    public long? PlannedSteps { get; private set; }

    /// <summary>The samplers and paused chains that the check has opened so far.</summary>
    public IDisposable[] Owned
    {
        get
        {
            lock (owned)
            {
                return [.. owned];
            }
        }
    }

    /// <summary>Has something disposed of when the check ends, once however often it is given.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        lock (owned)
        {
            if (!owned.Contains(resource))
            {
                owned.Add(resource);
            }
        }

        return resource;
    }

    /// <summary>Makes room for a plan in the budget.</summary>
    /// <param name="stepsAhead">The most steps that are still to be taken.</param>
    /// <param name="advise">Called only on refusal.</param>
    /// <exception cref="UndecidableException">The plan is over budget.</exception>
    public void Admit(Plan plan, double stepsAhead, Func<Advice?> advise)
    {
        if (stepsAhead > Remaining || plan.TotalSteps == long.MaxValue)
        {
            var needed = long.CreateSaturating((Int128)Steps - plan.PilotSteps + plan.TotalSteps);
            throw new UndecidableException(new PlanOverBudget(needed, MaxSteps, advise()));
        }

        Expect(stepsAhead);
    }

    /// <summary>Tells reports of progress how many steps are still to come.</summary>
    public void Expect(double stepsAhead) => PlannedSteps = Steps + (long)stepsAhead;

    /// <summary>Streams for <paramref name="count"/> chains. Each phase name has streams of its own.</summary>
    public Replicate[] Replicates(string phase, int count, int first = 0) =>
        [.. Enumerable.Range(first, count).Select(index => new Replicate(this, phase, index, ++serials))];

    /// <summary>
    /// Runs <paramref name="work"/> on each replicate in parallel and returns the results in order.
    /// If several fail, the first in order is reported, as it would be on one thread.
    /// </summary>
    /// <exception cref="TimeLimitException">The time limit came first.</exception>
    public TResult[] Map<TResult>(IReadOnlyList<Replicate> replicates, Func<Replicate, TResult> work)
    {
        ThrowIfStopped(replicates.Count > 0 ? replicates[0].Phase : "run");
        return new ParallelRun<TResult>(this, replicates, work).Run();
    }

    /// <summary>Does work that calls the user's code but takes no steps, and ends without it if it must.</summary>
    /// <exception cref="TimeLimitException">The time limit came first.</exception>
    public TResult Watch<TResult>(string phase, Func<TResult> work) =>
        Map([new Replicate(this, phase, index: 0, serial: 0)], _ => work())[0];

    /// <summary>For long work outside <see cref="Map"/>.</summary>
    public void ThrowIfStopped(string phase)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (IsOutOfTime)
        {
            throw OutOfTimeIn(phase);
        }
    }

    public TimeLimitException OutOfTimeIn(string phase, bool isHung = false) =>
        new(new(phase, TimeLimit!.Value, Steps, isHung));

    public void Advance(string phase, long count)
    {
        var total = Interlocked.Add(ref steps, count);
        if (progress is not null && IsReportDue(total, count))
        {
            lock (reporting)
            {
                lastReport = Environment.TickCount64;
                progress.Report(new McmcProgress(phase, Steps, PlannedSteps));
            }
        }

        Cancellation.ThrowIfCancellationRequested();
    }

    public void AddStartCost(long cost) => Interlocked.Add(ref startCosts, cost);

    public void Uncount(long count) => Interlocked.Add(ref steps, -count);

    /// <summary>In reverse order, so that chains end before the samplers that they came from.</summary>
    public void Dispose() => Array.ForEach([.. Enumerable.Reverse(Owned)], resource => resource.Dispose());

    private bool IsReportDue(long total, long count) =>
        total == PlannedSteps
        || total / StepsPerReport != (total - count) / StepsPerReport
        || Environment.TickCount64 - lastReport > MillisecondsPerReport;
}

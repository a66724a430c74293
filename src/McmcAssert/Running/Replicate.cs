namespace McmcAssert.Running;

/// <summary>One of the independent chains of a phase: its random stream and its step count.</summary>
/// <param name="serial">Differs from that of every other replicate of the check.</param>
internal sealed class Replicate(RunContext context, string phase, int index, int serial)
{
    private readonly Lock abandoning = new();
    private volatile bool abandoned;
    private Action? onAbandon;
    private (int Draws, WholeRuns Runs)? wholeRun;

    public RunContext Context { get; } = context;

    public string Phase { get; } = phase;

    public int Index { get; } = index;

    public Rng Rng { get; } = new(context.Seed, phase, index);

    /// <summary>For statistics that are random. The sampler does not use it.</summary>
    public Rng StatisticsRng => field ??= new(Context.Seed, $"statistics of {Phase}", Index);

    /// <summary>The seed for a sampler that takes a number in place of <see cref="Rng"/>.</summary>
    public int Seed => RunSeeds.Of(Context.Seed, serial);

    /// <summary>
    /// Whether the sampler took its randomness from here. A whole run cannot be seen to use its seed.
    /// </summary>
    public bool HasDrawn => wholeRun is not null || !Rng.HasStateOf(new(Context.Seed, Phase, Index));

    public long Steps { get; private set; }

    /// <summary>Set once nobody wants this chain's draws any more.</summary>
    public bool IsAbandoned => abandoned;

    public bool StopsWhenAsked => wholeRun is { Runs.StopsWhenAsked: true };

    public ChainId Id => wholeRun is var (draws, runs)
        ? new(Phase, Index, Seed, runs.Describe?.Invoke(Seed, draws))
        : new(Phase, Index);

    /// <summary>Makes this replicate one call of a sampler, and counts that sampler's own warm-up.</summary>
    public void BeginWholeRun(int draws, WholeRuns runs)
    {
        wholeRun = (draws, runs);
        runs.OnPlanned?.Invoke(Seed, Phase, Index);
        Context.AddStartCost(runs.StartCost);
        Count(runs.WarmUp);
    }

    /// <summary>
    /// Counts finished steps, and stops here if the run was cancelled. Call it every thousand steps or so.
    /// </summary>
    public void Count(long steps)
    {
        Steps += steps;
        Context.Advance(Phase, steps);
        if (abandoned)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>The place of a step past those that were counted.</summary>
    public AtStep Locate(long stepsAhead) => new(Id, Steps - (wholeRun?.Runs.WarmUp ?? 0) + stepsAhead);

    /// <summary>False for an exception that already says what happened, or that only obeys a request to stop.</summary>
    public bool IsUsersFault(Exception error) =>
        error is not CheckEndedException
            && !(error is OperationCanceledException && (abandoned || Context.Cancellation.IsCancellationRequested));

    /// <summary>Calls the user's code outside the per-step loops, and blames the sampler if it throws.</summary>
    public TResult CallUser<TResult>(Func<TResult> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (IsUsersFault(error))
        {
            throw new SamplerFaultException(new Threw(Culprit: null, error, new InChain(Id)));
        }
    }

    /// <summary>The same chain from its beginning, with the same stream and seed.</summary>
    public Replicate Again() => new(Context, Phase, Index, serial);

    public void Abandon()
    {
        lock (abandoning)
        {
            abandoned = true;
            onAbandon?.Invoke();
        }
    }

    /// <summary>Sets or clears what stops the sampler from outside.</summary>
    public void WhenAbandoned(Action? stop)
    {
        lock (abandoning)
        {
            onAbandon = stop;
            if (abandoned)
            {
                stop?.Invoke();
            }
        }
    }

    public override string ToString() => Id.ToString();
}

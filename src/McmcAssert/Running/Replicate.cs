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

    /// <summary>The seed for a sampler that takes a number in place of <see cref="Rng"/>.</summary>
    public int Seed => RunSeeds.Of(Context.Seed, serial);

    /// <summary>Whether the sampler took its randomness from here. A whole run is given a seed, and cannot be seen to use it.</summary>
    public bool HasDrawn => wholeRun is not null || !Rng.HasStateOf(new(Context.Seed, Phase, Index));

    public long Steps { get; private set; }

    /// <summary>Set once nobody wants this chain's draws any more.</summary>
    public bool IsAbandoned => abandoned;

    public bool StopsWhenAsked => wholeRun is { Runs.StopsWhenAsked: true };

    /// <summary>Sentences that follow any fault of this chain, with a space before them; often none.</summary>
    public string Circumstances => wholeRun is { Runs.Describe: { } describe, Draws: var draws } ? " " + describe(Seed, draws) : "";

    /// <summary>Makes this replicate one call of a sampler, and counts that sampler's own warm-up.</summary>
    public void BeginWholeRun(int draws, WholeRuns runs)
    {
        wholeRun = (draws, runs);
        Context.AddStartCost(runs.StartCost);
        Count(runs.WarmUp);
    }

    /// <summary>Counts finished steps and stops here if the run was cancelled. Call it every thousand steps or so.</summary>
    public void Count(long steps)
    {
        Steps += steps;
        Context.Advance(Phase, steps);
        if (abandoned)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Words such as "at step 12 of chain 3 (pilot)", for a step past those counted.</summary>
    public string Locate(long stepsAhead) => wholeRun is { Runs.WarmUp: var warmUp }
        ? $"at draw {Text.Count(Steps - warmUp + stepsAhead)} of {this}"
        : $"at step {Text.Count(Steps + stepsAhead)} of {this}";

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

    public override string ToString() =>
        wholeRun is null ? $"chain {Text.Count(Index + 1)} ({Phase})" : FormattableString.Invariant($"the run with seed {Seed} ({Phase})");
}

namespace McmcAssert.Running;

/// <summary>One of the independent chains of a phase: its random stream and its step count.</summary>
internal sealed class Replicate(RunContext context, string phase, int index)
{
    private volatile bool abandoned;

    public string Phase { get; } = phase;

    public int Index { get; } = index;

    public Rng Rng { get; } = new(context.Seed, phase, index);

    public bool HasDrawn => !Rng.HasStateOf(new(context.Seed, Phase, Index));

    public long Steps { get; private set; }

    /// <summary>Counts finished steps and stops here if the run was cancelled. Call it every thousand steps or so.</summary>
    public void Count(long steps)
    {
        Steps += steps;
        context.Advance(Phase, steps);
        if (abandoned)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Words such as "at step 12 of chain 3 (pilot)", for a step past those counted.</summary>
    public string Locate(long stepsAhead) => $"at step {Text.Count(Steps + stepsAhead)} of {this}";

    public void Abandon() => abandoned = true;

    public override string ToString() => $"chain {Text.Count(Index + 1)} ({Phase})";
}

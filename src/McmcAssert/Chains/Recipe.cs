namespace McmcAssert;

/// <summary>
/// How a chain's draws are made, as the user described it. The engine sees it only as an <c>ISampler</c>.
/// </summary>
internal abstract record Recipe<T>
{
    /// <summary>Takes hold of something that the chains need, such as a process, until the check has ended.</summary>
    public Func<IDisposable>? Acquire { get; init; }

    /// <summary>Called before each of a check's chains starts. Its result is shown that chain's draws.</summary>
    public Func<Action<T>>? Observer { get; init; }

    /// <summary>The recipe whose one step is <paramref name="spacing"/> of these.</summary>
    public abstract Recipe<T> Thinned(int spacing);

    protected static Func<T, Rng, T> Repeat(Func<T, Rng, T> step, int times) => (state, rng) =>
    {
        for (var i = 0; i < times; i++)
        {
            state = step(state, rng);
        }

        return state;
    };
}

/// <summary>A sampler that takes one step at a time, for as long as it is asked to.</summary>
internal abstract record SteppedRecipe<T> : Recipe<T>
{
    public abstract Walker<T> Open(Rng rng);
}

/// <summary>A start and a transition kernel, which can therefore be applied to any state.</summary>
internal sealed record KernelRecipe<T>(Func<Rng, T> Start, Func<T, Rng, T> Step) : SteppedRecipe<T>
{
    /// <summary>The time-reversed kernel P*, if it was given.</summary>
    public Func<T, Rng, T>? ReversedStep { get; init; }

    public override Walker<T> Open(Rng rng) => new(Chain.Unshared(Start(rng)), Step, rng);

    public override Recipe<T> Thinned(int spacing) => this with
    {
        Step = Repeat(Step, spacing),
        ReversedStep = ReversedStep is null ? null : Repeat(ReversedStep, spacing),
    };
}

/// <summary>A sampler that keeps its own state, and so cannot be started from a chosen one.</summary>
internal sealed record StatefulRecipe<T>(Func<Rng, Walker<T>> Create) : SteppedRecipe<T>
{
    public override Walker<T> Open(Rng rng) => Create(rng);

    public override Recipe<T> Thinned(int spacing) => this with
    {
        Create = rng =>
        {
            var walker = Create(rng);
            walker.Step = Repeat(walker.Step, spacing);
            return walker;
        },
    };
}

/// <summary>A sampler that is called once for each run.</summary>
/// <param name="Run">
/// From a seed and a length, the draws. Its token is cancelled when they are no longer wanted.
/// </param>
internal sealed record WholeRunRecipe<T>(Func<int, int, CancellationToken, IEnumerable<T>> Run, WholeRuns Runs)
    : Recipe<T>
{
    /// <summary>The draws in between are passed over when a run is read.</summary>
    public override Recipe<T> Thinned(int spacing) => this;
}

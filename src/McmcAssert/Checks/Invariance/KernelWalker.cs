namespace McmcAssert.Checks;

/// <summary>
/// A kernel with exact draws from the law that it should keep. With data, a state is a parameter and its data.
/// </summary>
/// <param name="Kernel">Only its step is used.</param>
/// <param name="Redraw">Draws new data for a state; null if that is not wanted, or there are none.</param>
internal sealed record KernelModel<T>(
    Chain<T> Kernel, Func<Rng, T> Draw, Func<T, Rng, T>? Redraw, IReadOnlyList<Statistic<T>> Statistics)
{
    public DrawSource DrawSource { get; } = DrawSource.Of(Kernel, Statistics);

    public Func<T, Rng, T> Step { get; } = ((KernelRecipe<T>)Kernel.Recipe).Step;
}

/// <summary>Of the kernel's steps that were watched, how many changed each statistic.</summary>
internal sealed record Movement(long Watched, long[] Changes)
{
    public static Movement operator +(Movement a, Movement b) =>
        new(a.Watched + b.Watched, [.. a.Changes.Zip(b.Changes, (x, y) => x + y)]);
}

internal sealed record AfterExactDraw(ChainId Chain, long Steps) : Place(Chain)
{
    public override string ToString() =>
        $"{(Steps == 0 ? "at" : $"at step {Text.Count(Steps)} after")} an exact draw in {Chain}";
}

/// <summary>Runs a kernel from one exact draw after another, and watches whether it moves the statistics.</summary>
internal sealed class KernelWalker<T>(KernelModel<T> model, Replicate replicate)
{
    // Watching costs a call of every statistic at every step, so it stops after this many, once all have been seen to
    // change.
    private const int StepsToWatch = 100;
    private const int StepsPerCount = 1024;

    private readonly Statistic<T>[] statistics = [.. model.Statistics];
    private readonly double[] values = new double[model.Statistics.Count];
    private readonly double[] earlier = new double[model.Statistics.Count];
    private readonly long[] changes = new long[model.Statistics.Count];
    private readonly Rng drawing = new(0);
    private T state = default!;
    private ulong key;
    private bool measured;
    private long watched;
    private long uncounted;
    private long step;
    private string culprit = "";

    public Rng Rng => replicate.Rng;

    /// <summary>The statistics at the current state. The span is reused.</summary>
    public ReadOnlySpan<double> Values
    {
        get
        {
            for (var i = 0; !measured && i < values.Length; i++)
            {
                culprit = statistics[i].Name;
                values[i] = statistics[i].Function(state);
                if (!model.DrawSource.IsPossible(i, values[i]))
                {
                    throw new SamplerFaultException(model.DrawSource.Impossible(i, values[i], Place));
                }
            }

            measured = true;
            return values;
        }
    }

    private AfterExactDraw Place => new(replicate.Id, step);

    /// <summary>Does <paramref name="work"/>, and says where if the user's code throws.</summary>
    public (TResult Result, Movement Movement) Run<TResult>(Func<KernelWalker<T>, TResult> work)
    {
        TResult result;
        try
        {
            result = work(this);
        }
        catch (Exception error) when (error is not (SamplerFaultException or OperationCanceledException))
        {
            throw new SamplerFaultException(new Threw(culprit, error, Place));
        }

        replicate.Count(uncounted);
        return (result, new(watched, changes));
    }

    public void Draw()
    {
        key = Rng.NextBits();
        Replay();
    }

    /// <summary>
    /// Goes back to the last exact draw. Drawing it again needs no way to copy a state that is changed in place.
    /// </summary>
    public void Replay()
    {
        (culprit, step, measured) = ("drawing from the target", 0, false);
        state = model.Draw(drawing.Restart(key));
    }

    public void Step()
    {
        var watching = watched < StepsToWatch || changes.AsSpan().Contains(0);
        if (watching)
        {
            Values.CopyTo(earlier);
        }

        (culprit, step, measured) = ("the kernel", step + 1, false);
        state = model.Step(state, Rng);
        if (watching)
        {
            watched++;
            for (var i = 0; i < changes.Length; i++)
            {
                changes[i] += Values[i] == earlier[i] ? 0 : 1;
            }
        }

        if ((uncounted += model.Kernel.StepsPerDraw) >= StepsPerCount)
        {
            replicate.Count(uncounted);
            uncounted = 0;
        }
    }

    /// <summary>Draws new data, if the model asks for that.</summary>
    public void Redraw()
    {
        if (model.Redraw is { } redraw)
        {
            (culprit, measured) = ("drawing the data", false);
            state = redraw(state, Rng);
        }
    }
}

using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>What a check reports of its use of the log density.</summary>
internal abstract class LogDensity
{
    private readonly Lock noting = new();
    private ulong leastFingerprint = ulong.MaxValue;
    private RunContext? watcher;
    private long calls;

    public long Calls => Interlocked.Read(ref calls);

    /// <summary>A point where the log density was NaN, if there was one.</summary>
    public string? UndefinedAt { get; private set; }

    /// <summary>Does work that takes no steps, so that each call of the log density must heed cancellation and the time limit.</summary>
    public TResult Watched<TResult>(RunContext context, Func<TResult> work)
    {
        watcher = context;
        try
        {
            return work();
        }
        finally
        {
            watcher = null;
        }
    }

    protected void CountCall()
    {
        watcher?.ThrowIfStopped("pilot");
        Interlocked.Increment(ref calls);
    }

    /// <summary>Keeps the point with the least fingerprint, since which comes first depends on the threads.</summary>
    protected double Undefined<T>(T point, Func<T, string> show)
    {
        var fingerprint = StateProbe.Fingerprint(point);
        lock (noting)
        {
            if (fingerprint < leastFingerprint)
            {
                (leastFingerprint, UndefinedAt) = (fingerprint, show(point));
            }
        }

        return double.NegativeInfinity;
    }
}

/// <summary>The user's log density, with its calls counted and its faults named.</summary>
internal sealed class LogDensity<T>(Func<T, double> logDensity, Func<T, string> show) : LogDensity
{
    private const string Name = "the log density";

    /// <summary>The value at a state that the sampler gave, where it must be finite.</summary>
    public double AtDraw(T draw) => Call(draw, "the draw", "") switch
    {
        double.NegativeInfinity => throw new SamplerFaultException($"the draw {show(draw)} is outside the support: {Name} is -Infinity there."),
        var value when !double.IsFinite(value) => throw new SamplerFaultException($"{Name} is {Text.Number(value)} at the draw {show(draw)}."),
        var value => value,
    };

    /// <summary>
    /// The value at a point near a draw. NaN counts as outside the support, as it does in a Metropolis test: the logarithm of a
    /// negative number gives it. The probes keep their mean of 0, since a draw at such a point fails the check.
    /// </summary>
    public double AtNeighbour(T point) => Call(point, "the point", " It must return -Infinity outside its support.") switch
    {
        double.PositiveInfinity => throw new SamplerFaultException($"{Name} is Infinity at the point {show(point)}."),
        double.NaN => Undefined(point, show),
        var value => value,
    };

    /// <summary>The value at a point that may make no sense to the model; −∞ unless it is finite.</summary>
    public double Try(T point)
    {
        CountCall();
        try
        {
            return logDensity(point) is var value && double.IsFinite(value) ? value : double.NegativeInfinity;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return double.NegativeInfinity;
        }
    }

    private double Call(T state, string role, string advice)
    {
        CountCall();
        try
        {
            return logDensity(state);
        }
        catch (Exception error)
        {
            throw new SamplerFaultException($"{Name} threw {error.GetType().Name} at {role} {show(state)}: {error.Message}{advice}", error);
        }
    }
}

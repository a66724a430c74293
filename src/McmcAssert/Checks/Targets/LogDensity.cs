namespace McmcAssert.Checks;

/// <summary>What a check reports of its use of the log density.</summary>
internal abstract class LogDensity
{
    private readonly Lock noting = new();
    private ulong leastFingerprint = ulong.MaxValue;
    private RunContext? watcher;
    private long calls;

    public long Calls => Interlocked.Read(ref calls);

    /// <summary>Whether <see cref="Calls"/> includes those of a gradient.</summary>
    public bool HasGradient { get; init; }

    /// <summary>A point where the log density was NaN, if there was one.</summary>
    public string? UndefinedAt { get; private set; }

    /// <summary>
    /// Does work that takes no steps, so that each call of the log density must heed cancellation and the time limit.
    /// </summary>
    public TResult Watched<TResult>(RunContext context, Func<TResult> work)
    {
        watcher = context;
        try
        {
            return context.Watch("pilot", work);
        }
        finally
        {
            watcher = null;
        }
    }

    public void CountCalls(int count)
    {
        watcher?.ThrowIfStopped("pilot");
        Interlocked.Add(ref calls, count);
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
internal sealed class LogDensity<T>(ILogDensity<T> logDensity, Func<T, string> show) : LogDensity
{
    private const string Name = "the log density";

    public LogDensity(Func<T, double> logDensity, Func<T, string> show)
        : this(new DelegateLogDensity<T>(logDensity), show)
    {
    }

    /// <summary>The value at a state that the sampler gave, where it must be finite.</summary>
    public double AtDraw(T draw) => AtOne(draw, draws: 1);

    /// <summary>The value at a point near a draw.</summary>
    public double AtNeighbour(T point) => AtOne(point, draws: 0);

    /// <summary>The values at some draws, and then at points near them, in one batch.</summary>
    /// <param name="draws">How many of the points are draws.</param>
    public void At(ReadOnlySpan<T> points, int draws, Span<double> values)
    {
        CountCalls(points.Length);
        LogDensityException? thrown = null;
        try
        {
            logDensity.Evaluate(points, values);
        }
        catch (LogDensityException error)
        {
            thrown = error;
        }

        // Faults are reported in order, so a draw outside the support comes before what its neighbours then do.
        for (var i = 0; i < (thrown?.Index ?? points.Length); i++)
        {
            if (!double.IsFinite(values[i]))
            {
                values[i] = i < draws ? throw BadDraw(points[i], values[i]) : OutsideSupport(points[i], values[i]);
            }
        }

        if (thrown is { Index: var index, InnerException: { } cause })
        {
            var (role, advice) = index < draws
                ? ("draw", "")
                : ("point", " It must return -Infinity outside its support.");
            throw new SamplerFaultException(
                $"{Name} threw {cause.GetType().Name} at the {role} {show(points[index])}: {cause.Message}{advice}",
                cause);
        }
    }

    /// <summary>The value at a point that may make no sense to the model; −∞ unless it is finite.</summary>
    public double Try(T point)
    {
        CountCalls(1);
        var value = 0.0;
        try
        {
            logDensity.Evaluate(new(in point), new(ref value));
            return double.IsFinite(value) ? value : double.NegativeInfinity;
        }
        catch (LogDensityException)
        {
            return double.NegativeInfinity;
        }
    }

    private double AtOne(T point, int draws)
    {
        var value = 0.0;
        At(new(in point), draws, new(ref value));
        return value;
    }

    private SamplerFaultException BadDraw(T draw, double value) => new(double.IsNegativeInfinity(value)
        ? $"the draw {show(draw)} is outside the support: {Name} is -Infinity there."
        : $"{Name} is {Text.Number(value)} at the draw {show(draw)}.");

    /// <summary>
    /// NaN counts as outside the support, as it does in a Metropolis test: the logarithm of a negative number gives it.
    /// The probes keep their mean of 0, since a draw at such a point fails the check.
    /// </summary>
    private double OutsideSupport(T point, double value) => value switch
    {
        double.PositiveInfinity => throw new SamplerFaultException($"{Name} is Infinity at the point {show(point)}."),
        double.NaN => Undefined(point, show),
        _ => value,
    };
}

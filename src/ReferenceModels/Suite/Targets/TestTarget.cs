namespace McmcAssert.ReferenceModels;

/// <summary>
/// A continuous distribution with exact draws and exact means, on which <see cref="SamplerSuite"/> tests a sampler.
/// <see cref="TestTargets"/> has the built-in ones. Its methods may be called from several threads at once.
/// </summary>
public sealed partial class TestTarget
{
    private readonly Func<double[], double> logDensity;
    private readonly Func<double[], double[]> gradient;
    private readonly Func<Rng, double[]> draw;
    private readonly bool isUnbounded = true;
    private CallCounter? counter;

    /// <summary>Describes a target of your own.</summary>
    /// <param name="name">Names its row of the scorecard.</param>
    /// <param name="logDensity">Up to a constant, and −∞ outside the support.</param>
    /// <param name="gradient">The gradient of the log density, as a new array.</param>
    /// <param name="draw">Makes an exact draw, as a new array.</param>
    /// <param name="scale">A spread for each coordinate. Their number is the dimension.</param>
    /// <param name="statistics">What is checked. <see cref="TargetStatistic.OfRank"/> makes the usual ones.</param>
    public TestTarget(
        string name,
        Func<double[], double> logDensity,
        Func<double[], double[]> gradient,
        Func<Rng, double[]> draw,
        IReadOnlyList<double> scale,
        IReadOnlyList<TargetStatistic> statistics)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(gradient);
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(scale);
        ArgumentNullException.ThrowIfNull(statistics);
        if (scale.Count == 0 || !scale.All(spread => spread > 0 && double.IsFinite(spread)))
        {
            throw new ArgumentException("A target needs a positive, finite scale for each coordinate.", nameof(scale));
        }

        if (statistics.Count == 0 || statistics.Contains(null))
        {
            throw new ArgumentException("A target needs statistics, and none may be null.", nameof(statistics));
        }

        (Name, this.logDensity, this.gradient, this.draw) = (name, logDensity, gradient, draw);
        (Dimension, Scale, Statistics) = (scale.Count, [.. scale], [.. statistics]);
        Lower = [.. scale.Select(_ => double.NegativeInfinity)];
        Upper = [.. scale.Select(_ => double.PositiveInfinity)];
    }

    /// <summary>A short name, such as "funnel".</summary>
    public string Name { get; }

    /// <summary>The kind of fault that the target is there to expose, or null.</summary>
    public string? Exposes { get; init; }

    /// <summary>The number of coordinates of a state.</summary>
    public int Dimension { get; }

    /// <summary>The least value of each coordinate; −∞ where there is none.</summary>
    public IReadOnlyList<double> Lower { get; init => field = OneForEachCoordinate(value, nameof(Lower)); }

    /// <summary>The greatest value of each coordinate; ∞ where there is none.</summary>
    public IReadOnlyList<double> Upper { get; init => field = OneForEachCoordinate(value, nameof(Upper)); }

    /// <summary>
    /// A spread for each coordinate, to size a sampler's steps. In <see cref="TestTargets.All"/> it is the standard
    /// deviation.
    /// </summary>
    public IReadOnlyList<double> Scale { get; }

    /// <summary>The statistics whose means the suite checks.</summary>
    public IReadOnlyList<TargetStatistic> Statistics { get; }

    /// <summary>Whether there is one coordinate.</summary>
    public bool IsScalar => Dimension == 1;

    /// <summary>
    /// Whether the density is positive everywhere. Set it to false for a support with an edge that
    /// <see cref="Lower"/> and <see cref="Upper"/> do not show.
    /// </summary>
    public bool IsUnbounded
    {
        get => isUnbounded && Lower.Concat(Upper).All(double.IsInfinity);
        init => isUnbounded = value;
    }

    /// <summary>Whether the log density has a continuous gradient inside the support; true by default.</summary>
    public bool IsSmooth { get; init; } = true;

    /// <summary>The log density, up to a constant. It is −∞ outside the support.</summary>
    /// <exception cref="ArgumentException">The state has the wrong number of coordinates.</exception>
    public double LogDensity(double[] x)
    {
        RequireState(x);
        counter?.Mine.AddDensity();
        return logDensity(x);
    }

    /// <summary>The gradient of the log density, as a new array. Built-in targets give 0 beyond a bound.</summary>
    /// <exception cref="ArgumentException">The state has the wrong number of coordinates.</exception>
    public double[] Gradient(double[] x)
    {
        RequireState(x);
        counter?.Mine.AddGradient();
        return gradient(x);
    }

    /// <summary>An exact draw, as a new array. Start each chain at one.</summary>
    public double[] Draw(Rng rng)
    {
        ArgumentNullException.ThrowIfNull(rng);
        counter?.Mine.AddDraw();
        return draw(rng);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The same target, which reports each call that it gets.</summary>
    internal TestTarget CountedBy(CallCounter calls)
    {
        var copy = (TestTarget)MemberwiseClone();
        copy.counter = calls;
        return copy;
    }

    private void RequireState(double[] x)
    {
        ArgumentNullException.ThrowIfNull(x);
        if (x.Length != Dimension)
        {
            throw WrongDimension(x.Length, nameof(x));
        }
    }

    private IReadOnlyList<double> OneForEachCoordinate(IReadOnlyList<double> bounds, string name)
    {
        ArgumentNullException.ThrowIfNull(bounds, name);
        if (bounds.Any(double.IsNaN))
        {
            throw new ArgumentException("A bound cannot be NaN. Use an infinity where there is none.", name);
        }

        return bounds.Count == Dimension ? [.. bounds] : throw WrongDimension(bounds.Count, name);
    }

    private ArgumentException WrongDimension(int count, string name) =>
        new($"The target '{Name}' has dimension {Dimension}, but was given {count} numbers.", name);
}

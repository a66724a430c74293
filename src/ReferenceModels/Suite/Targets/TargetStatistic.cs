namespace McmcAssert.ReferenceModels;

/// <summary>A function of the state with values from 0 to 1, and its exact moments under a target.</summary>
public sealed class TargetStatistic
{
    // Each tail is rare enough to magnify a fault at a bound, and common enough to be cheap to check.
    private const double Tail = 0.05;

    private readonly Func<double[], double> f;

    /// <summary>Describes a statistic.</summary>
    /// <param name="name">Shown in messages.</param>
    /// <param name="f">Its values must lie from 0 to 1.</param>
    /// <param name="mean">The exact mean of <paramref name="f"/> under the target.</param>
    /// <param name="standardDeviation">Its standard deviation, which is the unit of the suite's tolerance.</param>
    public TargetStatistic(string name, Func<double[], double> f, double mean, double standardDeviation)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(f);
        if (mean is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(mean), mean, "The mean must lie between 0 and 1.");
        }

        if (standardDeviation is not (> 0 and <= 0.5))
        {
            throw new ArgumentOutOfRangeException(
                nameof(standardDeviation), standardDeviation, "The deviation must be above 0, and at most 0.5.");
        }

        (Name, this.f, Mean, StandardDeviation) = (name, f, mean, standardDeviation);
    }

    /// <summary>What the statistic measures.</summary>
    public string Name { get; }

    /// <summary>Its mean under the target.</summary>
    public double Mean { get; }

    /// <summary>Its standard deviation under the target.</summary>
    public double StandardDeviation { get; }

    /// <summary>Four statistics that watch a continuous quantity: its location, its spread and its two tails.</summary>
    /// <param name="quantity">The quantity's name, such as "x".</param>
    /// <param name="rank">
    /// From a state, the target's probability that the quantity is lower than there. Under the target this is uniform.
    /// </param>
    public static IReadOnlyList<TargetStatistic> OfRank(string quantity, Func<double[], double> rank)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(quantity);
        ArgumentNullException.ThrowIfNull(rank);
        var (uniformDeviation, tailDeviation) = (Math.Sqrt(1.0 / 12), Math.Sqrt(Tail * (1 - Tail)));
        return
        [
            new($"the rank of {quantity}", rank, 0.5, uniformDeviation),
            new($"the spread of {quantity}", x => Math.Abs(2 * rank(x) - 1), 0.5, uniformDeviation),
            new($"the lowest 5% of {quantity}", x => rank(x) < Tail ? 1 : 0, Tail, tailDeviation),
            new($"the highest 5% of {quantity}", x => rank(x) > 1 - Tail ? 1 : 0, Tail, tailDeviation),
        ];
    }

    /// <summary>The statistic's value at a state.</summary>
    public double Evaluate(double[] x) => f(x);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>
    /// The product of two independent statistics, each less its mean, moved into the range from 0 to 1. Its mean
    /// changes if a sampler makes them depend on each other.
    /// </summary>
    internal static TargetStatistic Dependence(string name, TargetStatistic first, TargetStatistic second)
    {
        var (a, b) = (first.Mean, second.Mean);
        var lowest = -Math.Max(a * (1 - b), (1 - a) * b);
        var width = Math.Max(a * b, (1 - a) * (1 - b)) - lowest;
        return new(
            name,
            x => Math.Clamp(((first.f(x) - a) * (second.f(x) - b) - lowest) / width, 0, 1),
            -lowest / width,
            first.StandardDeviation * second.StandardDeviation / width);
    }

    /// <summary>
    /// The same statistic on another space, whose states <paramref name="toOriginal"/> maps to this one's.
    /// </summary>
    internal TargetStatistic After(Func<double[], double[]> toOriginal, string suffix = "") =>
        new(Name + suffix, x => f(toOriginal(x)), Mean, StandardDeviation);
}

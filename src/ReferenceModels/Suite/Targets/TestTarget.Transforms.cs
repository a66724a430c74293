using static System.FormattableString;

namespace McmcAssert.ReferenceModels;

public sealed partial class TestTarget
{
    /// <summary>Lists the targets that are one step simpler, the simplest first.</summary>
    internal Func<IEnumerable<TestTarget>> ListSimpler { get; init; } = () => [];

    /// <summary>
    /// The targets that are one step simpler, for a property-testing library to shrink a failure with. Each lacks a
    /// shift, a scale, a rotation or a factor, or has the standard normal in place of a built-in shape. Following them
    /// always ends.
    /// </summary>
    public IEnumerable<TestTarget> Simpler() => ListSimpler();

    /// <summary>The law of a draw with <paramref name="offset"/> added to each coordinate.</summary>
    public TestTarget Shifted(double offset)
    {
        RequireFinite(offset, nameof(offset));
        return Stretched(Invariant($"({Name}) shifted by {offset}"), 1, offset, target => target.Shifted(offset));
    }

    /// <summary>The law of a draw times <paramref name="factor"/>. A negative factor mirrors the target too.</summary>
    public TestTarget Scaled(double factor)
    {
        RequireFinite(factor, nameof(factor));
        ArgumentOutOfRangeException.ThrowIfEqual(factor, 0);
        return Stretched(Invariant($"({Name}) scaled by {factor}"), factor, 0, target => target.Scaled(factor));
    }

    /// <summary>
    /// The law of a draw whose neighbouring coordinates are turned about the origin, one pair after another. A scalar
    /// target stays as it is. Any edge of the support is then oblique, so <see cref="Lower"/> and <see cref="Upper"/>
    /// are infinite.
    /// </summary>
    /// <param name="radians">The angle of each turn.</param>
    public TestTarget Rotated(double radians)
    {
        RequireFinite(radians, nameof(radians));
        if (IsScalar)
        {
            return this;
        }

        var rotation = new Rotation(radians);
        return new(
            Invariant($"({Name}) rotated by {radians}"),
            x => logDensity(rotation.Undo(x)),
            x => rotation.Apply(gradient(rotation.Undo(x))),
            rng => rotation.Apply(draw(rng)),
            rotation.Spreads(Scale),
            [.. Statistics.Select(statistic => statistic.After(rotation.Undo))])
        {
            Exposes = Exposes,
            IsSmooth = IsSmooth,
            IsUnbounded = IsUnbounded,
            ListSimpler = () => [this, .. Simpler().Select(target => target.Rotated(radians))],
        };
    }

    /// <summary>The joint law of a draw from this target, followed by an independent draw from another.</summary>
    public TestTarget Times(TestTarget other)
    {
        ArgumentNullException.ThrowIfNull(other);
        TargetStatistic[] left = [.. Statistics.Select(statistic => statistic.After(Left, " on the left"))];
        TargetStatistic[] right = [.. other.Statistics.Select(statistic => statistic.After(Right, " on the right"))];
        return new(
            $"({Name}) × ({other.Name})",
            x => logDensity(Left(x)) + other.logDensity(Right(x)),
            x => [.. gradient(Left(x)), .. other.gradient(Right(x))],
            rng => [.. draw(rng), .. other.draw(rng)],
            [.. Scale, .. other.Scale],
            [.. left, .. right, TargetStatistic.Dependence("the dependence of the two factors", left[0], right[0])])
        {
            Lower = [.. Lower, .. other.Lower],
            Upper = [.. Upper, .. other.Upper],
            IsSmooth = IsSmooth && other.IsSmooth,
            IsUnbounded = IsUnbounded && other.IsUnbounded,
            ListSimpler = () =>
                [this, other, .. Simpler().Select(target => target.Times(other)), .. other.Simpler().Select(Times)],
        };

        double[] Left(double[] x) => x[..Dimension];

        double[] Right(double[] x) => x[Dimension..];
    }

    private static void RequireFinite(double value, string name)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(name, value, "The value must be finite.");
        }
    }

    /// <param name="again">Does the same to another target.</param>
    private TestTarget Stretched(string name, double factor, double offset, Func<TestTarget, TestTarget> again)
    {
        return new(
            name,
            x => logDensity(Undo(x)),
            x => Array.ConvertAll(gradient(Undo(x)), slope => slope / factor),
            rng => Array.ConvertAll(draw(rng), Apply),
            [.. Scale.Select(spread => spread * Math.Abs(factor))],
            [.. Statistics.Select(statistic => statistic.After(Undo))])
        {
            Exposes = Exposes,
            Lower = [.. (factor > 0 ? Lower : Upper).Select(Apply)],
            Upper = [.. (factor > 0 ? Upper : Lower).Select(Apply)],
            IsSmooth = IsSmooth,
            IsUnbounded = IsUnbounded,
            ListSimpler = () => [this, .. Simpler().Select(again)],
        };

        double Apply(double value) => factor * value + offset;

        double[] Undo(double[] x)
        {
            var original = new double[x.Length];
            for (var i = 0; i < x.Length; i++)
            {
                original[i] = (x[i] - offset) / factor;
            }

            return original;
        }
    }
}

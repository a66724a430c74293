using static McmcAssert.ReferenceModels.ScalarShape;
using static McmcAssert.ReferenceModels.TargetShapes;

namespace McmcAssert.ReferenceModels;

/// <summary>The targets of <see cref="SamplerSuite"/>, each built to expose a kind of fault.</summary>
public static class TestTargets
{
    // Rotating more unequal scales makes a ridge so thin that a correct sampler may never move on it.
    private const double MostUnequalScales = 20;

    internal static TestTarget StandardNormal { get; } =
        Independent("normal", "a wrong acceptance rule, or a wrong record of the draws", Gaussian(0, 1));

    /// <summary>Every built-in target, from simple to hard. Filter them with <c>Where</c>.</summary>
    public static IReadOnlyList<TestTarget> All { get; } =
    [
        StandardNormal,
        Independent(
            "off-centre", "code that assumes a mean of 0, or takes a variance for a deviation", Gaussian(7, 0.4)),
        Independent(
            "offset density",
            "a log density that is exponentiated, or kept in single precision",
            Gaussian(0, 1) with { LogDensity = x => -1e6 - x * x / 2 }),
        Independent("skew", "errors that cancel on a symmetric target", Gumbel),
        Independent("kink", "code that needs a continuous gradient", LopsidedLaplace),
        Independent("heavy tails", "a limit on the size of a move", StudentT3),
        Independent("positive", "a missing Jacobian or Hastings correction", Gamma3),
        Independent("mass at a bound", "proposals that are clamped or redrawn at a bound", Exponential),
        Independent(
            "two modes",
            "code that takes a slice for one interval, or gives the modes the wrong weights",
            TwoNormals(0.7, (-1, 1), (2, 0.25))),
        Independent(
            "box",
            "wrong reflections, and bounds that are taken from the wrong coordinate",
            CutExponential(rate: 1, -1, 2),
            CutExponential(rate: -3, 4, 5)),
        Wedge("wedge", "code that takes the support for a box"),
        AlongCurve(
            "correlated",
            "updates from stale values, and stale cached densities",
            curve: x => 0.95 * x,
            slope: _ => 0.95,
            noise: Math.Sqrt(1 - 0.95 * 0.95),
            deviation: 1),
        Independent(
            "mixed scales",
            "absolute thresholds, and a metric that is applied the wrong way round",
            Gaussian(0, 1e-3),
            Gaussian(0, 1),
            Gaussian(0, 1e3)),
        AlongCurve(
            "banana",
            "steps that depend on the position without a correction",
            curve: x => (x * x - 1) / 2,
            slope: x => x,
            noise: 0.5,
            deviation: Math.Sqrt(0.75)),
        Funnel("funnel", "mishandled divergences, and tuning that fits one region only"),
        ManyNormals("50 dimensions", "small errors that add up, and coordinates that are left out", 50),
    ];

    /// <summary>The built-in target with this name.</summary>
    /// <exception cref="ArgumentException">There is none. The message lists the names.</exception>
    public static TestTarget Named(string name) =>
        All.FirstOrDefault(target => target.Name == name) ?? throw new ArgumentException(
            $"No target is named '{name}'. The names are: {string.Join(", ", All)}.", nameof(name));

    /// <summary>
    /// A random target for a property test: a product of up to three shapes, each perhaps scaled and shifted, and the
    /// whole perhaps rotated if its scales are alike. <see cref="TestTarget.Simpler"/> undoes those steps.
    /// </summary>
    /// <param name="rng">Decides the target.</param>
    /// <param name="shapes">What to build from; by default, <see cref="All"/>.</param>
    /// <param name="maxDimension">The most coordinates that the target may have.</param>
    /// <exception cref="ArgumentException">No shape has so few coordinates.</exception>
    public static TestTarget Random(Rng rng, IEnumerable<TestTarget>? shapes = null, int maxDimension = 4)
    {
        ArgumentNullException.ThrowIfNull(rng);
        TestTarget[] choices = [.. shapes ?? All];
        var target = Factor(maxDimension) ?? throw new ArgumentException(
            $"None of the shapes has a dimension of {maxDimension} or less.", nameof(shapes));
        for (var more = rng.Next(3); more > 0 && Factor(maxDimension - target.Dimension) is { } factor; more--)
        {
            target = target.Times(factor);
        }

        // Angles, factors and offsets are round numbers, so that a name is short and says how to rebuild the target.
        var mayRotate = target.Scale.Max() <= MostUnequalScales * target.Scale.Min();
        return mayRotate && rng.Next(2) == 0 ? target.Rotated(rng.Next(1, 16) / 10.0) : target;

        TestTarget? Factor(int room)
        {
            var fitting = Array.FindAll(choices, shape => shape.Dimension <= room);
            if (fitting.Length == 0)
            {
                return null;
            }

            var shape = fitting[rng.Next(fitting.Length)];
            double[] factors = [-10, -1, -0.1, 0.01, 0.1, 0.5, 3, 10, 100];
            double[] offsets = [-100, -10, -1, 1, 10, 100];
            shape = rng.Next(2) == 0 ? shape : shape.Scaled(factors[rng.Next(factors.Length)]);
            return rng.Next(2) == 0 ? shape : shape.Shifted(offsets[rng.Next(offsets.Length)]);
        }
    }
}

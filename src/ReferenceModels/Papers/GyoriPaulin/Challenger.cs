using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Gyori &amp; Paulin, section 5.1: logistic regression of O-ring failure on launch temperature, sampled by random-walk
/// Metropolis. The prior is flat in the slope and exponential in e^intercept, centred on the maximum-likelihood point.
/// </summary>
public sealed class Challenger
{
    private const double StartRadius = 0.2;
    private const double InterceptStep = 2;
    private static readonly double SlopeStep = Math.Sqrt(0.001);

    private readonly Vector512<double>[] temperatures, counts;
    private readonly double failures, failureTemperatures;
    private readonly Lazy<PosteriorGrid> grid;

    /// <summary>The model for these launches.</summary>
    /// <exception cref="ArgumentException">The likelihood has no finite maximum.</exception>
    public Challenger(IReadOnlyList<(double Temperature, bool Failed)> launches)
    {
        ArgumentNullException.ThrowIfNull(launches);
        Guard.That(
            launches.Count >= 3 && launches.All(launch => double.IsFinite(launch.Temperature)), nameof(launches),
            "at least 3, with finite temperatures");
        var groups = launches.CountBy(launch => launch.Temperature).ToList();
        (temperatures, counts) = (Packed.Column(groups.Select(group => group.Key)), Packed.Column(
            groups.Select(group => (double)group.Value)));
        (failures, failureTemperatures) = (launches.Count(launch => launch.Failed), launches.Sum(
            launch => launch.Failed ? launch.Temperature : 0));

        var terms = launches.Select(
            launch => (Row: new[] { 1, launch.Temperature }, Term: Logistic(launch.Failed))).ToList();
        var fit = new RegressionDensity(terms).Peak().Mode;
        MaximumLikelihood = (fit[0], fit[1]);
        PriorScale = Math.Exp(fit[0] + Constants.EulerMascheroni);
        grid = new(() => new(new([.. terms, ([1, 0], Prior)]), knotsPerAxis: 161, start: fit));
        Chain = McmcAssert.Chain.Create(Start, Step).Reversible().WithCoordinates(
            state => [state.Intercept, state.Slope]);
    }

    /// <summary>The 23 launches before the accident, in °F, from Robert &amp; Casella (2004), Table 1.1.</summary>
    public static IReadOnlyList<(double Temperature, bool Failed)> Launches { get; } =
    [
        (53, true), (57, true), (58, true), (63, true), (66, false), (67, false), (67, false), (67, false),
        (68, false), (69, false), (70, false), (70, false), (70, true), (70, true), (72, false), (73, false),
        (75, false), (75, true), (76, false), (76, false), (78, false), (79, false), (81, false),
    ];

    /// <summary>
    /// The sampler, declared reversible. It starts uniformly within 0.2 of <see cref="MaximumLikelihood"/> in each
    /// coordinate.
    /// </summary>
    public Chain<ChallengerState> Chain { get; }

    /// <summary>The maximum-likelihood point.</summary>
    public (double Intercept, double Slope) MaximumLikelihood { get; }

    /// <summary>B, the prior mean of e^intercept.</summary>
    public double PriorScale { get; }

    /// <summary>The log of the likelihood alone.</summary>
    public double LogLikelihood(double intercept, double slope)
    {
        var normalisers = Vector512<double>.Zero;
        for (var i = 0; i < temperatures.Length; i++)
        {
            var logit = Vector512.Create(intercept) + slope * temperatures[i];
            var softPlus = Vector512.Max(logit, Vector512<double>.Zero) + Vector512.Log(
                Vector512<double>.One + Vector512.Exp(-Vector512.Abs(logit)));
            normalisers += counts[i] * softPlus;
        }

        return intercept * failures + slope * failureTemperatures - Vector512.Sum(normalisers);
    }

    /// <summary>The log of the posterior density, up to a constant.</summary>
    public double LogDensity(double intercept, double slope) =>
        LogLikelihood(intercept, slope) + Prior(intercept).Value;

    /// <summary>The posterior mean of a smooth function, by quadrature.</summary>
    public double PosteriorMean(Func<ChallengerState, double> f) => grid.Value.Mean(point => f(At(point[0], point[1])));

    private static ConcaveTerm Logistic(bool failed) => logit =>
    {
        var (p, y) = (SpecialFunctions.Logistic(logit), failed ? 1 : 0);
        return (y * logit - Math.Max(logit, 0) - SpecialFunctions.Log1p(
            Math.Exp(-Math.Abs(logit))), y - p, -p * (1 - p));
    };

    private (double Value, double Slope, double Curvature) Prior(double intercept)
    {
        var scaled = Math.Exp(intercept) / PriorScale;
        return (intercept - scaled, 1 - scaled, -scaled);
    }

    private ChallengerState At(double intercept, double slope) => new(intercept, slope, LogDensity(intercept, slope));

    private ChallengerState Start(Rng rng) =>
        At(
            MaximumLikelihood.Intercept + Draw.Uniform(rng, -StartRadius, StartRadius),
            MaximumLikelihood.Slope + Draw.Uniform(rng, -StartRadius, StartRadius));

    private ChallengerState Step(ChallengerState state, Rng rng)
    {
        var proposal = At(
            state.Intercept + InterceptStep * rng.NextGaussian(), state.Slope + SlopeStep * rng.NextGaussian());
        return Draw.Accept(rng, proposal.LogDensity - state.LogDensity) ? proposal : state;
    }
}

/// <summary>A state of the <see cref="Challenger"/> sampler.</summary>
/// <param name="Intercept">The log odds of failure at 0 °F.</param>
/// <param name="Slope">Their change per degree.</param>
/// <param name="LogDensity">The log posterior here, kept so that each step computes only the proposal's.</param>
public readonly record struct ChallengerState(double Intercept, double Slope, double LogDensity)
{
    /// <summary>The probability of a failure at this temperature, in °F.</summary>
    public double FailureProbability(double temperature) => SpecialFunctions.Logistic(Intercept + Slope * temperature);
}

using System.Runtime.Intrinsics;
using MathNet.Numerics.Integration;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Gyori &amp; Paulin, section 5.2, after Kozumi (2004): censored times to the first of two log-logistic failures,
/// whose cause is not seen. The prior is uniform on (0, 5]⁴, and the sampler is parallel tempering.
/// </summary>
public sealed class CompetingRisks
{
    internal const double PriorMax = 5, StartMin = 1, StartMax = 4.6;

    private readonly Vector512<double>[] logTimes, hazardWeights, present;
    private readonly double weightedLogTimes;
    private readonly Lazy<(RiskParameters Point, double Weight, double LogLikelihood)[]> nodes;

    /// <summary>The model for these observations.</summary>
    /// <param name="observations">A time that did not end in a failure is censored.</param>
    /// <param name="wrongColumn">
    /// Weights each log hazard by the time in place of the failure flag, as the published figures did.
    /// </param>
    public CompetingRisks(IReadOnlyList<(double Time, bool Failed)> observations, bool wrongColumn = false)
    {
        ArgumentNullException.ThrowIfNull(observations);
        Guard.That(
            observations.Count > 0 && observations.All(one => one.Time is > 0 and < double.PositiveInfinity),
            nameof(observations),
            "at least 1, with positive finite times");
        logTimes = Packed.Column(observations.Select(one => Math.Log(one.Time)));
        hazardWeights = Packed.Column(observations.Select(Weight));
        present = Packed.Column(observations.Select(_ => 1.0));
        weightedLogTimes = observations.Sum(one => Weight(one) * Math.Log(one.Time));
        nodes = new(QuadratureNodes);

        double Weight((double Time, bool Failed) one) => wrongColumn ? one.Time : one.Failed ? 1 : 0;
    }

    /// <summary>Observations from these parameters, censored at independent exponential times with mean 1.</summary>
    public static IReadOnlyList<(double Time, bool Failed)> Simulate(RiskParameters parameters, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(rng);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            var failure = Math.Min(
                LogLogistic(parameters.Shape1, parameters.Scale1), LogLogistic(parameters.Shape2, parameters.Scale2));
            var censoring = -Math.Log(rng.NextDouble());
            return (Math.Min(failure, censoring), failure < censoring);
        })];

        double LogLogistic(double shape, double scale) => scale * Math.Pow(1 / rng.NextDouble() - 1, 1 / shape);
    }

    /// <summary>
    /// The tempering sampler, declared reversible. A step is a swap, a Metropolis move at each of five levels, and
    /// another swap.
    /// </summary>
    /// <param name="staleState">
    /// The published bug, which does not preserve the posterior: each move starts from, and is compared with, the state
    /// that its level had before the swap. </param>
    public Chain<TemperingLadder> Tempering(bool staleState = false) => Chain
        .Create(rng => new TemperingLadder(this, rng), (ladder, rng) => ladder.Step(staleState, rng))
        .Reversible()
        .WithCoordinates(ladder => ladder.Coordinates());

    /// <summary>The log likelihood, for positive parameters.</summary>
    public double LogLikelihood(RiskParameters parameters)
    {
        var sum = Vector512<double>.Zero;
        var (logScale1, logScale2) = (Math.Log(parameters.Scale1), Math.Log(parameters.Scale2));
        for (var i = 0; i < logTimes.Length; i++)
        {
            var (scaledHazard, inverseSurvival) = parameters.At(logTimes[i], logScale1, logScale2);
            sum += hazardWeights[i] * Vector512.Log(scaledHazard) - present[i] * Vector512.Log(inverseSurvival);
        }

        return Vector512.Sum(sum) - weightedLogTimes;
    }

    /// <summary>
    /// A posterior mean by quadrature, good to about four digits for 50 observations. The function must be smooth,
    /// apart from jumps at the faces of the start box.
    /// </summary>
    /// <param name="f">A function of the parameters.</param>
    /// <param name="power">The power of the likelihood, for the law of a hotter level.</param>
    public double PosteriorMean(Func<RiskParameters, double> f, double power = 1)
    {
        ArgumentNullException.ThrowIfNull(f);
        Guard.That(power is >= 0 and <= 1, nameof(power), "from 0 to 1");
        double sum = 0, mass = 0, peak = nodes.Value.Max(node => node.LogLikelihood);
        foreach (var (point, weight, logLikelihood) in nodes.Value)
        {
            var share = weight * Math.Exp(power * (logLikelihood - peak));
            sum += share * (f(point) + f(new(point.Shape2, point.Scale2, point.Shape1, point.Scale1))) / 2;
            mass += share;
        }

        return sum / mass;
    }

    // Gauss–Legendre panels that end at the start box. The two risks are exchangeable, so each unordered pair stands
    // once.
    private (RiskParameters, double, double)[] QuadratureNodes()
    {
        GaussLegendreRule[] panels = [new(0, StartMin, 10), new(StartMin, StartMax, 18), new(StartMax, PriorMax, 3)];
        var axis = panels.SelectMany(panel => panel.Abscissas.Zip(panel.Weights)).ToList();
        var risks = axis.SelectMany(_ => axis, (shape, scale) =>
            (Shape: shape.First, Scale: scale.First, Weight: shape.Second * scale.Second)).ToList();
        return [.. risks.SelectMany((one, i) => risks.Take(i + 1).Select((other, j) =>
        {
            var point = new RiskParameters(one.Shape, one.Scale, other.Shape, other.Scale);
            return (point, one.Weight * other.Weight * (i == j ? 1 : 2), LogLikelihood(point));
        }))];
    }
}

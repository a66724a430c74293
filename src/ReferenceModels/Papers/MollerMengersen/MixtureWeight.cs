using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Møller &amp; Mengersen's mixture p·N(0, 1) + (1 − p)·N(2, 1), with a beta prior on the weight p. A state is p,
/// followed by a 1 for each observation that is assigned to the first component and a 0 for each other.
/// </summary>
public sealed class MixtureWeight
{
    private const double SecondMean = 2;

    private readonly double[] firstShares;
    private readonly double priorA, priorB;

    /// <summary>
    /// The model for these observations, with a Beta(<paramref name="priorA"/>, <paramref name="priorB"/>) prior.
    /// </summary>
    public MixtureWeight(IReadOnlyList<double> observations, double priorA = 1, double priorB = 1)
    {
        ArgumentNullException.ThrowIfNull(observations);
        Guard.That(
            observations.Count is >= 1 and <= 10_000 && observations.All(y => Math.Abs(y) <= 15), nameof(observations),
            "1 to 10,000 numbers from -15 to 15");
        Guard.That(priorA is >= 1 and <= 1000, nameof(priorA), "from 1 to 1000");
        Guard.That(priorB is >= 1 and <= 1000, nameof(priorB), "from 1 to 1000");
        (this.priorA, this.priorB) = (priorA, priorB);

        // f₁/(f₁ + f₂) at each observation.
        firstShares = [.. observations.Select(y => SpecialFunctions.Logistic(SecondMean * (SecondMean / 2 - y)))];
        var sites = Enumerable.Range(0, observations.Count + 1);
        Sandwich = McmcAssert.Sandwich.MonotoneSites(
            [.. sites.Select(_ => 0.0)], [.. sites.Select(_ => 1.0)], Update, sites);

        var rule = new GaussLegendreRule(0, 1, 1024);
        var logDensities = Array.ConvertAll(rule.Abscissas, LogDensity);
        var peak = logDensities.Max();
        double[] masses = [.. rule.Weights.Zip(
            logDensities, (weight, logDensity) => weight * Math.Exp(logDensity - peak))];
        Mean = masses.Zip(rule.Abscissas, (mass, p) => mass * p).Sum() / masses.Sum();
    }

    /// <summary>The weight p.</summary>
    public static MonotoneStatistic<double[]> Weight { get; } = MonotoneStatistic.Increasing(
        (double[] state) => state[0], "weight");

    /// <summary>The Gibbs sampler. A step updates p and then every label.</summary>
    public Sandwich<double[]> Sandwich { get; }

    /// <summary>The posterior mean of p, by quadrature.</summary>
    public double Mean { get; }

    /// <summary>Observations from the mixture with this weight.</summary>
    public static IReadOnlyList<double> Simulate(double weight, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(rng);
        Guard.That(weight is >= 0 and <= 1, nameof(weight), "from 0 to 1");
        return [.. Enumerable.Range(0, count).Select(
            _ => (rng.NextDouble() < weight ? 0 : SecondMean) + rng.NextGaussian())];
    }

    private double LogDensity(double p) =>
        Beta.PDFLn(priorA, priorB, p) + firstShares.Sum(share => Math.Log(p * share + (1 - p) * (1 - share)));

    private double Update(double[] state, int site, Rng rng)
    {
        if (site == 0)
        {
            // Inversion keeps the order, which a rejection sampler would break.
            var first = state.AsSpan(1).Count(1.0);
            return Beta.InvCDF(priorA + first, priorB + firstShares.Length - first, rng.NextDouble());
        }

        var (p, share) = (state[0], firstShares[site - 1]);
        return rng.NextDouble() * (p * share + (1 - p) * (1 - share)) < p * share ? 1 : 0;
    }
}

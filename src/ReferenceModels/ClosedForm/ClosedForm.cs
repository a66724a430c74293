using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace McmcAssert.ReferenceModels;

/// <summary>Chains whose law, gaps and asymptotic variance are known in closed form.</summary>
public static class ClosedForm
{
    /// <summary>
    /// The chain on 0 and 1 that goes up with probability gap·mean and down with gap·(1 − mean). The statistic is "the
    /// state is 1".
    /// </summary>
    /// <param name="gap">Above 1, the chain is antithetic.</param>
    public static ReferenceModel<int> TwoState(double gap, double mean)
    {
        Check(mean is > 0 and < 1, nameof(mean), "between 0 and 1");
        Check(gap > 0 && gap * Math.Max(mean, 1 - mean) < 1, nameof(gap), "above 0, and small enough that both moves "
            + "have a probability below 1");
        var (up, stay) = (gap * mean, 1 - gap * (1 - mean));
        var chain = Chain.Create(rng => rng.NextDouble() < mean ? 1 : 0, (state, rng) =>
            rng.NextDouble() < (state == 0 ? up : stay) ? 1 : 0);
        return new(Invariant($"two-state chain, gap {gap}, mean {mean}"), chain, new("state is 1", state => state == 1))
        {
            Mean = mean,
            Variance = mean * (1 - mean),
            AsymptoticVariance = mean * (1 - mean) * (2 - gap) / gap,
            DistributionFunction = x => x < 0 ? 0 : x < 1 ? 1 - mean : 1,
            SpectralGap = gap,
            AbsoluteSpectralGap = Math.Min(gap, 2 - gap),
        };
    }

    /// <summary>
    /// The walk on a cycle that stays half of the time. The statistic, the cosine of the position's angle, is its
    /// slowest mode.
    /// </summary>
    public static ReferenceModel<int> LazyCycle(int states) =>
        Cycle(Invariant($"lazy cycle of {states}"), states, forward: 0.25, backward: 0.25);

    /// <summary>
    /// The walk on a cycle that moves one way or stays, and so is not reversible. The statistic is the cosine of the
    /// position's angle.
    /// </summary>
    public static ReferenceModel<int> NonReversibleCycle(int states, double moveProbability = 0.5)
    {
        Check(moveProbability is > 0 and < 1, nameof(moveProbability), "between 0 and 1");
        return Cycle(
            Invariant($"one-way cycle of {states}, move probability {moveProbability}"), states, moveProbability,
            backward: 0);
    }

    /// <summary>
    /// Ehrenfest's urns: a random ball goes to a random one of two urns. The statistic is the count in the first, which
    /// is binomial.
    /// </summary>
    public static ReferenceModel<int> Ehrenfest(int balls)
    {
        Check(balls >= 1, nameof(balls), "at least 1");
        var chain = Chain.Create(
            rng => Enumerable.Range(0, balls).Sum(_ => rng.Next(2)),
            (count, rng) => count - (rng.Next(balls) < count ? 1 : 0) + rng.Next(2));
        return new(Invariant($"Ehrenfest urns with {balls} balls"), chain, new("count", count => count))
        {
            Mean = balls / 2.0,
            Variance = balls / 4.0,
            AsymptoticVariance = balls / 4.0 * (2.0 * balls - 1),
            DistributionFunction = x => Binomial.CDF(0.5, balls, x),
            SpectralGap = 1.0 / balls,
            AbsoluteSpectralGap = 1.0 / balls,
            Range = (0, balls),
        };
    }

    /// <summary>
    /// The AR(1) chain with a standard normal target. Its eigenvalues are the powers of the correlation. The statistic
    /// is the state.
    /// </summary>
    public static ReferenceModel<double> Autoregressive(double correlation)
    {
        Check(correlation is > -1 and < 1, nameof(correlation), "between -1 and 1");
        var noise = Math.Sqrt(1 - correlation * correlation);
        var chain = Chain.Create(rng => rng.NextGaussian(), (x, rng) => correlation * x + noise * rng.NextGaussian());
        return new(Invariant($"AR(1), correlation {correlation}"), chain, new("x", x => x))
        {
            Mean = 0,
            Variance = 1,
            AsymptoticVariance = (1 + correlation) / (1 - correlation),
            DistributionFunction = x => Normal.CDF(0, 1, x),
            SpectralGap = 1 - Math.Max(correlation, correlation * correlation),
            AbsoluteSpectralGap = 1 - Math.Abs(correlation),
        };
    }

    /// <summary>
    /// The independence sampler for Exp(1) with exponential proposals. Its gap is the proposal's rate, the reciprocal
    /// of the largest importance weight (Liu 1996). The statistic is the state.
    /// </summary>
    public static ReferenceModel<double> IndependenceSampler(double proposalRate)
    {
        Check(proposalRate is >= 1e-4 and <= 1, nameof(proposalRate), "from 0.0001 to 1");
        var chain = Chain.Create(Exponential, (x, rng) =>
        {
            var y = Exponential(rng) / proposalRate;
            return Exponential(rng) > (1 - proposalRate) * (y - x) ? y : x;
        });

        // The autocovariance at lag k is the target's mean of the k-th power of the rejection probability.
        var autocovariances = Enumerable.Range(1, (int)(40 / proposalRate)).Select(
            lag => Math.Pow(1 - proposalRate, lag) / (1 + lag * proposalRate));
        return new(Invariant($"independence sampler, proposal rate {proposalRate}"), chain, new("x", x => x))
        {
            Mean = 1,
            Variance = 1,
            AsymptoticVariance = 1 + 2 * autocovariances.Sum(),
            DistributionFunction = x => x > 0 ? 1 - Math.Exp(-x) : 0,
            SpectralGap = proposalRate,
            AbsoluteSpectralGap = proposalRate,
        };

        static double Exponential(Rng rng) => -Math.Log(1 - rng.NextDouble());
    }

    private static ReferenceModel<int> Cycle(string name, int states, double forward, double backward)
    {
        Check(states >= 3, nameof(states), "at least 3");
        var chain = Chain.Create(rng => rng.Next(states), (position, rng) => rng.NextDouble() switch
        {
            var u when u < forward => position == states - 1 ? 0 : position + 1,
            var u when u < forward + backward => position == 0 ? states - 1 : position - 1,
            _ => position,
        });

        // The kernel is circulant, and the first Fourier mode has the eigenvalue of largest modulus.
        var turn = System.Numerics.Complex.FromPolarCoordinates(1, 2 * Math.PI / states);
        var eigenvalue = 1 + forward * (turn - 1) + backward * (1 / turn - 1);
        double[] cosines = [.. Enumerable.Range(0, states).Select(
            position => double.CosPi(2.0 * Math.Min(position, states - position) / states))];
        return new(name, chain, new("cos(angle)", position => cosines[position]))
        {
            Mean = 0,
            Variance = 0.5,
            AsymptoticVariance = 0.5 * ((1 + eigenvalue) / (1 - eigenvalue)).Real,
            DistributionFunction = x => cosines.Count(cosine => cosine <= x) / (double)states,
            SpectralGap = forward == backward ? 1 - eigenvalue.Real : null,
            AbsoluteSpectralGap = 1 - eigenvalue.Magnitude,
            Range = (-1, 1),
        };
    }

    private static void Check(bool holds, string name, string allowed)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(name, $"{name} must be {allowed}.");
        }
    }
}

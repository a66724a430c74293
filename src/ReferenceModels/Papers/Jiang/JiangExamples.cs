using MathNet.Numerics;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// The examples of Jiang, Liu, Lou, Rosenthal, Shangguan, Wang &amp; Wu (2022), "Markov Chain Confidence Intervals and
/// Biases".
/// </summary>
public static class JiangExamples
{
    /// <summary>The Euler step of <see cref="Langevin"/>.</summary>
    public const double LangevinTimeStep = 0.001;

    private const double Diffusion = 0.1;
    private const double Rotation = 10;

    /// <summary>
    /// Example 1: from x, go up with probability √(x/(x + 1)), or else to 0 for ever. The statistic is "not yet
    /// absorbed".
    /// </summary>
    public static JiangExample<int> Absorbed() => new(
        Chain.Create(_ => 1, (x, rng) => rng.NextDouble() < Math.Sqrt(x / (x + 1.0)) ? x + 1 : 0),
        new("x ≥ 1", x => x >= 1), 0, 0);

    /// <summary>
    /// The exact bias of <see cref="Absorbed"/> over this many steps. It is of order 1/√n, so it never falls below the
    /// noise.
    /// </summary>
    public static double AbsorbedBias(int steps)
    {
        Guard.That(steps >= 1, nameof(steps), "at least 1");
        return Enumerable.Range(1, steps).Average(step => 1 / Math.Sqrt(step + 1.0));
    }

    /// <summary>
    /// Section 6.1: count down to 1, then jump to x ≥ 2 with probability (1 − r)·r^(x − 2). The statistic is √x.
    /// </summary>
    public static JiangExample<int> Cyclical(double r = 0.75)
    {
        Guard.That(r is > 0 and <= 0.999, nameof(r), "above 0 and at most 0.999");
        double[] jumps = [0, .. Enumerable.Range(0, (int)(-50 / Math.Log(r)) + 1).Select(
            k => (1 - r) * Math.Pow(r, k))];

        // A cycle of length J adds up H(J) = √1 + … + √J.
        var total = 0.0;
        var cycles = jumps.Select(
            (chance, i) => (Chance: chance, Length: i + 1, Sum: total += Math.Sqrt(i + 1))).ToList();
        var meanLength = cycles.Sum(cycle => cycle.Chance * cycle.Length);
        var mean = cycles.Sum(cycle => cycle.Chance * cycle.Sum) / meanLength;
        var variance = cycles.Sum(cycle => cycle.Chance * Math.Pow(cycle.Sum - mean * cycle.Length, 2)) / meanLength;
        return new(Countdown(jumps), new("√x", x => Math.Sqrt(x)), mean, variance);
    }

    /// <summary>
    /// Section 6.2: leave 0 with probability 0.01; from x, go up with probability (x/(x + 1))², or else to 0. The
    /// statistic is 1/x, and 0 at 0. Its n·Var stays near 0.0152 at any feasible n, but grows like ln n.
    /// </summary>
    public static JiangExample<int> Diffusive()
    {
        const double Leave = 0.01;
        var chain = Chain.Create(
            _ => 1, (x, rng) => rng.NextDouble() < (x == 0 ? Leave : Math.Pow(x / (x + 1.0), 2)) ? x + 1 : 0);
        return new(
            chain, new("1/x", x => x == 0 ? 0 : 1.0 / x), Leave * Zeta(3) / (1 + Leave * Zeta(2)),
            double.PositiveInfinity);
    }

    /// <summary>
    /// Section 6.3: count down to 1, then jump to x with probability proportional to x^(−s). The statistic is x.
    /// </summary>
    /// <param name="s">
    /// The paper states 5, which makes the asymptotic variance infinite. Its table was made with 6.
    /// </param>
    public static JiangExample<int> PolynomialTail(double s, JumpRepair repair = JumpRepair.NormaliseFromTwo)
    {
        Guard.That(s is >= 4 and <= 20, nameof(s), "from 4 to 20");
        var scale = repair switch
        {
            JumpRepair.NormaliseFromTwo => 1 / (Zeta(s) - 1),
            JumpRepair.NormaliseFromOne => 1 / Zeta(s),
            JumpRepair.StayWithRemainder => 1,
            _ => throw new ArgumentOutOfRangeException(nameof(repair)),
        };
        var stay = Math.Max(0, 1 - scale * (Zeta(s) - 1));

        // Longer jumps than these are together rarer than the smallest uniform draw.
        var longest = (int)Math.Pow(scale * 1e17, 1 / (s - 1));
        double[] jumps = [stay, .. Enumerable.Range(2, longest).Select(x => scale * Math.Pow(x, -s))];

        // A cycle of length J adds up J(J + 1)/2.
        var mean = (Moment(2) / Moment(1) + 1) / 2;
        var shift = 0.5 - mean;
        var variance = s > 5
            ? (Moment(4) / 4 + shift * Moment(3) + shift * shift * Moment(2)) / Moment(1)
            : double.PositiveInfinity;
        return new(Countdown(jumps), new("x", x => x), mean, variance);

        double Moment(int power) => stay + scale * (Zeta(s - power) - 1);
    }

    /// <summary>
    /// Section 6.4: Euler steps of an irreversible Langevin diffusion in the potential (x² − 2)² + y²/4, with statistic
    /// 16x² + 9y². The mean is the diffusion's, by quadrature; the Euler steps add about 0.08 to it.
    /// </summary>
    /// <param name="noiseSlip">
    /// Gives dW the standard deviation dt, not the variance dt, as the printed table did. The mean stays the intended
    /// one.
    /// </param>
    public static JiangExample<(double X, double Y)> Langevin(bool noiseSlip = false)
    {
        const double Dt = LangevinTimeStep;
        var noise = Math.Sqrt(2 * Diffusion) * (noiseSlip ? Dt : Math.Sqrt(Dt));
        var chain = Chain.Create(_ => (X: 0.0, Y: 0.0), (point, rng) =>
        {
            var (gx, gy) = (4 * point.X * (point.X * point.X - 2), point.Y / 2);
            return (point.X + (Rotation * gy - gx) * Dt + noise * rng.NextGaussian(), point.Y - (Rotation * gx + gy) * Dt + noise * rng.NextGaussian());
        });

        // A chain stays in the well that it first falls into. The statistic is the same in both, so a pilot must not
        // tell them apart.
        return new(
            chain.WithCoordinates(point => [Math.Abs(point.X), point.Y]),
            new("16x² + 9y²", point => 16 * point.X * point.X + 9 * point.Y * point.Y),
            16 * WellIntegral(x => x * x) / WellIntegral(_ => 1) + 9 * 2 * Diffusion,
            null);

        static double WellIntegral(Func<double, double> f) =>
            Integrate.GaussLegendre(x => f(x) * Math.Exp(-Math.Pow(x * x - 2, 2) / Diffusion), 0, 3, 256);
    }

    /// <param name="jumps">The probabilities of a jump from 1 to 1, 2, 3, ….</param>
    private static Chain<int> Countdown(double[] jumps)
    {
        var beyond = new double[jumps.Length];
        for (var i = jumps.Length - 2; i >= 0; i--)
        {
            beyond[i] = beyond[i + 1] + jumps[i + 1];
        }

        return Chain.Create(_ => 1, (x, rng) =>
        {
            if (x > 1)
            {
                return x - 1;
            }

            var u = rng.NextDouble();
            while (u < beyond[x - 1])
            {
                x++;
            }

            return x;
        });
    }

    /// <summary>Riemann's ζ for s above 1, by Euler–Maclaurin summation.</summary>
    private static double Zeta(double s)
    {
        const int N = 1000;
        return SpecialFunctions.GeneralHarmonic(N, s) + Math.Pow(N, -s) * (N / (s - 1) - 0.5 + s / (12 * N));
    }
}

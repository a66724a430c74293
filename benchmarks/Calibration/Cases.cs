using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Calibration;

/// <summary>The correct samplers. Every declared fact is true.</summary>
internal static class Cases
{
    private static readonly Statistic<double> Identity = new("x", x => x);

    public static IReadOnlyList<Case> All { get; } =
    [
        TwoState("two states, gap 0.1", 0.1, 0.5),
        TwoState("two states, gap 0.001", 0.001, 0.5) with { IsSlow = true },
        TwoState("two states, antithetic", 1.9, 0.5),
        TwoState("rare event, p = 0.001", 0.5, 0.001),
        TwoState("rare event in clumps, p = 0.01", 0.1, 0.01),
        Case.Of("lazy cycle of 8", ClosedForm.LazyCycle(8)) with { HasGapRoute = true, Range = (-1, 1) },
        Case.Of("one-way cycle of 8", ClosedForm.NonReversibleCycle(8)),
        Case.Of("Ehrenfest urns, 10 balls", ClosedForm.Ehrenfest(10)) with { HasGapRoute = true, Range = (0, 10), Sandwich = SandwichAssertion.Ehrenfest(10) },
        Case.Of("independent draws", ClosedForm.Autoregressive(0)),
        Case.Of("AR(1), 0.9", ClosedForm.Autoregressive(0.9)),
        Case.Of("AR(1), antithetic", ClosedForm.Autoregressive(-0.9)),
        Case.Of("independence sampler", ClosedForm.IndependenceSampler(0.3)),
        Metropolis("Metropolis, x²", 1, 2, x => x > 0 ? 2 * Phi(Math.Sqrt(x)) - 1 : 0, new("x²", x => x * x)),
        Metropolis("Metropolis, x > 2", Phi(-2), Phi(-2) * Phi(2), x => x < 0 ? 0 : x < 1 ? Phi(2) : 1, new("x > 2", x => x > 2)) with { HasGapRoute = true },
        Lognormal(),
        StudentT3(),
        Metropolis("skewed: Metropolis, x⁴", 3, 96, x => x > 0 ? 2 * Phi(Math.Pow(x, 0.25)) - 1 : 0, new("x⁴", x => x * x * x * x)),
        RareSpike(),
        FarStart("start 100 SD from the mode", 100, 0.8),
        FarStart("far start on a slow chain", 30, 0.99) with { IsSlow = true },
        FaintSlowMode() with { IsSlow = true },
        Hidden("the same, with the state hidden", FaintSlowMode()),
        SlowModeFromOneStart() with { IsSlow = true },
        Hidden("from one start, with the state hidden", SlowModeFromOneStart()),
        TwoModes() with { IsSlow = true },
        FiftyDimensions() with { IsSlow = true },
        FixedOrderGibbs(),
        Countdown(),
    ];

    private static double Phi(double x) => Normal.CDF(0, 1, x);

    private static Chain<T> Stationary<T>(Chain<T> chain, double gap) => chain.Reversible().WithSpectralGap(gap).StartsStationary();

    private static Case<int> TwoState(string name, double gap, double mean) =>
        Case.Of(name, ClosedForm.TwoState(gap, mean)) with { HasGapRoute = true, Sandwich = SandwichAssertion.TwoState(gap, mean) };

    private static Case<double> Metropolis(string name, double mean, double variance, Func<double, double> cdf, Statistic<double> f)
    {
        var walk = new RandomWalk(x => -x * x / 2, Step: 2.4, Range: (-6, 6));
        var chain = walk.From(rng => rng.NextGaussian());

        // The gap of the kernel on a grid, less 2% for the grid's error.
        return new(name, mean, variance, cdf, chain, f) { DeclaredChain = Stationary(chain, 0.98 * walk.OnGrid(cells: 120).SpectralGap!.Value) };
    }

    private static Case<double> Lognormal()
    {
        var latent = ClosedForm.Autoregressive(0.5);
        return new(
            "heavy tails: lognormal", Math.Exp(0.5), Math.E * (Math.E - 1),
            x => x > 0 ? Phi(Math.Log(x)) : 0, latent.Chain, new("exp(x)", Math.Exp))
        {
            DeclaredChain = latent.DeclaredChain,
        };
    }

    private static Case<double> StudentT3()
    {
        var chain = Chain.Create(Draw, (x, rng) => rng.NextDouble() < 0.3 ? Draw(rng) : x);
        return new("heavy tails: Student t, 3 d.f.", 0, 3, x => StudentT.CDF(0, 1, 3, x), chain, Identity) { DeclaredChain = Stationary(chain, 0.3) };

        static double Draw(Rng rng) =>
            rng.NextGaussian() / Math.Sqrt((Square(rng.NextGaussian()) + Square(rng.NextGaussian()) + Square(rng.NextGaussian())) / 3);

        static double Square(double x) => x * x;
    }

    // One draw in a thousand is 30 too high, which is half of the variance.
    private static Case<double> RareSpike()
    {
        const double Chance = 0.001, Height = 30;
        var chain = Chain.Create(Draw, (_, rng) => Draw(rng));
        return new(
            "rare spike: 30 once in 1,000", Chance * Height, 1 + Chance * (1 - Chance) * Height * Height,
            x => (1 - Chance) * Phi(x) + Chance * Phi(x - Height), chain, Identity)
        {
            DeclaredChain = Stationary(chain, 1),
        };

        static double Draw(Rng rng) => rng.NextGaussian() + (rng.NextDouble() < Chance ? Height : 0);
    }

    private static Case<double> FarStart(string name, double distance, double correlation)
    {
        // For a start from N(m, 1) and a standard normal target, ln N_q = m².
        var noise = Math.Sqrt(1 - correlation * correlation);
        var chain = Chain.Create(rng => distance + rng.NextGaussian(), (x, rng) => correlation * x + noise * rng.NextGaussian());
        return new(name, 0, 1, Phi, chain, Identity)
        {
            DeclaredChain = chain.Reversible().WithAbsoluteSpectralGap(1 - correlation).WithStartDistance(distance * distance),
            StartsAtTarget = false,
        };
    }

    // Fresh noise, plus a level of ±0.1 that flips rarely: 1% of the variance, but two thirds of the error.
    private static Case<(double Noise, double Level)> FaintSlowMode()
    {
        var chain = Chain.Create(rng => (Noise: rng.NextGaussian(), Level: rng.Next(2) == 0 ? -0.1 : 0.1), SlowFlips);
        return new(
            "slow mode that f barely shows", 0, 1.01, x => (Phi(x - 0.1) + Phi(x + 0.1)) / 2,
            chain, new("sum", state => state.Noise + state.Level))
        {
            DeclaredChain = Stationary(chain, 0.01),
        };
    }

    // Every chain starts on the same level, so the chains agree with each other while all are biased.
    private static Case<(double Noise, double Level)> SlowModeFromOneStart()
    {
        var chain = Chain.Create(rng => (Noise: rng.NextGaussian(), Level: 0.1), SlowFlips);
        return FaintSlowMode() with
        {
            Name = "slow mode entered from one start",
            Chain = chain,
            DeclaredChain = chain.Reversible().WithAbsoluteSpectralGap(0.01).WithStartDistance(Math.Log(2)),
            StartsAtTarget = false,
        };
    }

    private static (double Noise, double Level) SlowFlips((double Noise, double Level) state, Rng rng) =>
        (rng.NextGaussian(), rng.NextDouble() < 0.005 ? -state.Level : state.Level);

    private static Case<T> Hidden<T>(string name, Case<T> visible) => visible with { Name = name, Chain = visible.Chain.WithCoordinates(_ => []) };

    private static Case<double> TwoModes()
    {
        // Gibbs on a label and x. The x-chain has one eigenvalue besides 1 and 0: the mean square of E[label | x].
        const double Mode = 2.5;
        var chain = Chain.Create(
            rng => (rng.Next(2) == 0 ? -Mode : Mode) + rng.NextGaussian(),
            (x, rng) => (rng.NextDouble() * (1 + Math.Exp(-2 * Mode * x)) < 1 ? Mode : -Mode) + rng.NextGaussian());
        var eigenvalue = Integrate.GaussLegendre(x => Normal.PDF(Mode, 1, x) * Math.Pow(Math.Tanh(Mode * x), 2), -8, 13, 512);
        return new("two modes at ±2.5", 0, 1 + Mode * Mode, x => (Phi(x - Mode) + Phi(x + Mode)) / 2, chain, Identity)
        {
            DeclaredChain = Stationary(chain, 1 - eigenvalue),
        };
    }

    private static Case<double[]> FiftyDimensions()
    {
        var chain = Chain.Create(rng => Enumerable.Range(0, 50).Select(_ => rng.NextGaussian()).ToArray(), (x, rng) =>
        {
            x[rng.Next(50)] = rng.NextGaussian();
            return x;
        });
        return new("random-scan Gibbs, 50 dimensions", 0, 1, Phi, chain, new("x[0]", x => x[0])) { DeclaredChain = Stationary(chain, 1.0 / 50) };
    }

    private static Case<(double X, double Y)> FixedOrderGibbs()
    {
        // A sweep is a product of two projections, whose norm is the correlation 0.8, so γ_ps ≥ 1 − 0.8².
        var chain = Chain.Create(rng => Sweep(rng.NextGaussian(), rng), (state, rng) => Sweep(state.Y, rng));
        return new("fixed-order Gibbs", 0, 1, Phi, chain, new("x", state => state.X))
        {
            DeclaredChain = chain.WithPseudoSpectralGap(0.36).StartsStationary(),
            IsReversible = false,
        };

        static (double X, double Y) Sweep(double y, Rng rng)
        {
            var x = 0.8 * y + 0.6 * rng.NextGaussian();
            return (x, 0.8 * x + 0.6 * rng.NextGaussian());
        }
    }

    // Jiang et al., section 6.1, with their bound B² = 5 in place of a gap.
    private static Case<int> Countdown()
    {
        var chain = Chain.Create(rng => rng.NextDouble() < 0.2 ? 1 : Jump(rng), (x, rng) => x > 1 ? x - 1 : Jump(rng));
        var mean = 0.2 + Enumerable.Range(2, 300).Sum(x => 0.2 * Math.Pow(0.75, x - 2) * Math.Sqrt(x));
        var f = new Statistic<int>("√x", x => Math.Sqrt(x));
        return new("countdown chain, no gap declared", mean, 4.2 - mean * mean, Cdf, chain, f)
        {
            DeclaredChain = chain.StartsStationary(),
            DeclaredStatistic = f.WithRunVariance(5),
            IsReversible = false,
        };

        static int Jump(Rng rng) => 2 + (int)(Math.Log(1 - rng.NextDouble()) / Math.Log(0.75));

        // Comparing roots keeps each step exactly where the statistic has it.
        static double Cdf(double root) => root < 1 ? 0 : 1 - 0.8 * Math.Pow(0.75, Enumerable.Range(2, 300).Count(x => Math.Sqrt(x) <= root));
    }
}

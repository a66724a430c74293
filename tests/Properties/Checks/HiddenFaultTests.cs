using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Checks;

/// <summary>Samplers whose fault, or whose innocence, lies in what a run seldom sees.</summary>
public class HiddenFaultTests
{
    private const double Alpha = 1e-6;

    private static readonly Statistic<double> Identity = new("x", x => x);

    // The mean is 0.6 and the variance 1000.07.
    private static readonly Chain<double> RareJackpot = Independent(rng => rng.NextDouble() + (rng.NextDouble() < 1e-5 ? 1e4 : 0)).Reversible().WithSpectralGap(1);

    [Fact]
    public void DeclaredVariance_IsNotUndercutByAPilotThatMissedIt()
    {
        var f = Identity.WithRange(0, 10_001).WithVariance(1001);
        Assert.All(Seeds(50), options =>
            Mcmc.EstimateWithin(0.6, RareJackpot, f, 0.04, Alpha, options with { MaxSteps = 3_000_000 }).Is(Outcome.Inconclusive, "the plan needs"));
        Mcmc.EstimateWithin(0.6, RareJackpot, f, 0.04, Alpha).Is(Outcome.Passed);
    }

    [Fact]
    public void DeclaredRangeAlone_SaysThatRareValuesAreUnseen() =>
        Assert.Contains(
            Mcmc.EstimateWithin(0.6, RareJackpot, Identity.WithRange(0, 10_001), 0.04, Alpha, new() { MaxSteps = 3_000_000 }).Notes,
            note => note.StartsWith("x may reach 10001", StringComparison.Ordinal) && note.Contains("unseen"));

    [Fact]
    public void RunThatShowedAFault_IsNotForgotten_AndOtherPassesSayWhatTheyMissed()
    {
        var normal = (KernelRecipe<double>)Samplers.Normal().Recipe;
        var jumping = Chain.Create(rng => rng.NextGaussian(), (x, rng) => rng.NextDouble() < 1e-5 ? 100 : normal.Step(x, rng));
        var verdicts = Seeds(100).Select(options => Mcmc.EstimateWithin(1, jumping, x => x * x, 0.2, Alpha, options with { MaxSteps = 10_000_000 })).ToList();
        var warned = verdicts.FindAll(verdict => verdict.Notes.Any(note => note.Contains("discarded") && note.Contains("Var")));

        Assert.NotEmpty(warned);
        Assert.All(warned, verdict => Assert.NotEqual(Outcome.Passed, verdict.Outcome));
        Assert.All(verdicts.Where(verdict => verdict.Outcome == Outcome.Passed), verdict => verdict.Is(Outcome.Passed, "A fault rarer than about 1 in"));
    }

    [Fact]
    public void HugeValue_RefutesADeclaredVariance()
    {
        var chain = Independent(rng => rng.NextDouble() < 1e-5 ? 1e12 : rng.NextGaussian()).Reversible().WithSpectralGap(0.5).StartsStationary();
        var runs = Seeds(40).Select(options =>
        {
            var largest = 0.0;
            var f = new Statistic<double>("x", x => x > 1e6 ? largest = x : x).WithVariance(1);
            return (Verdict: Mcmc.EstimateWithin(0, chain, f, 0.03, Alpha, options), SawOne: largest > 0);
        }).Where(run => run.SawOne).ToList();

        Assert.NotEmpty(runs);
        Assert.All(runs, run => run.Verdict.Is(Outcome.Inconclusive, "contradict the declared variance"));
    }

    // At alpha 1e-6, even one error in these 3,000 runs has a chance of 0.3%.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void HeavyTails_DoNotContradictTheirTrueVariance(bool isRecorded)
    {
        var (mean, variance) = (Math.Exp(2), Math.Exp(4) * (Math.Exp(4) - 1));
        var chain = Independent(rng => Math.Exp(2 * rng.NextGaussian())).Reversible().WithSpectralGap(1).StartsStationary();
        var (f, tol) = (Identity.WithVariance(variance), 0.25 * Math.Sqrt(variance));
        var planned = Mcmc.PlanEstimateWithin(mean, chain, f, tol, Alpha).TotalSteps;

        Assert.All(Seeds(isRecorded ? 1000 : 3000), options => Check(options).Is(Outcome.Passed, "Guaranteed"));

        Verdict Check(McmcOptions options) => isRecorded
            ? Mcmc.EstimateWithin(mean, Record(options.Seed.Value).Reversible().WithSpectralGap(1).StartsStationary().WithVariance(variance), tol, Alpha)
            : Mcmc.EstimateWithin(mean, chain, f, tol, Alpha, options with { MaxSteps = planned });

        RecordedDraws Record(long seed) => new("x", Enumerable.Range(0, 31).Select(i => chain.Run(new Rng(seed, "recorded", i)).Take(200).ToArray()));
    }

    [Fact]
    public void StationaryStart_SaysThatCatchingABiasIsNotProved()
    {
        // The ratio is inverted, so the chain climbs, but no run is long enough to get near the top. The gap is that of a walk with these odds.
        var climbing = Chain.Create(rng => (int)(Math.Log(1 - rng.NextDouble()) / Math.Log(0.25)), (k, rng) =>
            rng.Next(2) == 0 ? Math.Min(200_000, k + 1) : rng.NextDouble() < 0.25 ? Math.Max(0, k - 1) : k);
        Mcmc.EstimateWithin(0, climbing.Reversible().WithSpectralGap(0.125).StartsStationary(), k => k > 100_000, 0.01, Alpha)
            .Is(Outcome.Passed, "only the false-failure rate is proved", "WithMixingTime or WithStartDistance");
    }

    [Fact]
    public void FixedCycle_IsNamed()
    {
        var coins = Chain.Create(_ => (First: 0, Second: 0), (both, _) => (1 - both.First, 1 - both.Second));
        Mcmc.EstimateWithin(0.5, coins, both => both.First == both.Second, 0.05, Alpha).Is(Outcome.Inconclusive, "cycle", "identical");
        Mcmc.EstimateWithin(0.5, coins, both => both.First == 1, 0.05, Alpha).Is(Outcome.Inconclusive, "cycle", "identical");
    }

    [Fact]
    public void ChainsThatMerge_AreNotIndependent()
    {
        var merging = Chain.FromSampler(rng => (Own: new Rng(7), X: new[] { rng.NextGaussian() }), s => s.X[0] = 0.6 * s.X[0] + 0.8 * s.Own.NextGaussian());
        Mcmc.EstimateWithin(0, merging, x => x, 0.2, Alpha).Is(Outcome.Inconclusive, "merged", "not independent");
    }

    [Fact]
    public void SettledStatisticOfAWanderingState_NamesTheCure()
    {
        var options = new McmcOptions { MaxSteps = 600_000 };
        var angle = Samplers.Metropolis(Math.Cos, 2, _ => 0);
        var labels = Chain.Create(
            rng => rng.Next(2) == 0 ? [-3.0, 3] : new[] { 3.0, -3 }, (x, rng) => [.. x.Select(one => 3 * Math.Sign(one) + 0.3 * rng.NextGaussian())]);

        // E cos = I₁(1)/I₀(1) for a von Mises law.
        Mcmc.EstimateWithin(0.44639, angle, Math.Cos, 0.05, Alpha, options).Is(Outcome.Inconclusive, "the statistic settled, but the state did not", "WithCoordinates");
        Mcmc.EstimateWithin(0.44639, angle.WithCoordinates(x => [Math.Cos(x), Math.Sin(x)]), Math.Cos, 0.05, Alpha, options).Is(Outcome.Passed);
        Mcmc.EstimateWithin(3, labels, x => x.Max(), 0.05, Alpha, options).Is(Outcome.Inconclusive, "the statistic settled, but the state did not", "WithCoordinates");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    [InlineData(77)]
    public void Distribution_CatchesAnErrorBetweenGridPoints(int first)
    {
        // Three of 81 equal points give their mass to the next, an error of 0.037. The promise is 2·tol + 1/40 = 0.033.
        var moved = Independent(rng => rng.Next(81) is var point && point >= first && point < first + 3 ? first + 3 : point);
        Mcmc.DistributionWithin(Cdf, moved, x => x, 0.004, Alpha).Is(Outcome.Failed);
        Mcmc.DistributionWithin(Cdf, Independent(rng => rng.Next(81)), x => x, 0.004, Alpha, new() { Seed = first }).Is(Outcome.Passed);

        static double Cdf(double x) => Math.Clamp((Math.Floor(x) + 1) / 81, 0, 1);
    }

    [Theory]
    [InlineData(81, 39)]
    [InlineData(79, 39)]
    [InlineData(1000, 39)]
    [InlineData(7, 9)]
    public void DistributionGrid_LeavesAtMostOneStepBetweenItsPoints(int atoms, int points)
    {
        var grid = McmcAssert.Checks.DistributionGrid.Of(x => Math.Clamp((Math.Floor(x) + 1) / atoms, 0, 1), points);
        var gaps = grid.Prepend(new(double.NegativeInfinity, 0)).Append(new(double.PositiveInfinity, 1)).ToList();
        Assert.All(gaps.Zip(gaps.Skip(1)).Where(pair => pair.First.Point != pair.Second.Point), pair =>
            Assert.InRange(pair.Second.Probability - pair.First.Probability, 0, 1.0 / (points + 1) + 1e-9));
    }

    [Fact]
    public void GapLostToThinning_IsExplained() =>
        Mcmc.EstimateWithin(0, ClosedForm.Autoregressive(0.3).Chain.Reversible().WithSpectralGap(0.7).StartsStationary().Thinned(2), Identity.WithVariance(1), 0.1, Alpha)
            .Is(Outcome.Passed, "Estimated", "does not survive Thinned(2)", "WithAbsoluteSpectralGap");

    private static Chain<double> Independent(Func<Rng, double> draw) => Chain.Create(draw, (_, rng) => draw(rng));

    private static IEnumerable<McmcOptions> Seeds(int count) => Enumerable.Range(0, count).Select(seed => new McmcOptions { Seed = seed, MaxDegreeOfParallelism = 1 });
}

namespace McmcAssert.Tests.Checks;

/// <summary>Bad arguments and bad samplers: none may pass, and each message names the cause.</summary>
public class BadInputTests
{
    private static readonly Chain<int> Counter = Chain.Create(_ => 0, (x, _) => x + 1).Reversible().WithSpectralGap(1).StartsStationary();

    [Theory]
    [InlineData(0, 0.01, "tol")]
    [InlineData(-1, 0.01, "tol")]
    [InlineData(double.NaN, 0.01, "tol")]
    [InlineData(double.PositiveInfinity, 0.01, "tol")]
    [InlineData(0.1, 0, "alpha")]
    [InlineData(0.1, 1, "alpha")]
    [InlineData(0.1, double.NaN, "alpha")]
    public void TolOrAlpha_OutOfRange_Throws(double tol, double alpha, string name) =>
        Assert.Throws<ArgumentOutOfRangeException>(name, () => Mcmc.EstimateWithin(0, Samplers.Normal(), x => x, tol, alpha));

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1.5)]
    public void Expected_Impossible_Throws(double expected) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(expected), () => Mcmc.EstimateWithin(expected, Samplers.Normal(), x => x > 0, 0.1, 0.01));

    [Fact]
    public void Gap_WithoutReversibility_Throws() =>
        Assert.Contains(
            "Reversible()",
            Assert.Throws<ArgumentException>(() => Mcmc.EstimateWithin(Samplers.Normal().WithSpectralGap(0.1), x => x > 0, 0.1, 0.01)).Message);

    [Theory]
    [InlineData(double.NaN, "returned NaN at step 700 of chain 1")]
    [InlineData(double.PositiveInfinity, "returned Infinity at step 700 of chain 1")]
    [InlineData(1.25, "left its declared range [0, 1] with 1.25 at step 700 of chain 1")]
    public void Statistic_BadValue_FailsWithStepAndChain(double value, string words) =>
        Mcmc.EstimateWithin(0.5, Counter, new Statistic<int>("g", x => x == 700 ? value : x % 2).WithRange(0, 1), 0.01, 0.01)
            .Is(Outcome.Failed, words);

    [Fact]
    public void Sampler_Throws_KeepsTheExceptionAndTheSeed()
    {
        var bug = new InvalidOperationException("Cholesky failed");
        var chain = Chain.Create(_ => 0, (x, _) => x == 41 ? throw bug : x + 1);

        var verdict = Mcmc.EstimateWithin(0, chain, x => x, 0.1, 0.01, new() { Seed = 1234 })
            .Is(Outcome.Failed, "at step 42 of chain 1", "Cholesky failed", "Seed = 1234");

        Assert.Same(bug, Assert.Throws<McmcAssertionException>(verdict.EnsurePassed).InnerException);
    }

    [Fact]
    public void StartOrStatistic_Throws_IsNamed()
    {
        Mcmc.EstimateWithin(Chain.Create<int>(_ => throw new FormatException("no data"), (x, _) => x), x => x, 0.1, 0.01)
            .Is(Outcome.Failed, "no data");
        Mcmc.EstimateWithin(Counter, new Statistic<int>("ratio", x => 1 / (x - 9) > 0), 0.1, 0.01)
            .Is(Outcome.Failed, "ratio threw DivideByZeroException at step 9");
    }

    [Fact]
    public void Plan_PastMaxSteps_IsRefusedBeforeTheRun_WithAToleranceThatFits()
    {
        var (chain, options) = (Samplers.DeclaredTwoState(0.1, 0.5), new McmcOptions { MaxSteps = 100_000 });
        var refused = Mcmc.EstimateWithin(0.5, chain, x => x == 1, 0.01, 1e-6, options)
            .Is(Outcome.Inconclusive, "MaxSteps is 100,000", "use a tol of 0.038 or more");
        Assert.Equal(0, refused.Steps);
        Mcmc.EstimateWithin(0.5, chain, x => x == 1, 0.038, 1e-6, options).Is(Outcome.Passed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20_000)]
    [InlineData(100_000)]
    public void Pilot_NeverPassesMaxSteps(long maxSteps) =>
        Assert.InRange(
            Mcmc.EstimateWithin(0, Samplers.Normal(step: 0.1), x => x, 0.01, 1e-6, new() { MaxSteps = maxSteps })
                .Is(Outcome.Inconclusive, "MaxSteps").Steps,
            0, maxSteps);

    [Fact]
    public void Tolerance_FarTooSmall_IsRefused() =>
        Mcmc.EstimateWithin(0, Samplers.Normal(), x => x, 1e-300, 1e-300).Is(Outcome.Inconclusive, "more than 9e18");

    [Fact]
    public void Chain_NeverMoves_IsInconclusive()
    {
        var dispersed = Chain.Create(rng => rng.NextGaussian(), (x, _) => x);
        Mcmc.EstimateWithin(0, dispersed, x => x, 10, 0.05).Is(Outcome.Inconclusive, "never moved");
        Mcmc.EstimateWithin(0, Chain.Create(_ => 0.0, (x, _) => x), x => x, 0.1, 0.05).Is(Outcome.Inconclusive, "never moved");
        Mcmc.EstimateWithin(dispersed.Reversible().WithSpectralGap(0.5).StartsStationary(), x => x > 0, 0.01, 0.05)
            .Is(Outcome.Inconclusive, "never moved");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Pilots_SettleInDifferentModes_IsInconclusive(bool statisticShowsIt)
    {
        var chain = Samplers.Metropolis(x => -Math.Pow(Math.Abs(x) - 10, 2) / 2, 1, rng => 10 * rng.NextGaussian());
        Mcmc.EstimateWithin(statisticShowsIt ? 0 : 10, chain, x => statisticShowsIt ? x : Math.Abs(x), 5, 0.05)
            .Is(Outcome.Inconclusive, "different modes");
    }

    [Fact]
    public void Chain_HasNoStationaryLaw_IsInconclusive() =>
        Mcmc.EstimateWithin(0.5, Chain.Create(_ => 0.0, (x, rng) => x + rng.NextGaussian()), x => x > 0, 0.3, 0.05)
            .Is(Outcome.Inconclusive, "pilot chains");

    [Fact]
    public void RareEvent_NeverSeen_IsInconclusive() =>
        Mcmc.EstimateWithin(1e-9, Samplers.Normal(), x => x > 6, 1e-10, 0.05).Is(Outcome.Inconclusive, "never saw the event x => x > 6");

    [Fact]
    public void InfiniteVariance_IsInconclusive() =>
        Mcmc.EstimateWithin(0, Chain.Create(_ => 0.0, (_, rng) => rng.NextGaussian() / rng.NextGaussian()), x => x, 1, 0.05).Is(Outcome.Inconclusive);

    [Theory]
    [InlineData(0.01, 0.01)]
    [InlineData(0.1, 0.01)]
    [InlineData(0.001, 0.1)]
    public void DeclaredGap_Contradicted_IsInconclusive(double trueGap, double tol) =>
        Mcmc.EstimateWithin(0.5, Samplers.TwoState(trueGap, 0.5).Reversible().WithSpectralGap(0.9).StartsStationary(), x => x == 1, tol, 1e-6)
            .Is(Outcome.Inconclusive, "contradict the declared spectral gap");

    [Fact]
    public void DeclaredGap_Contradicted_BesideAnEstimatedVariance_IsNamed() =>
        Mcmc.EstimateWithin(0, Samplers.Normal(step: 0.1).Reversible().WithSpectralGap(0.9).StartsStationary(), x => x, 0.1, 1e-3)
            .Is(Outcome.Inconclusive, "contradict the declared spectral gap");

    [Fact]
    public void DeclaredGap_WithNoRoomForAnAudit_IsDoubtedByChanceButRefusedOnlyWhenPlainlyFalse()
    {
        Check(trueGap: 0.05, seed: 0).Is(Outcome.Inconclusive, "contradict the declared spectral gap", "no room");

        // All 3,000 pass except with probability 0.003.
        var honest = Enumerable.Range(0, 3000).Select(seed => Check(trueGap: 0.5, seed)).ToList();
        Assert.All(honest, verdict => verdict.Is(Outcome.Passed));
        Assert.Contains(honest, verdict => verdict.ToString().Contains("no room to test it", StringComparison.Ordinal));

        static Verdict Check(double trueGap, int seed)
        {
            var chain = Samplers.TwoState(trueGap, 0.5).Reversible().WithSpectralGap(0.5).StartsStationary();
            return Mcmc.EstimateWithin(chain, x => x == 1, 0.1, 1e-6, new() { Seed = seed, MaxSteps = 2500, MaxDegreeOfParallelism = 1 });
        }
    }

    [Fact]
    public void Sampler_IgnoresItsRng_IsNamed()
    {
        var seeds = 0;
        Check(Chain.FromSampler(_ => new Rng(42), own => own.Next(2))).Is(Outcome.Inconclusive, "every chain gave the same draws");
        Check(Chain.FromSampler(_ => new Rng(Interlocked.Increment(ref seeds)), own => own.Next(2))).Is(Outcome.Passed, "does not replay");

        static Verdict Check(Chain<int> coins) =>
            Mcmc.EstimateWithin(0.5, coins.Reversible().WithSpectralGap(1).StartsStationary(), x => x == 1, 0.01, 1e-6);
    }

    [Fact]
    public void State_HoldsACounter_SaysHowToLeaveItOut()
    {
        var chain = Chain.Create(_ => (X: 0.0, Accepted: 0), (state, rng) => (rng.NextGaussian(), state.Accepted + rng.Next(2)));
        Mcmc.EstimateWithin(0, chain, state => state.X, 0.1, 0.01, new() { MaxSteps = 500_000 }).Is(Outcome.Inconclusive, "WithCoordinates");
        Mcmc.EstimateWithin(0, chain.WithCoordinates(state => [state.X]), state => state.X, 0.1, 0.01).Is(Outcome.Passed);
    }

    [Fact]
    public void DeclaredVariances_Contradicted_AreInconclusive()
    {
        var (model, f) = (McmcAssert.ReferenceModels.ClosedForm.Autoregressive(0.5), new Statistic<double>("x", x => x));
        Mcmc.EstimateWithin(model.DeclaredChain, f.WithVariance(0.1), 0.03, 1e-3).Is(Outcome.Inconclusive, "contradict the declared variance");
        Mcmc.EstimateWithin(model.DeclaredChain, f.WithVariance(1).WithAsymptoticVariance(0.3), 0.01, 1e-3)
            .Is(Outcome.Inconclusive, "declared asymptotic variance");
        Mcmc.EstimateWithin(model.Chain.StartsStationary(), f.WithRunVariance(0.3), 0.03, 1e-3)
            .Is(Outcome.Inconclusive, "contradict the declared n·Var");
    }

    [Fact]
    public void Matrix_ContradictsADeclaration_IsInconclusive() =>
        Mcmc.EstimateWithin(Chain.FromMatrix(new[,] { { 0.9, 0.1 }, { 0.1, 0.9 } }).Reversible().WithSpectralGap(0.5), x => x == 1, 0.1, 0.01)
            .Is(Outcome.Inconclusive, "its gap is 0.2");

    [Fact]
    public void RequireGuarantee_Undeclared_SaysWhatToDeclare() =>
        Assert.Equal(
            0,
            Mcmc.EstimateWithin(0, Samplers.Normal(), x => x, 0.1, 0.01, new() { RequireGuarantee = true })
                .Is(Outcome.Inconclusive, "a gap or mixing time", "range or variance").Steps);
}

using McmcAssert.Estimators;
using McmcAssert.Tests.Estimators;

namespace McmcAssert.Tests.Checks;

public class ConvergedTests
{
    private static readonly RecordedDraws Good = Recorded("iid");

    [Fact]
    public void Converged_CorrectSampler_Passes()
    {
        var verdict = Assert.McmcConverged(Samplers.Normal(), x => x, draws: 10_000);
        Assert.Equal((Assurance.Asymptotic, null, 80_000, 80_000), (verdict.Assurance, verdict.Alpha, verdict.Steps, verdict.Plan.TotalSteps));
        Assert.InRange(verdict.Estimate, 0.999, 1.01);
    }

    [Fact]
    public void Converged_StepFarTooSmall_FailsOnEss() =>
        Mcmc.Converged(Samplers.Normal(step: 0.1), x => x, 10_000).Is(Outcome.Failed, "bulk ESS", "(below 400)");

    [Fact]
    public void Converged_TwoModes_FailsOnRhat()
    {
        var chain = Samplers.Metropolis(x => -Math.Pow(Math.Abs(x) - 10, 2) / 2, 2.4, rng => 10 * rng.NextGaussian());
        Mcmc.Converged(chain, x => x, 2000, chains: 16).Is(Outcome.Failed, "(above 1.01)", "16 chains");
    }

    [Fact]
    public void Converged_ScaleLeftOverFromTheStart_FailsThoughTheMeansAgree()
    {
        // A Gibbs sampler that forgets to update its scale: each chain is centred on 0 and mixes at once.
        var chain = Chain.Create(rng => (X: 0.0, Scale: Math.Exp(rng.NextGaussian() / 2)), (s, rng) => (s.Scale * rng.NextGaussian(), s.Scale));
        Mcmc.Converged(chain, s => s.X, 2000, chains: 8).Is(Outcome.Failed, "(above 1.01)");
    }

    [Fact]
    public void Converged_SeveralStatistics_NamesTheWorstFirst()
    {
        var chain = Chain.Create(_ => (Fast: 0.0, Drift: 0.0), (s, rng) => (rng.NextGaussian(), s.Drift + rng.NextGaussian()));
        var verdict = Mcmc.Converged(chain, [new("fast", s => s.Fast), new("drift", s => s.Drift), new("zero", _ => 0.0)], 1000);
        verdict.Is(Outcome.Failed, "drift has R-hat", "1 of 3 variables");
        Assert.Equal(
            [("drift", Outcome.Failed), ("zero", Outcome.Inconclusive), ("fast", Outcome.Passed)],
            verdict.Findings.Select(f => (f.Name, f.Outcome)));
    }

    [Fact]
    public void Converged_Indicator_IsDiagnosed()
    {
        Mcmc.Converged(Samplers.Normal(), x => x > 0.5, 5000).Is(Outcome.Passed);
        Mcmc.Converged(Samplers.Normal(step: 0.05), x => x > 0.5, 5000).Is(Outcome.Failed, "tail ESS");
    }

    [Fact]
    public void Converged_BurnIn_DropsTheTransient()
    {
        var far = Samplers.Metropolis(x => -x * x / 2, 2.4, _ => 2000);
        Mcmc.Converged(far, x => x, 5000).Is(Outcome.Passed);
        Mcmc.Converged(far, x => x, 5000, burnIn: 0).Is(Outcome.Failed);
    }

    [Fact]
    public void Converged_AnyThreadCount_GivesTheSameDigits()
    {
        var (one, many) = (Run(1), Run(4));
        Assert.Equal(one.Findings, many.Findings);
        Assert.Equal((48_000, 48_000), (one.Steps, one.Plan.TotalSteps));

        static Verdict Run(int threads) =>
            Mcmc.Converged(Samplers.Normal().Thinned(3), [new("x", x => x), new("x²", x => x * x)], 2000, new() { MaxDegreeOfParallelism = threads });
    }

    [Fact]
    public void Converged_BadSamplerOrBudget_NeverPasses()
    {
        Mcmc.Converged(Chain.Create(_ => 1.0, (x, _) => x), x => x, 100).Is(Outcome.Inconclusive, "every draw is the same");
        Mcmc.Converged(Chain.Create(rng => rng.NextDouble(), (x, _) => x), x => x, 100).Is(Outcome.Failed, "R-hat Infinity");
        Mcmc.Converged(Samplers.Normal(), x => Math.Log(x), 100).Is(Outcome.Failed, "returned NaN");
        Assert.Equal(0, Mcmc.Converged(Samplers.Normal(), x => x, 1000, new() { MaxSteps = 7999 }).Is(Outcome.Inconclusive, "8,000 steps").Steps);
        Mcmc.Converged(Good, new() { RequireGuarantee = true }).Is(Outcome.Inconclusive, "only Asymptotic");
    }

    [Fact]
    public void Converged_BadArgument_NamesIt()
    {
        Assert.Throws<ArgumentOutOfRangeException>("draws", () => Mcmc.Converged(Samplers.Normal(), x => x, 11));
        Assert.Throws<ArgumentOutOfRangeException>("draws", () => Mcmc.Converged(Samplers.Normal(), x => x, int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>("chains", () => Mcmc.Converged(Samplers.Normal(), x => x, 100, chains: 0));
        Assert.Throws<ArgumentOutOfRangeException>("burnIn", () => Mcmc.Converged(Samplers.Normal(), x => x, 100, burnIn: -1));
        Assert.Throws<ArgumentOutOfRangeException>("MaxRhat", () => new ConvergenceLimits { MaxRhat = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>("MinEss", () => new ConvergenceLimits { MinEss = -1 });
        Assert.Throws<ArgumentException>("MayBeConstant", () => new ConvergenceLimits { MayBeConstant = [" "] });
    }

    [Theory]
    [InlineData("iid", Outcome.Passed)]
    [InlineData("counts", Outcome.Passed)]
    [InlineData("indicator", Outcome.Passed)]
    [InlineData("ar90", Outcome.Failed)]
    [InlineData("one_chain_shifted", Outcome.Failed)]
    [InlineData("one_chain_wider", Outcome.Failed)]
    [InlineData("drifting", Outcome.Failed)]
    public void Converged_RecordedDraws_JudgesPosteriorsRhat(string series, Outcome outcome)
    {
        var verdict = Mcmc.Converged(Recorded(series)).Is(outcome);
        Simulated.AssertClose(Oracle.Expected(series, "rhat"), verdict.Estimate);
        Assert.Equal(4096, verdict.Steps);
        Assert.DoesNotContain("replay", verdict.ToString());
    }

    [Theory]
    [InlineData(1.02, 257, Outcome.Passed, "at least 257")]
    [InlineData(1.013, 257, Outcome.Failed, "R-hat 1.01311 (above 1.013)")]
    [InlineData(1.02, 258, Outcome.Failed, "has bulk ESS 257 (below 258).")]
    public void Converged_Limits_EachDecides(double maxRhat, double minEss, Outcome outcome, string words) =>
        Mcmc.Converged(Recorded("ar90"), limits: new() { MaxRhat = maxRhat, MinEss = minEss }).Is(outcome, words);

    [Fact]
    public void Converged_OnlyTheTailIsShort_Fails() =>
        Mcmc.Converged(Recorded("antithetic"), limits: new() { MinEss = 5000 }).Is(Outcome.Failed, "has tail ESS 3,603 (below 5000).");

    [Fact]
    public void Converged_Undefined_IsInconclusiveWithItsReason()
    {
        Mcmc.Converged(new RecordedDraws("x", [[1, 2, 3, 4, 5]])).Is(Outcome.Inconclusive, "too few draws", "With one chain");
        Mcmc.Converged(new DrawSet([Good, Good.Select("log", Math.Log)])).Is(Outcome.Inconclusive, "for log: a draw is NaN or infinite");
    }

    [Fact]
    public void Converged_ConstantVariables_PassOnlyWhenNamed()
    {
        RecordedDraws one = Good.Select("L.1.1", _ => 1.0), zero = Good.Select("L.1.2", _ => 0.0);
        var limits = new ConvergenceLimits { MayBeConstant = ["L"] };
        Mcmc.Converged(new DrawSet([Good, one, zero])).Is(Outcome.Inconclusive, "L.1.1, L.1.2", "MayBeConstant");
        Mcmc.Converged(new DrawSet([Good, one, zero]), limits: limits).Is(Outcome.Passed, "not diagnosed: L.1.1, L.1.2");
        Mcmc.Converged(new DrawSet([Good, one, Good.Select("Lambda", _ => 2.0)]), limits: limits).Is(Outcome.Inconclusive, "undefined for Lambda");
        Mcmc.Converged(new DrawSet([one, Recorded("drifting").Select("L.2.2", x => x)]), limits: limits).Is(Outcome.Failed, "L.2.2 has");
        Mcmc.Converged(new DrawSet([one, zero]), limits: limits).Is(Outcome.Inconclusive, "nothing to diagnose");
    }

    [Fact]
    public void Converged_DrawSet_LeavesSamplerColumnsOutAndRepeatsNotes()
    {
        var draws = new DrawSet(DrawFormat.Stan, [Good], [Recorded("drifting")], ["3 of 4,096 transitions diverged."], 3);
        Assert.Equal("iid", Assert.Single(Mcmc.Converged(draws).Is(Outcome.Passed, "3 of 4,096 transitions diverged.").Findings).Name);
    }

    [ExternalDataFact]
    public void Converged_StanMixtureWithSwitchedLabels_Fails() => Mcmc.Converged(
        DrawSet.Read(ExternalData.PathOf("draws/cmdstan/mix_output.1.csv"), ExternalData.PathOf("draws/cmdstan/mix_output.2.csv"))).Is(Outcome.Failed, "(above 1.01)");

    [Fact]
    public void Converged_UnequalLengths_SaysWhatWasUsed()
    {
        double[][] chains = [.. Oracle.Chains("iid").Select((chain, i) => i == 2 ? chain[..600] : chain)];
        var verdict = Mcmc.Converged(new RecordedDraws("x", chains)).Is(Outcome.Passed, "only the first 600 draws");
        Assert.Equal((2400, Diagnostics.Rhat(chains).Value), (verdict.Steps, verdict.Estimate));
    }

    [Fact]
    public void Converged_CoinsThatAlwaysFlip_NameTheCycle()
    {
        Mcmc.Converged(Coins(_ => (0, 0)), s => s.A + s.B, 1000).Is(Outcome.Inconclusive, "cycle of 2 draws");
        Mcmc.Converged(Coins(rng => (rng.Next(2), rng.Next(2))), s => s.A == 1, 1000).Is(Outcome.Inconclusive, "cycle of 2 draws");
        Mcmc.Converged(Coins(_ => (0, 0)), s => s.A == s.B, 1000).Is(Outcome.Inconclusive, "cycle");
        Mcmc.Converged(Chain.Create(rng => rng.Next(7), (x, _) => (x + 3) % 7), x => x, 1000).Is(Outcome.Inconclusive, "cycle of 7 draws");

        static Chain<(int A, int B)> Coins(Func<Rng, (int, int)> start) => Chain.Create<(int A, int B)>(start, (s, _) => (1 - s.A, 1 - s.B));
    }

    [Fact]
    public void Converged_ChaosWithoutRandomNumbers_NamesIdenticalChains() =>
        Mcmc.Converged(Chain.Create(_ => 0.3, (x, _) => 3.99 * x * (1 - x)), x => x, 2000).Is(Outcome.Inconclusive, "are identical");

    [Fact]
    public void Converged_StepsFromTheSamplersOwnSeed_AreNotIndependent()
    {
        var chain = Chain.Create(rng => (X: rng.NextGaussian(), Own: new Rng(42)), (s, _) => (0.6 * s.X + s.Own.NextGaussian(), s.Own));
        Mcmc.Converged(chain, s => s.X, 5000).Is(Outcome.Inconclusive, "merge", "not independent", "share a seed");
        Mcmc.Converged(chain, s => s.X, 5000, burnIn: 0).Is(Outcome.Inconclusive, "merge", "identical from draw");
    }

    [Fact]
    public void Converged_AFailureBesideAnObjection_ShowsBoth() =>
        Mcmc.Converged(new DrawSet([new("copy", Enumerable.Repeat(Oracle.Chains("iid")[0], 4)), Recorded("drifting")]))
            .Is(Outcome.Failed, "drifting has R-hat", "Chains 1 and 2 of copy");

    [Fact]
    public void Converged_Findings_ShowRhatOnce() => Assert.Single(
        Mcmc.Converged(new DrawSet([Good, Recorded("counts")])).ToString().Split('\n'),
        line => line.Contains("iid: R-hat") && line.Split("R-hat").Length == 2 && !line.Contains("estimate"));

    [Theory]
    [InlineData(3L, null, Outcome.Passed, "")]
    [InlineData(3L, 3L, Outcome.Passed, "")]
    [InlineData(3L, 2L, Outcome.Failed, "3 transitions diverged")]
    [InlineData(null, 0L, Outcome.Inconclusive, "do not record divergences")]
    public void Converged_Divergences_FailOnlyPastTheirLimit(long? seen, long? most, Outcome outcome, string words) =>
        Mcmc.Converged(new DrawSet(DrawFormat.Stan, [Good], [], [], seen), limits: new() { MaxDivergences = most }).Is(outcome, words);

    [Fact]
    public void Converged_AFewRhatsOfThousands_AreExplainedByChanceUnlessOneIsFarOut()
    {
        var rng = new Rng(3);
        RecordedDraws[] variables = [.. Enumerable.Range(0, 2000).Select(i => Normals($"v{i}", 0))];
        Mcmc.Converged(new DrawSet(variables)).Is(Outcome.Failed, "(above 1.01)", "Chance can explain that: among 2,000 variables");

        // One chain is off by half a deviation, which is seven standard errors. The limit on ESS is out of the way.
        var verdict = Mcmc.Converged(new DrawSet([.. variables[..200], Normals("off", 0.5)]), limits: new() { MinEss = 0 });
        Assert.DoesNotContain("Chance", verdict.Is(Outcome.Failed, "off has R-hat").Reason);

        RecordedDraws Normals(string name, double shift) =>
            new(name, Enumerable.Range(0, 4).Select(chain => Enumerable.Range(0, 300).Select(_ => rng.NextGaussian() + (chain == 0 ? shift : 0)).ToArray()));
    }

    [Fact]
    public void Converged_MisleadingFigures_AreExplained()
    {
        Mcmc.Converged(Good.Select("ratio", x => 1 / x)).Is(Outcome.Passed, "A tail looks heavy in ratio");
        Mcmc.Converged(new RecordedDraws("x", Oracle.Chains("iid").Select(chain => chain.Prepend(500).ToArray())))
            .Is(Outcome.Passed, "The first draw of x in chain 1 is 500", "BurnInFraction 0.0015");
        Mcmc.Converged(new RecordedDraws("x", Oracle.Chains("ar90").SelectMany(chain => chain.Chunk(16)))).Is(Outcome.Failed, "many short chains", "RhatNested");
        Mcmc.Converged(new RecordedDraws("t", [[.. Enumerable.Range(0, 100).Select(i => 0.5 * i)]])).Is(Outcome.Failed, "like a clock");
        Assert.Empty(Mcmc.Converged(Good).Notes);
    }

    private static RecordedDraws Recorded(string series) => new(series, Oracle.Chains(series));
}

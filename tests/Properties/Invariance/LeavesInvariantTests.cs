namespace McmcAssert.Tests.Invariance;

public class LeavesInvariantTests
{
    private static readonly Statistic<double>[] Moments = [new("x", x => x), new("x²", x => x * x)];
    private static readonly Statistic<(double Mean, double Y)> Parameter = new("mean", s => s.Mean);
    private static readonly Statistic<(double Mean, double Y)> Fit = new("log-likelihood", s => -Math.Pow(s.Y - s.Mean, 2) / 2);

    public static TheoryData<InvarianceTest> Tests => [InvarianceTest.TwoSample, InvarianceTest.Rank, InvarianceTest.Geweke];

    public static TheoryData<InvarianceTest, bool> Variants => new()
    {
        { InvarianceTest.TwoSample, false }, { InvarianceTest.TwoSample, true },
        { InvarianceTest.Rank, false }, { InvarianceTest.Rank, true }, { InvarianceTest.Geweke, true },
    };

    [Theory]
    [MemberData(nameof(Tests))]
    public void CorrectKernel_Passes(InvarianceTest test)
    {
        var verdict = Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(), Moments, 1e-6, design: new() { Test = test }).Is(Outcome.Passed);

        Assert.Equal(test == InvarianceTest.Geweke ? Assurance.Asymptotic : Assurance.Guaranteed, verdict.Assurance);
        Assert.InRange(verdict.Steps, 100_000, verdict.Plan!.TotalSteps);
    }

    [Theory]
    [InlineData(InvarianceTest.TwoSample, "KS distance 0.")]
    [InlineData(InvarianceTest.Rank, "KS distance 0.")]
    [InlineData(InvarianceTest.Geweke, "mean shift 0.")]
    public void Message_SaysWhatItsFigureIs(InvarianceTest test, string words)
    {
        var verdict = Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(mean: 0.5), Moments, 1e-6, design: new() { Test = test, Replicates = 2000 });

        Assert.DoesNotContain("expected", verdict.Is(Outcome.Failed, words).ToString());
    }

    [Theory]
    [MemberData(nameof(Tests))]
    public void SlightlyWideKernel_FailsAndNamesTheStatistic(InvarianceTest test)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var verdict = Mcmc.LeavesInvariant(
                Gaussian, Samplers.Normal(sd: 1.1), [new("sign", x => x > 0), Moments[1]], 1e-6, new() { Seed = seed }, new() { Test = test });

            Assert.Contains("of x²", verdict.Is(Outcome.Failed).Reason);
            Assert.Equal([("x²", Outcome.Failed), ("sign", Outcome.Passed)], verdict.Findings.Select(finding => (finding.Name, finding.Outcome)));
        }
    }

    [Theory]
    [InlineData(InvarianceTest.TwoSample, 1, 30)]
    [InlineData(InvarianceTest.TwoSample, 3, 30)]
    [InlineData(InvarianceTest.Rank, 1, 5)]
    [InlineData(InvarianceTest.Rank, 3, 100)]
    [InlineData(InvarianceTest.Geweke, 1, 128)]
    public void FalseFailures_WithTiesAndFewReplicates_AreAtMostAlpha(InvarianceTest test, int stages, int replicates)
    {
        const int Runs = 400;
        var design = new InvarianceOptions { Test = test, Stages = stages, Replicates = replicates, Steps = 4 };
        var failures = Enumerable.Range(0, Runs).Count(seed => Mcmc.LeavesInvariant(
            Gaussian, Samplers.Normal(step: 6), [Moments[0], new("x > 0", x => x > 0)], 0.2,
            new() { Seed = seed, MaxDegreeOfParallelism = 1 }, design).Outcome == Outcome.Failed);

        VerdictAssert.AtMostRate(failures, Runs, 0.2);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Model_PassesThePosteriorAndCatchesThePrior(InvarianceTest test, bool redraw)
    {
        var design = new InvarianceOptions { Test = test, RedrawData = redraw, Replicates = 3000, Thinning = 2 };

        Mcmc.LeavesInvariant(
            Gaussian, Observe, (_, y, rng) => y / 2 + Math.Sqrt(0.5) * rng.NextGaussian(),
            [Parameter, Fit], 1e-6, design: design).Is(Outcome.Passed);
        Mcmc.LeavesInvariant(Gaussian, Observe, (_, _, rng) => rng.NextGaussian(), [Parameter, Fit], 1e-6, design: design)
            .Is(Outcome.Failed, "of log-likelihood");
    }

    [Fact]
    public void RedrawData_LetsASmallErrorBuildUp()
    {
        // With precise data, each update drifts by 0.01, which only shows once the data follow the parameter.
        Verdict With(bool redraw) => Mcmc.LeavesInvariant(
            Gaussian, (mean, rng) => mean + 0.1 * rng.NextGaussian(), (_, y, rng) => y / 1.01 + 0.01 + Math.Sqrt(1 / 101.0) * rng.NextGaussian(),
            [Parameter], 1e-6, design: new() { RedrawData = redraw, Steps = 100, Replicates = 1000 });

        With(redraw: false).Is(Outcome.Passed);
        With(redraw: true).Is(Outcome.Failed);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void KernelThatNeverMoves_DoesNotPass(InvarianceTest test, bool redraw)
    {
        var design = new InvarianceOptions { Test = test, RedrawData = redraw, Replicates = 500 };

        Mcmc.LeavesInvariant(Gaussian, (x, _) => x, Moments, 1e-6, design: design).Is(Outcome.Inconclusive, "never moved");
        Mcmc.LeavesInvariant(Gaussian, Observe, (mean, _, _) => mean, [Parameter, Fit], 1e-6, design: design).Is(Outcome.Inconclusive, "never moved");
    }

    [Fact]
    public void CoordinateThatIsNeverUpdated_IsNamed() =>
        Mcmc.LeavesInvariant(Pair, (x, rng) => [rng.NextGaussian(), x[1]], [new("first", x => x[0]), new("second", x => x[1])], 1e-6)
            .Is(Outcome.Inconclusive, "never changed second");

    [Fact]
    public void Rank_AllowsAStepInPlace_AndSaysThatItNeedsReversibility()
    {
        static double[] Refresh(double[] x, Rng rng)
        {
            var site = rng.Next(2);
            x[site] = 0.9 * x[site] + Math.Sqrt(0.19) * rng.NextGaussian();
            return x;
        }

        Verdict OnCycle(InvarianceTest test) =>
            Mcmc.LeavesInvariant(rng => rng.Next(50), (x, _) => (x + 1) % 50, [new("x", x => x)], 1e-6, design: new() { Test = test });

        Mcmc.LeavesInvariant(Pair, Refresh, [new("sum", x => x[0] + x[1])], 1e-6, design: new() { Test = InvarianceTest.Rank }).Is(Outcome.Passed);
        OnCycle(InvarianceTest.TwoSample).Is(Outcome.Passed);
        OnCycle(InvarianceTest.Rank).Is(Outcome.Failed, "or is not reversible");
    }

    [Theory]
    [MemberData(nameof(Tests))]
    public void Result_IsTheSameOnAnyNumberOfThreadsAndAtAnyScale(InvarianceTest test)
    {
        Verdict On(int threads, double scale) => Mcmc.LeavesInvariant(
            Gaussian, Samplers.Normal(mean: 0.1), [new("x", x => scale * x)], 1e-6,
            new() { Seed = 1, MaxDegreeOfParallelism = threads }, new() { Test = test, Replicates = 2000 });

        Assert.Equal(On(1, 1).ToString(), On(5, 1).ToString());
        Assert.Equal(On(1, 1).Reason, On(1, 1e-200).Reason);
    }

    [Fact]
    public void BadSamplers_FailWithTheirCause()
    {
        var own = new Random(1);

        Assert.IsType<DivideByZeroException>(
            Mcmc.LeavesInvariant(Gaussian, double (_, _) => throw new DivideByZeroException(), Moments, 0.01)
                .Is(Outcome.Failed, "the kernel threw", "at step 1").Exception);
        Mcmc.LeavesInvariant(Gaussian, (_, _) => double.NaN, Moments, 0.01).Is(Outcome.Failed, "x returned NaN at step 1");
        Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(), [Moments[0].WithRange(-1, 1)], 0.01).Is(Outcome.Failed, "left its declared range");
        Mcmc.LeavesInvariant(
            _ => own.NextDouble(), (x, _) => x, Moments, 0.01, new() { MaxDegreeOfParallelism = 1 }, new() { Test = InvarianceTest.Rank })
            .Is(Outcome.Failed, "could not be repeated");
    }

    [Fact]
    public void BadInput_IsRefusedBeforeAnyStep()
    {
        Assert.Equal(
            0,
            Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(), Moments, 0.01, new() { MaxSteps = 1000 })
                .Is(Outcome.Inconclusive, "lower Replicates").Steps);
        Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(), Moments, 0.01, new() { RequireGuarantee = true }, new() { Test = InvarianceTest.Geweke }).Is(Outcome.Inconclusive, "Asymptotic");
        Assert.Throws<ArgumentException>("statistics", () => Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(), [], 0.01));
        Assert.Throws<ArgumentException>("chain", () => Mcmc.LeavesInvariant(Gaussian, Chain.FromSampler(rng => rng, Gaussian), Moments, 0.01));
        Assert.Throws<ArgumentOutOfRangeException>("alpha", () => Mcmc.LeavesInvariant(Gaussian, Samplers.Normal(), Moments, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("Replicates", () => new InvarianceOptions { Replicates = 0 });
    }

    private static double Gaussian(Rng rng) => rng.NextGaussian();

    private static double[] Pair(Rng rng) => [rng.NextGaussian(), rng.NextGaussian()];

    private static double Observe(double mean, Rng rng) => mean + rng.NextGaussian();
}

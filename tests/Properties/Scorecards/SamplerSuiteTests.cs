using McmcAssert.ReferenceModels;
using McmcAssert.SuiteBenchmark;

namespace McmcAssert.Tests.Scorecards;

public class SamplerSuiteTests
{
    private static readonly TestTarget Normal = TestTargets.Named("normal");

    [Fact]
    public void RandomWalk_OnTheFunnel_PassesAndIsCalledSlow()
    {
        var card = Run(Moves.RandomWalk, "normal", "funnel");

        Assert.All(card.Rows, row => row.Verdict.Is(Outcome.Passed, "Guaranteed"));
        Assert.Equal([false, true], card.Rows.Select(row => row.Cost.RunsAreTooShort));
        Assert.Equal(1e-6, card.Rows.Sum(row => row.Verdict.Alpha).Value, 1e-15);
        Assert.Matches(@"funnel +passed +> \d.*runs too short to tell", card.ToString());
    }

    [Theory]
    [InlineData(0, Outcome.Inconclusive, "never moved")]
    [InlineData(1e-9, Outcome.Inconclusive, "never moved by more than")]
    [InlineData(0.01, Outcome.Passed, "too short to tell")]
    public void TinySteps_AreNeverAFailure(double size, Outcome outcome, string words) =>
        Run(t => Chain.Create(t.Draw, (x, rng) => t.Choose(x, t.Nudge(x, size, rng), rng)), "normal")
            .Rows[0].Verdict.Is(outcome, words);

    [Fact]
    public void FrozenEnsemble_IsInconclusive()
    {
        var card = Run(
            target => Chain.FromRuns((seed, draws) => Frozen(target, new Rng(seed), draws)).WithWalkers(2), "normal");

        card.Rows[0].Verdict.Is(Outcome.Inconclusive, "never moved");

        static IEnumerable<double[]> Frozen(TestTarget target, Rng rng, int draws)
        {
            double[][] walkers = [target.Draw(rng), target.Draw(rng)];
            return Enumerable.Range(0, draws).Select(i => walkers[i % 2]);
        }
    }

    [Theory]
    [InlineData("No Hastings correction", "positive", Outcome.Failed)]
    [InlineData("Proposals redrawn until in bounds", "mass at a bound", Outcome.Failed)]
    [InlineData("Gibbs on stale values", "correlated", Outcome.Failed)]
    [InlineData("Positions clamped at a bound", "box", Outcome.Failed)]
    [InlineData("Last site never updated", "banana", Outcome.Inconclusive)]
    public void ZooFault_ShowsOnTheTargetMadeForIt(string name, string target, Outcome outcome)
    {
        var fault = GeneralFault.All.Single(one => one.Name == name);

        var card = Run(t => fault.Sampler(t, true), "normal", target);

        Assert.Equal((outcome, target), (card.Outcome, card.FirstProblem.Target.Name));
        Assert.Contains($"on 1 of 2 targets. The simplest is '{target}'", card.ToString().Split('\n')[0]);
        Run(t => fault.Sampler(t, false), target).Rows[0].Verdict.Is(Outcome.Passed);
    }

    [Fact]
    public void GeneralFaults_AreAllOfTheZooButThoseOnOtherSpaces() => Assert.Equal(
        ["Always-accepted flips", "Index used as value", "Wrong ratio for a birth"],
        BugZoo.All.Select(specimen => specimen.Name).Except(GeneralFault.All.Select(fault => fault.Name)).Order());

    /// <summary>
    /// A chain that makes a fresh draw with probability p has autocorrelations (1 − p)ᵏ for every statistic, which
    /// gives the variance of a run's average. The worst of four estimates may be five standard errors off.
    /// </summary>
    [Fact]
    public void Cost_MatchesTheExactAutocorrelation()
    {
        const double Fresh = 0.4;
        var time = 1 + 2 * Enumerable.Range(1, 49).Sum(lag => (1 - lag / 50.0) * Math.Pow(1 - Fresh, lag));

        var cost = Run(Sampler, "normal").Rows[0].Cost;

        Assert.InRange(cost.RelativeError, 0.02, 0.12);
        Assert.Equal(1, cost.Draws / time, 5 * cost.RelativeError);
        Assert.Equal(2 * cost.Draws, cost.DensityCalls, 1e-9);
        Assert.Equal(6 * cost.Draws, cost.GradientCalls, 1e-9);

        static Chain<double[]> Sampler(TestTarget target)
        {
            // Calls in setting up are not part of any run.
            target.LogDensity([0]);
            return Chain.Create(target.Draw, (x, rng) =>
            {
                _ = (target.LogDensity(x), target.Gradient(x), target.Gradient(x), target.Gradient(x));
                return rng.NextDouble() < 1 - Math.Sqrt(1 - Fresh) ? target.Draw(rng) : x;
            }).Thinned(2);
        }
    }

    [Fact]
    public void Scorecard_IsTheSameOnAnyNumberOfThreads()
    {
        var (one, four) = (On(threads: 1), On(threads: 4));

        Assert.Equal(one.ToString(), four.ToString());
        Assert.Equal(one.Rows[0].Cost.DensityCalls, four.Rows[0].Cost.DensityCalls);

        static Scorecard On(int threads) => SamplerSuite.Run(
            Moves.RandomWalk, 0.2, 1e-3, new() { Seed = 5, MaxDegreeOfParallelism = threads }, [Normal], draws: 50);
    }

    [Fact]
    public void RunFromAFixedStart_IsJudgedAsShipped()
    {
        var cold = Run(target => FromFarAway(target).WithRunLength(20), "normal").Rows[0];
        var warm = Run(target => FromFarAway(target).WithRunLength(20, burnIn: 100), "normal").Rows[0];

        cold.Verdict.Is(Outcome.Failed, "No run called the target's Draw");
        warm.Verdict.Is(Outcome.Passed);
        Assert.Equal((100, 20), (warm.Verdict.Plan.BurnIn, warm.Verdict.Plan.StepsPerChain));
        Assert.Equal(2 * 120 / 20 * warm.Cost.Draws, warm.Cost.DensityCalls, 1e-9);

        static Chain<double[]> FromFarAway(TestTarget target) =>
            Chain.Create(_ => [10.0], (double[] x, Rng rng) => target.Walk(x, rng));
    }

    [Theory]
    [InlineData("outside the target's support", -1.0)]
    [InlineData("outside the target's support", double.NaN)]
    [InlineData("has 2 coordinates, but the target has 1", 1.0, 2.0)]
    public void ImpossibleDraw_Fails(string words, params double[] draw) =>
        Run(t => Chain.Create(t.Draw, (x, rng) => rng.Next(500) == 0 ? draw : t.Draw(rng)), "positive")
            .Rows[0].Verdict.Is(Outcome.Failed, words);

    [Fact]
    public void SamplerThatCannotBeSetUp_FailsThatTargetAlone()
    {
        var card = Run(
            t => t.IsScalar ? Moves.RandomWalk(t) : throw new NotSupportedException("scalars\nonly"), "box", "normal");

        var thrown = Assert.Throws<McmcAssertionException>(card.EnsurePassed);

        Assert.Equal([Outcome.Failed, Outcome.Passed], card.Rows.Select(row => row.Outcome));
        Assert.IsType<NotSupportedException>(thrown.InnerException);
        Assert.StartsWith(card.ToString(), thrown.Message);
        Assert.Matches("box +failed +scalars only", thrown.Message);
    }

    [Fact]
    public void Name_LeadsTheTableAndEachVerdict()
    {
        var card = SamplerSuite.Run(Moves.RandomWalk, 0.2, 1e-3, new() { Name = "walk" }, [Normal], draws: 50);

        Assert.StartsWith("walk: SamplerSuite passed on 1 of 1 target.", card.ToString());
        Assert.StartsWith("walk on normal: ", card.Rows[0].ToString());
    }

    [Fact]
    public void Budget_ThatRunsOut_IsInconclusive()
    {
        Assert.Equal(
            Outcome.Inconclusive, SamplerSuite.Run(Moves.RandomWalk, 0.05, 1e-6, new() { MaxSteps = 1000 }).Outcome);
        Assert.Equal(
            Outcome.Inconclusive, SamplerSuite.Run(Moves.RandomWalk, 0.05, 1e-6, new() { TimeLimit = new(1) }).Outcome);
    }

    [Fact]
    public void OwnTarget_IsJudged()
    {
        // begin-snippet: suite-own-target
        var rayleigh = new TestTarget(
            "Rayleigh",
            logDensity: x => x[0] > 0 ? Math.Log(x[0]) - x[0] * x[0] / 2 : double.NegativeInfinity,
            gradient: x => [1 / x[0] - x[0]],
            draw: rng => [double.Hypot(rng.NextGaussian(), rng.NextGaussian())],
            scale: [0.66],
            statistics: TargetStatistic.OfRank("x", x => 1 - Math.Exp(-x[0] * x[0] / 2)))
        { Lower = [0] };

        TestTarget[] targets = [rayleigh, rayleigh.Scaled(-10).Times(TestTargets.Named("skew"))];
        // end-snippet

        Assert.Equal(
            Outcome.Passed, SamplerSuite.Run(Moves.RandomWalk, 0.1, 1e-6, targets: targets, draws: 50).Outcome);
    }

    [Fact]
    public void BadArguments_AreNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>("tol", () => SamplerSuite.Run(Moves.RandomWalk, 0, 1e-6));
        Assert.Throws<ArgumentOutOfRangeException>("alpha", () => SamplerSuite.Run(Moves.RandomWalk, 0.1, 2));
        Assert.Throws<ArgumentOutOfRangeException>(
            "draws", () => SamplerSuite.Run(Moves.RandomWalk, 0.1, 0.1, draws: 1));
        Assert.Throws<ArgumentException>("targets", () => SamplerSuite.Run(Moves.RandomWalk, 0.1, 0.1, targets: []));
        Assert.Throws<ArgumentException>(
            "targets", () => SamplerSuite.Run(Moves.RandomWalk, 0.1, 0.1, null, [Normal, Normal]));
    }

    internal static Scorecard Run(Func<TestTarget, Chain<double[]>> sampler, params string[] targets) =>
        SamplerSuite.Run(sampler, tol: 0.07, alpha: 1e-6, targets: targets.Select(TestTargets.Named), draws: 50);
}

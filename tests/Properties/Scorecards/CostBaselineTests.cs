using McmcAssert.ReferenceModels;
using McmcAssert.SuiteBenchmark;
using McmcAssert.Tests.Results;

namespace McmcAssert.Tests.Scorecards;

public class CostBaselineTests : ScratchFolder
{
    private BaselineOptions Kept => new() { Path = Path.Combine(Folder, "costs.mcmc.json"), Accept = false };

    /// <summary>
    /// With errors of 10% on both sides, the level 1e-6 is reached at a ratio of exp(4.75·0.1·√2) = 1.96.
    /// </summary>
    [Theory]
    [InlineData(1, 0.1, Outcome.Passed, "0.1 times")]
    [InlineData(19, 0.1, Outcome.Passed, "1.9 times")]
    [InlineData(21, 0.1, Outcome.Failed, "lost efficiency")]
    [InlineData(21, 0.2, Outcome.Inconclusive, "may be noise")]
    public void Growth_IsHeldToTheFactorAndTheNoise(double cost, double error, Outcome outcome, string words)
    {
        Check(Kept with { Accept = true }, new MeasuredCost("calls", 10, 0.1, 1000)).Is(Outcome.Passed, "accepted");
        var stored = File.ReadAllText(Kept.Path);

        Check(Kept, new MeasuredCost("calls", cost, error, 1000)).Is(outcome, words, "Asymptotic");

        Assert.Equal(stored, File.ReadAllText(Kept.Path));
        Assert.Equal(outcome != Outcome.Passed, File.Exists(Path.ChangeExtension(Kept.Path, ".received.json")));
    }

    [Fact]
    public void MissingOrChangedBaseline_Fails()
    {
        MeasuredCost a = new("a", 1, 0.1, 10), b = new("b", 1, 0.1, 10);

        Check(Kept, a).Is(Outcome.Failed, "there was no baseline");
        Check(Kept with { Accept = true }, a, b).Is(Outcome.Passed);
        Check(Kept, a).Is(Outcome.Failed, "b is in the baseline but no longer checked");
        Check(Kept, a, b, new("c", 1, 0.1, 10)).Is(Outcome.Failed, "c is not in the baseline");
        Assert.Throws<ArgumentException>(() => Check(Kept, a, a));
    }

    [Fact]
    public void BrokenGradient_KeepsTheLawAndLosesEfficiency()
    {
        var (right, broken) = (Langevin(sign: 1), Langevin(sign: -1));

        right.MatchesBaseline(1e-6, Kept with { Accept = true }).Is(Outcome.Passed);

        Assert.Equal(Outcome.Passed, broken.Outcome);
        broken.MatchesBaseline(1e-6, Kept).Is(Outcome.Failed, "normal (calls for an effective draw", "lost efficiency");

        static Scorecard Langevin(int sign) => SamplerSuiteTests.Run(
            target => Chain.Create(target.Draw, (x, rng) =>
            {
                double[] y = [Drifted(x) + rng.NextGaussian()];
                return target.Choose(x, y, rng, (Math.Pow(y[0] - Drifted(x), 2) - Math.Pow(x[0] - Drifted(y), 2)) / 2);

                double Drifted(double[] from) => from[0] + sign * target.Gradient(from)[0] / 2;
            }),
            "normal");
    }

    [Fact]
    public void ScorecardThatDidNotPass_IsNeverStored()
    {
        var card = SamplerSuiteTests.Run(target => Chain.Create(target.Draw, (x, _) => x), "normal");

        card.MatchesBaseline(1e-6, Kept with { Accept = true }).Is(Outcome.Inconclusive, "never moved");

        Assert.Empty(Directory.GetFiles(Folder));
    }

    private static Verdict Check(BaselineOptions baseline, params MeasuredCost[] costs) =>
        Mcmc.CostsMatchBaseline(costs, 1e-6, baseline: baseline);
}

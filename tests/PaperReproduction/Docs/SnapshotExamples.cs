using System.Globalization;
using McmcAssert.Estimators;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Papers;

/// <summary>The examples in docs/ci.md and docs/papers.md.</summary>
public sealed class SnapshotExamples
{
    [Fact]
    public Task QuantileTable()
    {
        var walk = new StudentTWalk(degreesOfFreedom: 7, stepSize: 3);
        var quantiles = Quantiles.Of([.. walk.Chain.Run(new Rng(seed: 1)).Take(100_000)]);

        List<string> lines = ["q     ours  exact"];
        foreach (var q in new[] { 0.75, 0.9, 0.95 })
        {
            var (ours, exact) = (quantiles.BatchMeans(q), walk.Quantile(q));

            // Accepting a snapshot cannot silence this.
            Assert.Equal(exact, ours.Value, tolerance: ours.HalfWidth(alpha: 1e-4));
            lines.Add(string.Create(CultureInfo.InvariantCulture, $"{q:F2}  {ours.Value:F2}  {exact:F2}"));
        }

        return Verify(string.Join('\n', lines));
    }

    // begin-snippet: snapshot-verdict
    [Fact]
    public Task VerdictSummary()
    {
        var model = ClosedForm.TwoState(gap: 0.1, mean: 0.5);

        var verdict = Assert.McmcEstimateWithin(
            0.5, model.DeclaredChain, x => x == 1, tol: 0.01, alpha: 1e-6, new McmcOptions { Seed = 7 });

        return Verify(new
        {
            verdict.Assurance,
            Estimate = Math.Round(verdict.Estimate, 3),
            MillionSteps = Math.Round(verdict.Steps / 1e6, 1),
        })
        .AddExtraSettings(settings => settings.DefaultValueHandling = Argon.DefaultValueHandling.Include);
    }
    // end-snippet

    [Fact]
    public void ReferenceModel_RejectsItsSlip()
    {
        // begin-snippet: papers-slip
        var stated = JiangExamples.Langevin();
        var slipped = JiangExamples.Langevin(noiseSlip: true);

        Assert.McmcEstimateWithin(stated.Mean, stated.Chain, stated.Statistic, tol: 0.5, alpha: 1e-4);

        var verdict = Mcmc.EstimateWithin(stated.Mean, slipped.Chain, slipped.Statistic, tol: 0.5, alpha: 1e-4);
        Assert.Equal(Outcome.Failed, verdict.Outcome);
        // end-snippet
    }
}

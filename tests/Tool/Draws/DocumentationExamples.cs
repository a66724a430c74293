namespace McmcAssert.Tests.Draws;

/// <summary>The examples in docs/draw-files.md.</summary>
public class DocumentationExamples : Scratch
{
    [Fact]
    public void RecordedDraws_InAssertions()
    {
        var path = Write(Fixtures.Chains(5000, 1, ("mu", _ => 0)), "draws.csv");

        // begin-snippet: recorded-draws
        DrawSet run = DrawSet.Read(path);
        Assert.McmcConverged(run);

        RecordedDraws mu = run["mu"];
        Assert.McmcEstimateWithin(0.0, mu, tol: 0.4, alpha: 0.01);
        Assert.McmcQuantileWithin(1.2816, mu, q: 0.9, tol: 0.15, alpha: 0.01, method: RecordedMethod.Asymptotic);

        // Declared facts give a guarantee, as they do for a live chain.
        RecordedDraws positive = mu.Select("mu > 0", x => x > 0).Reversible().WithSpectralGap(0.5).StartsStationary();
        Verdict verdict = Assert.McmcEstimateWithin(0.5, positive, tol: 0.04, alpha: 1e-6);
        Assert.Equal(Assurance.Guaranteed, verdict.Assurance);
        // end-snippet
    }

    [Fact]
    public void RecordedDraws_AgainstAnEarlierRun()
    {
        var (oldPath, newPath) = (Write(Fixtures.Chains(2000, 1, ("mu", _ => 0))), Write(Fixtures.Chains(2000, 2, ("mu", _ => 0))));
        var baselinePath = PathOf("baseline.json");
        Assert.McmcMatchesBaseline(
            DrawSet.Read(oldPath).Variables, 0.25, 0.01,
            baseline: new() { Path = baselinePath, Accept = true }, method: RecordedMethod.Asymptotic);

        // begin-snippet: recorded-comparison
        var options = new DrawReadOptions { BurnInFraction = 0.1 };
        DrawSet before = DrawSet.Read([oldPath], options), after = DrawSet.Read([newPath], options);

        Assert.McmcSameMean(before["mu"], after["mu"], tol: 0.25, alpha: 0.01, method: RecordedMethod.Asymptotic);
        Assert.McmcMatchesBaseline(
            after.Variables, tol: 0.25, alpha: 0.01, baseline: new() { Path = baselinePath }, method: RecordedMethod.Asymptotic);
        // end-snippet
    }
}

namespace McmcAssert.Tests.Checks;

public class SameMeanTests
{
    [Fact]
    public void SameLaw_OtherStepSize_Passes()
    {
        var verdict = Mcmc.SameMean(Samplers.Normal(step: 2.4), Samplers.Normal(step: 1), x => x * x, 0.2, 1e-6).Is(
            Outcome.Passed, "Estimated");
        Assert.Equal(verdict.Plan!.Parts.Sum(part => part.TotalSteps), verdict.Steps);
    }

    /// <summary>For a two-state chain with gap γ, σ² is V·(2 − γ)/γ. The tolerance is four standard errors.</summary>
    [Theory]
    [InlineData(0.5, 1, 19.0 / 3)]
    [InlineData(0.05, 1, 19.0 / 39)]
    [InlineData(1, 4, 19.0 / 4)]
    public void RelativeEfficiency_IsTheRatioOfAsymptoticVariancesPerStep(double gapAfter, int thinning, double exact)
    {
        var (before, after) = (Samplers.TwoState(0.1, 0.5), Samplers.TwoState(gapAfter, 0.5).Thinned(thinning));

        var verdict = Mcmc.SameMean(before, after, x => x == 1, 0.02, 1e-6).Is(Outcome.Passed, "is worth");

        Assert.Equal(1, verdict.Findings[0].RelativeEfficiency.Value / exact, 0.3);
    }

    [Fact]
    public void RelativeEfficiency_OfDifferentLaws_IsNotGiven() =>
        Assert.Null(
            Mcmc.SameMean(Samplers.Normal(), Samplers.Normal(mean: 1), x =>
                x, 0.1, 1e-6).Findings[0].RelativeEfficiency);

    [Fact]
    public void ShiftedLaw_Fails() =>
        Mcmc.SameMean(Samplers.Normal(), Samplers.Normal(mean: 0.2), x => x, 0.1, 1e-6).Is(
            Outcome.Failed, "above the mean before");

    [Fact]
    public void OneSamplerTwice_UsesSeparateStreams()
    {
        var finding = Mcmc.SameMean(Samplers.Normal(), Samplers.Normal(), x => x, 0.5, 0.01).Findings[0];
        Assert.NotEqual(finding.Expected, finding.Estimate);
    }

    [Theory]
    [InlineData(0.5, Outcome.Passed)]
    [InlineData(0.7, Outcome.Failed)]
    public void ErrorRates_Hold(double meanAfter, Outcome right)
    {
        var (before, after) = (Samplers.DeclaredTwoState(0.5, 0.5), Samplers.DeclaredTwoState(0.8, meanAfter));
        var errors = Enumerable.Range(0, 500).Count(
            seed => Mcmc.SameMean(before, after, x => x == 1, 0.1, 0.05, new() { Seed = seed }).Outcome != right);
        VerdictAssert.AtMostRate(errors, 500, 0.05);
    }

    [Fact]
    public void Assurance_IsTheWeakerOfTheTwo()
    {
        var declared = Samplers.DeclaredTwoState(0.5, 0.5);
        Assert.Equal(Assurance.Guaranteed, Mcmc.SameMean(declared, declared, x => x == 1, 0.1, 0.01).Assurance);
        Assert.Equal(Assurance.Estimated, Mcmc.SameMean(
            declared, Samplers.TwoState(0.5, 0.5), x => x == 1, 0.1, 0.01).Assurance);
    }

    [Fact]
    public void StuckSampler_IsNamed() =>
        Mcmc.SameMean(Samplers.Normal(), Chain.Create(_ => 0.0, (x, _) => x), x => x, 0.1, 0.01)
            .Is(Outcome.Inconclusive, "after the change", "never moved");

    [Fact]
    public void OverBudget_IsRefused() =>
        Mcmc.SameMean(Samplers.Normal(), Samplers.Normal(), x => x, 1e-4, 0.01).Is(
            Outcome.Inconclusive, "MaxSteps", "use a tol of");
}

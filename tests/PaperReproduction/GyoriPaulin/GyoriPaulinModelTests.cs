using static McmcAssert.Tests.Papers.CompetingRisksTables;

namespace McmcAssert.Tests.Papers;

/// <summary>The truths attached to the models, against values that were computed independently and by other methods.</summary>
public sealed class GyoriPaulinModelTests
{
    [Fact]
    public void Challenger_Truths()
    {
        var model = new Challenger(Challenger.Launches);

        Assert.Equal(15.0429, model.MaximumLikelihood.Intercept, 5e-5);
        Assert.Equal(-0.2322, model.MaximumLikelihood.Slope, 5e-5);
        Assert.Equal(6.0776e6, model.PriorScale, 50.0);
        Assert.Equal(-10.175751, model.LogLikelihood(15, -0.23), 1e-6);
        Assert.Equal(0.99956112, model.PosteriorMean(state => state.FailureProbability(30)), 1e-8);
        Assert.Equal(0.00124233, model.PosteriorMean(state => state.FailureProbability(95)), 1e-8);
        Assert.Equal(15.0902207, model.PosteriorMean(state => state.Intercept), 1e-7);
        Assert.Equal(1.501613, model.PosteriorMean(state => Math.Pow(state.Intercept - 15.0902207, 2)), 1e-6);
        Assert.Equal(-0.2337597, model.PosteriorMean(state => state.Slope), 1e-7);
    }

    [Theory]
    [InlineData(65)]
    [InlineData(0)]
    public void Challenger_SeparatedOutcomes_AreRefused(double failsBelow)
    {
        var error = Assert.Throws<ArgumentException>(
            () => new Challenger([.. Challenger.Launches.Select(launch => (launch.Temperature, launch.Temperature < failsBelow))]));

        Assert.Contains("no finite maximum", error.Message);
    }

    [Fact]
    public void CompetingRisks_LogLikelihood_IsTheSumOfLogHazardsAndLogSurvivals()
    {
        // Eleven rows fill one vector and part of another.
        var data = CompetingRisks.Simulate(new(1, 1, 4, 4), 11, Study.Stream("likelihood"));
        var expected = data.Sum(one =>
        {
            var (first, second) = (Math.Pow(one.Time / 2, 0.7), Math.Pow(one.Time / 1.5, 3));
            var hazard = (0.7 * first / (1 + first) + 3 * second / (1 + second)) / one.Time;
            return (one.Failed ? Math.Log(hazard) : 0) - Math.Log(1 + first) - Math.Log(1 + second);
        });

        Assert.Equal(expected, new CompetingRisks(data).LogLikelihood(new(0.7, 2, 3, 1.5)), 1e-12);
    }

    [ExternalDataFact]
    public void CompetingRisks_Truths()
    {
        var (stated, published) = (Published(wrongColumn: false), Published(wrongColumn: true));

        Assert.Equal(-52.552649, stated.LogLikelihood(new(1, 1, 4, 4)), 1e-6);
        Assert.Equal(-83.737050, published.LogLikelihood(new(1, 1, 4, 4)), 1e-6);

        // The references are quasi-Monte Carlo integrals.
        Assert.Equal(2.1782, stated.PosteriorMean(MeanShape), 3e-4);
        Assert.Equal(3.6644, stated.PosteriorMean(MeanScale), 3e-4);
        Assert.Equal(0.2637, stated.PosteriorMean(InBox), 3e-4);
        Assert.Equal(0.163, published.PosteriorMean(InBox), 5e-4);
        Assert.Equal(0.0020, AllInBox(stated), 5e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void CompetingRisks_BadTime_IsRefused(double time) => Assert.Throws<ArgumentException>("observations", () => new CompetingRisks([(time, true)]));

    [Theory]
    [InlineData(false, 0.99610539, 3.87944e-3, 3.99856e-3)]
    [InlineData(true, 0.99730206, 2.69066e-3, 2.75571e-3)]
    public void ClinicalTrial_Truths(bool tiesSucceed, double mean, double variance, double asymptoticVariance)
    {
        var exact = new ClinicalTrial(TrialCounts.Published, tiesSucceed).Exact;

        Assert.Equal(mean, exact.Mean, 1e-8);
        Assert.Equal(variance, exact.Variance, 1e-8);
        Assert.Equal(asymptoticVariance, exact.AsymptoticVariance, 1e-8);
        Assert.Equal(713.0 / 1001, exact.RateMean, 1e-12);
        Assert.Equal(0.00719557, exact.RateVariance, 1e-8);
        Assert.Equal(42.0 / 52, exact.AbsoluteSpectralGap, 1e-9);
    }

    [Fact]
    public void ClinicalTrial_FailureTail()
    {
        var exact = new ClinicalTrial(TrialCounts.Published).Exact;

        Assert.Equal(1 - exact.Mean, exact.FailureTail(1, 1), 1e-12);
        Assert.Equal(7.6e-3, exact.FailureTail(10, 1000), 0.05e-3);
        Assert.Equal(7.9e-5, exact.FailureTail(14, 1000), 0.05e-5);
    }

    [Theory]
    [InlineData(3, 4, 12)]
    [InlineData(0, 4, 12)]
    [InlineData(3, 0, 12)]
    public void ClinicalTrial_OtherCounts_SamplerAgreesWithTheExactMean(int pending, int unseen, int future)
    {
        var model = new ClinicalTrial(new(new(1, 2, pending), new(3, 1, pending), unseen, future));

        Assert.McmcEstimateWithin(model.Exact.Mean, model.Chain, model.Success, 0.02, 1e-4, Study.Options);
    }

    [Fact]
    public void ClinicalTrial_NegativeCount_IsRefused() =>
        Assert.Throws<ArgumentException>("counts", () => new ClinicalTrial(TrialCounts.Published with { Unseen = -1 }));
}

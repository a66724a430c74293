namespace McmcAssert.Tests.Papers;

/// <summary>The truths attached to the models, against values that were computed independently.</summary>
public sealed class FlegalModelTests
{
    [Theory]
    [InlineData(7, 3, 3.9135, 1.894579)]
    [InlineData(5, 4, 4.5463, 2.015048)]
    [InlineData(3, 6, 5.9440, 2.353363)]
    public void StudentTWalk_Truths(double freedom, double stepSize, double meanTour, double upperQuantile)
    {
        var walk = new StudentTWalk(freedom, stepSize);

        Assert.Equal(meanTour, walk.MeanTourLength, 1e-4);
        Assert.Equal(upperQuantile, walk.Quantile(0.95), 1e-6);
    }

    [ExternalDataTheory]
    [InlineData(0, -1.7775, -3.018, -5.3453, -2.6915, -1.1495)]
    [InlineData(1, 4.3739, 6.913, 3.3584, 6.2947, 11.3163)]
    [InlineData(2, 2.4283, 3.981, 1.6503, 3.5753, 6.8828)]
    public void ProbitRegression_LupusTruths(int coefficient, double fit, double mean, double lower, double median, double upper)
    {
        var model = ProbitTables.Lupus;

        Assert.Equal(fit, model.MaximumLikelihood[coefficient], 1e-4);
        Assert.Equal(mean, model.PosteriorMean(beta => beta[coefficient]), 1e-3);
        Assert.Equal(lower, model.PosteriorQuantile(coefficient, 0.1), 1e-3);
        Assert.Equal(median, model.PosteriorQuantile(coefficient, 0.5), 1e-3);
        Assert.Equal(upper, model.PosteriorQuantile(coefficient, 0.9), 1e-3);
    }

    [Fact]
    public void ProbitRegression_SeparatedOutcomes_AreRefused()
    {
        var cases = ProbitRegression.Simulate((0, 1, 1), 30, Study.Stream("separated"));

        var error = Assert.Throws<ArgumentException>(() => new ProbitRegression([.. cases.Select(one => one with { Outcome = one.X1 > 0 })]));

        Assert.Contains("separate the outcomes", error.Message);
    }

    [Fact]
    public void ProbitRegression_CollinearPredictors_AreRefused()
    {
        var cases = ProbitRegression.Simulate((0, 1, 1), 30, Study.Stream("collinear"));

        var error = Assert.Throws<ArgumentException>(() => new ProbitRegression([.. cases.Select(one => one with { X2 = 3 * one.X1 + 1 })]));

        Assert.Contains("collinear", error.Message);
    }

    [Fact]
    public void ProbitRegression_EmptyBox_IsRefused()
    {
        var model = new ProbitRegression(ProbitRegression.Simulate((0, 1, 1), 30, Study.Stream("box")));

        Assert.Throws<ArgumentException>("box", () => model.Regenerating(new([0, 0, 0], [0, 1, 0], [1, 1, 1])));
    }
}

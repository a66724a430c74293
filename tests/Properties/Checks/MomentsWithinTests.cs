namespace McmcAssert.Tests.Checks;

public class MomentsWithinTests
{
    private static readonly double[,] Covariance = { { 1, 6 }, { 6, 100 } };

    [Fact]
    public void CorrectSampler_Passes_AndStopsEarlyUnlessToldNotTo()
    {
        var early = Mcmc.MomentsWithin([0, 0], Covariance, Pair(), 0.05, 1e-6).Is(Outcome.Passed, "all 5 moments", "stopped early");
        var whole = Mcmc.MomentsWithin([0, 0], Covariance, Pair(), 0.05, 1e-6, new() { StopEarly = false }).Is(Outcome.Passed);

        Assert.InRange(early.Steps, 0, whole.Steps - 1);
        Assert.Equal([0.05, 0.1, 0.5, 1, 10], whole.Findings.Select(finding => Math.Round(finding.Tolerance.Value, 9)).Order());
    }

    [Theory]
    [InlineData(0.1, 1, 0.6, "for the mean of a, the estimate is")]
    [InlineData(5, 1, 0.6, "for the mean of a, the estimate is")]
    [InlineData(0, 1.2, 0.6, "for the variance of b, the estimate is")]
    [InlineData(0, 1, 0.4, "for the covariance of a and b, the estimate is")]
    public void Failure_LeadsWithTheWorstMoment_ByName(double shift, double widening, double correlation, string words) => Assert.StartsWith(
        words, Mcmc.MomentsWithin([0, 0], Covariance, Pair(shift, widening, correlation).WithCoordinateNames("a", "b"), 0.05, 1e-6).Is(Outcome.Failed).Reason);

    [Fact]
    public void FiftyDimensions_NameTheOneWrongCoordinate()
    {
        var identity = new double[50, 50];
        Enumerable.Range(0, 50).ToList().ForEach(i => identity[i, i] = 1);

        Assert.Equal(1325, Mcmc.MomentsWithin(new double[50], identity, Noise(1), 0.15, 1e-6).Is(Outcome.Passed).Findings.Count);
        Assert.Equal("the variance of x[37]", Mcmc.MomentsWithin(new double[50], identity, Noise(1.3), 0.15, 1e-6).Is(Outcome.Failed).Findings[0].Name);

        static Chain<double[]> Noise(double width) =>
            Chain.Create(_ => new double[50], (_, rng) => [.. Enumerable.Range(0, 50).Select(i => (i == 37 ? width : 1) * rng.NextGaussian())]);
    }

    [Fact]
    public void ConstantSquare_IsNoSignOfAStuckChain() =>
        Mcmc.MomentsWithin(0, 1, Chain.Create(_ => 1.0, (_, rng) => 2.0 * rng.Next(2) - 1), 0.05, 1e-6).Is(Outcome.Passed);

    [Fact]
    public void BadArguments_AreNamed()
    {
        Assert.Contains("symmetric", Error(new[,] { { 1, 0.5 }, { 0.4, 1 } }));
        Assert.Contains("must be 2 × 2", Error(new[,] { { 1.0 } }));
        Assert.Contains("positive, finite variance", Error(new[,] { { 1.0, 0 }, { 0, -1 } }));
        Assert.Contains("correlation beyond", Error(new[,] { { 1.0, 2 }, { 2, 1 } }));
        Assert.Throws<ArgumentException>(() => Mcmc.MomentsWithin([0, 0], Covariance, Pair().WithCoordinateNames("a"), 0.05, 1e-6));
        Mcmc.MomentsWithin([0], new[,] { { 1.0 } }, Pair(), 0.05, 1e-6).Is(Outcome.Failed, "the state has 2 coordinates, but mean has 1");

        static string Error(double[,] covariance) => Assert.Throws<ArgumentException>(() => Mcmc.MomentsWithin([0, 0], covariance, Pair(), 0.05, 1e-6)).Message;
    }

    [Fact]
    public void List_HoldsEachStatisticToItsOwnTolerance()
    {
        Mcmc.EstimatesWithin([new(0, "x", x => x, 0.05), new(0.5, "x > 0", x => x > 0, 0.02)], Samplers.Normal(), 1e-6).Is(Outcome.Passed, "all 2 means");
        Mcmc.EstimatesWithin([new(0.04, "x", x => x, 0.2), new(0.54, "x > 0", x => x > 0, 0.02)], Samplers.Normal(), 1e-6).Is(Outcome.Failed, "for x > 0,");
        Assert.Throws<ArgumentException>(() => Mcmc.EstimatesWithin([], Samplers.Normal(), 1e-6));
    }

    private static Chain<double[]> Pair(double shift = 0, double widening = 1, double correlation = 0.6) => Chain.Create(_ => new double[2], (_, rng) =>
    {
        var (a, b) = (rng.NextGaussian(), rng.NextGaussian());
        return [a + shift, 10 * (correlation * a + Math.Sqrt(widening - correlation * correlation) * b)];
    });
}

using McmcAssert.Estimators;

namespace McmcAssert.Tests.Estimators;

public class IndependentRunsTests
{
    [Fact]
    public void RunVariance_IsStepsTimesTheSampleVariance() =>
        Assert.Equal(100 * 14.0 / 3, IndependentRuns.RunVariance([1e9 + 1, 1e9 + 2, 1e9 + 3, 1e9 + 6], 100), 1e-9);

    [Fact]
    public void LogTailCurve_CountsEachSide()
    {
        var curve = IndependentRuns.LogTailCurve([1, 2.5, 3.5, 9], points: 5);
        Assert.Equal([-3, -1, 1, 3, 5], curve.Select(point => point.Deviation));
        Assert.Equal([Math.Log(0.25), Math.Log(0.5), Math.Log(0.25), Math.Log(0.25), double.NegativeInfinity], curve.Select(point => point.LogTail));
    }
}

using McmcAssert.Estimators;
using static McmcAssert.Tests.Estimators.Simulated;

namespace McmcAssert.Tests.Estimators;

public class AsymptoticVarianceTests
{
    private static readonly (string Key, Func<double[], AsymptoticVariance> Of)[] All =
    [
        ("geyer_positive", draws => AsymptoticVariance.Geyer(draws, InitialSequence.Positive)),
        ("geyer_monotone", draws => AsymptoticVariance.Geyer(draws)),
        ("geyer_convex", draws => AsymptoticVariance.Geyer(draws, InitialSequence.Convex)),
        ("se_bm", draws => AsymptoticVariance.BatchMeans(draws)),
        ("se_obm", draws => AsymptoticVariance.OverlappingBatchMeans(draws)),
        ("se_bm_lugsail", draws => AsymptoticVariance.LugsailBatchMeans(draws)),
        ("se_bartlett", draws => AsymptoticVariance.Bartlett(draws)),
        ("se_tukey", draws => AsymptoticVariance.TukeyHanning(draws)),
    ];

    [Theory]
    [MemberData(nameof(Oracle.Series), MemberType = typeof(Oracle))]
    public void Each_AgreesWithR(string series) => Assert.All(All, estimator =>
    {
        var estimate = estimator.Of(Oracle.Chains(series)[0]);
        AssertClose(
            Oracle.Expected(series, estimator.Key),
            estimator.Key.StartsWith("se_", StringComparison.Ordinal) ? estimate.StandardError : estimate.Value, 1e-8);
    });

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    [InlineData(0, -1e307)]
    public void Each_ShiftedOrScaled_ScalesTheStandardError(double offset, double scale)
    {
        var draws = Ar1(0.7, 1000, 1);
        Assert.All(
            All,
            estimator => AssertClose(
                estimator.Of(draws).StandardError * Math.Abs(scale), estimator.Of(draws.Map(x => offset + scale * x)).StandardError));
    }

    [Theory]
    [InlineData(UndefinedReason.Constant, 100, 0.1)]
    [InlineData(UndefinedReason.TooShort, 3, 0.2)]
    [InlineData(UndefinedReason.NonFinite, 100, double.PositiveInfinity)]
    public void Each_Undefined_GivesTheReason(UndefinedReason reason, int length, double last) => Assert.All(All, estimator =>
    {
        var estimate = estimator.Of([.. Enumerable.Repeat(0.1, length - 1), last]);
        Assert.Equal((reason, double.NaN, double.NaN), (estimate.Undefined, estimate.Value, estimate.StandardError));
    });

    [Fact]
    public void LugsailBatchMeans_NegativeEstimate_IsUndefined() =>
        Assert.Equal(
            UndefinedReason.NotPositive, AsymptoticVariance.LugsailBatchMeans([.. Enumerable.Range(0, 100).Select(i => i % 2 * 1.0)]).Undefined);

    [Fact]
    public void BatchMeans_BadLength_IsRefusedOrTooShort()
    {
        Assert.Equal("batchLength", Assert.Throws<ArgumentOutOfRangeException>(() => AsymptoticVariance.BatchMeans([1, 2, 3, 4], 0)).ParamName);
        Assert.Equal(UndefinedReason.TooShort, AsymptoticVariance.BatchMeans([1, 2, 3, 4, 5], 3).Undefined);
    }

    [Fact]
    public void Each_Ar1_CoversNearTheNominalRate()
    {
        // 4 binomial SDs, and 0.01 for the bias of batches of 100 and for using the normal quantile.
        const int Runs = 1000;
        var covered = new int[All.Length];
        for (var run = 0; run < Runs; run++)
        {
            var draws = Ar1(0.5, 10_000, run);
            var mean = draws.Average();
            for (var i = 0; i < All.Length; i++)
            {
                covered[i] += Math.Abs(mean) <= 1.96 * All[i].Of(draws).StandardError ? 1 : 0;
            }
        }

        Assert.All(covered, count => Assert.Equal(0.95, (double)count / Runs, 4 * Math.Sqrt(0.95 * 0.05 / Runs) + 0.01));
    }
}

using FsCheck;
using FsCheck.Xunit;
using McmcAssert.Estimators;
using static McmcAssert.Tests.Estimators.Simulated;

namespace McmcAssert.Tests.Estimators;

public class DiagnosticsTests
{
    private static readonly (string Key, bool HasUnits, Func<double[][], Diagnostic> Of)[] All =
    [
        ("rhat", false, Diagnostics.Rhat),
        ("rhat_basic", false, Diagnostics.RhatBasic),
        ("ess_bulk", false, Diagnostics.EssBulk),
        ("ess_tail", false, Diagnostics.EssTail),
        ("ess_mean", false, Diagnostics.EssMean),
        ("mcse_mean", true, Diagnostics.McseMean),
        ("mcse_sd", true, Diagnostics.McseStandardDeviation),
        ("mcse_q90", true, chains => Diagnostics.McseQuantile(chains, 0.9)),
    ];

    [Theory]
    [MemberData(nameof(Oracle.Series), MemberType = typeof(Oracle))]
    public void Each_AgreesWithPosterior(string series) =>
        Assert.All(All, diagnostic => AssertClose(Oracle.Expected(series, diagnostic.Key), diagnostic.Of(Oracle.Chains(series)).Value, 1e-8));

    [Theory]
    [MemberData(nameof(Oracle.Series), MemberType = typeof(Oracle))]
    public void Summarize_AgreesWithPosterior(string series)
    {
        var summary = Diagnostics.Summarize(new RecordedDraws(series, Oracle.Chains(series)).Chains);
        (string Key, double Value)[] values =
        [
            ("mean", summary.Mean), ("sd", summary.StandardDeviation), ("mcse_mean", summary.McseMean.Value), ("rhat", summary.Rhat.Value),
            ("ess_bulk", summary.EssBulk.Value), ("ess_tail", summary.EssTail.Value), ("ess_mean", summary.EssMean.Value),
        ];
        Assert.All(values, value => AssertClose(Oracle.Expected(series, value.Key), value.Value, 1e-8));
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    [InlineData(0, 1e307)]
    public void Each_ShiftedOrScaled_IsUnchanged(double offset, double scale)
    {
        // Draws on a grid of 2⁻²⁰ survive the offset exactly. An odd count keeps the median off a tie that rounding could break.
        var chains = Ar1Chains(0.7, 1001, 1)[..3].Map(x => Math.Round(x * (1 << 20)) / (1 << 20));
        var moved = chains.Map(x => offset + scale * x);
        Assert.All(All, diagnostic => AssertClose(diagnostic.Of(chains).Value * (diagnostic.HasUnits ? scale : 1), diagnostic.Of(moved).Value, 1e-9));
    }

    [Theory]
    [InlineData(UndefinedReason.Constant, 100, 0.1)]
    [InlineData(UndefinedReason.TooShort, 3, 0.2)]
    [InlineData(UndefinedReason.NonFinite, 100, double.NaN)]
    [InlineData(UndefinedReason.NonFinite, 100, double.NegativeInfinity)]
    public void Each_Undefined_GivesTheReason(UndefinedReason reason, int length, double last)
    {
        double[][] chains = [[.. Enumerable.Repeat(0.1, length)], [.. Enumerable.Repeat(0.1, length - 1), last]];
        Assert.All(All, diagnostic => Assert.Equal((reason, double.NaN), (diagnostic.Of(chains).Undefined, diagnostic.Of(chains).Value)));
        Assert.Equal(reason, Diagnostics.Summarize(chains).Rhat.Undefined);
    }

    [Fact]
    public void EssTail_OfAnIndicator_IsTied() =>
        Assert.Equal("undefined (too many draws are tied)", Diagnostics.EssTail(Oracle.Chains("indicator")).ToString());

    [Fact]
    public void Rhat_ChainsStuckApart_IsBadAndNotUndefined()
    {
        var summary = Diagnostics.Summarize([.. Enumerable.Repeat(0.1, 100)], [.. Enumerable.Repeat(0.7, 100)]);
        Assert.Equal(double.PositiveInfinity, summary.Rhat.Value);
        Assert.InRange(summary.EssBulk.Value, 1, 4);
    }

    [Fact]
    public void Rhat_TwoEquallyFrequentValues_UsesTheRanksAlone()
    {
        double[] chain = [0, 0, 1, 0, 1, 1, 0, 1];
        AssertClose(Diagnostics.RhatBasic(chain).Value, Diagnostics.Rhat(chain).Value);
    }

    [Fact]
    public void Summarize_UnequalLengths_DescribesAllDrawsAndDiagnosesTheFirst()
    {
        double[] brief = Ar1(0.5, 200, 1), lengthy = Ar1(0.5, 500, 2);
        var (summary, cut) = (Diagnostics.Summarize(brief, lengthy), Diagnostics.Summarize(brief, lengthy[..200]));
        Assert.Equal((700, 200), (summary.Count, summary.DrawsPerChain));
        AssertClose(brief.Concat(lengthy).Average(), summary.Mean);
        AssertClose(brief.Concat(lengthy).Order().Skip(349).Take(2).Average(), summary.Median);
        AssertClose(cut.EssBulk.Value, summary.EssBulk.Value);
        AssertClose(cut.EssMean.Value, summary.EssMean.Value);
    }

    [Fact]
    public void Summarize_Quantiles_AreInterpolated()
    {
        var summary = Diagnostics.Summarize([30.0, 10, 20, 0]);
        Assert.Equal([1.5, 15, 28.5], [summary.Quantile5, summary.Median, summary.Quantile95], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Summarize_NoDrawsOrANullChain_Throws()
    {
        Assert.Contains("held 0", Assert.Throws<ArgumentException>(() => Diagnostics.Summarize(Array.Empty<double>())).Message);
        Assert.Contains("null", Assert.Throws<ArgumentException>(() => Diagnostics.Summarize([1.0], null)).Message);
    }

    [Theory]
    [InlineData(-0.5)]
    [InlineData(0.9)]
    [InlineData(0.995)]
    public void EssMean_Ar1_IsNearTheTruth(double rho)
    {
        // A sum over L lags has relative variance about 4L/N (Sokal 1997). It stops within 10/(1 − |ρ|) lags; allow 4 SD.
        const int Total = 1_000_000;
        AssertClose(
            Total * (1 - rho) / (1 + rho), Diagnostics.EssMean(Ar1Chains(rho, Total / 4, 2)).Value,
            4 * Math.Sqrt(40 / (1 - Math.Abs(rho)) / Total));
    }

    [Theory]
    [InlineData(400, 0.3, 0.55)]
    [InlineData(2000, 0, 0.01)]
    public void Rhat_CorrectSampler_ExceedsItsLimitAsTheDocsSay(int ess, double least, double most)
    {
        // R-hat² − 1 is about (8/ESS)·χ²₇/7, which passes 1.01² − 1 with probability 0.43 and 1e-5. The first range is 4 binomial SDs.
        var exceeded = Enumerable.Range(0, 250).Count(run => Diagnostics.Rhat(Ar1Chains(0.9, ess * 19 / 4, run)).Value > 1.01);
        Assert.InRange(exceeded / 250.0, least, most);
    }

    [Fact]
    public void McseQuantile_ManyIndependentDraws_IsNearTheTruth()
    {
        // The two order statistics lie 1,000 ranks apart, so their distance has a relative SD of 3.2%; allow 4 SD.
        AssertClose(0.5 * Math.Sqrt(2 * Math.PI / 1e6), Diagnostics.McseQuantile(Ar1Chains(0, 250_000, 3), 0.5).Value, 0.13);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(5000, 100)]
    [InlineData(513, 512)]
    [InlineData(3000, 1097)]
    public void Autocovariance_DirectOrByFft_IsTheDefiningSum(int length, int maxLag)
    {
        var draws = Ar1(0.95, length, 4);
        var mean = draws.Average();
        var expected = Enumerable.Range(0, maxLag + 1).Select(lag => draws.Skip(lag).Zip(draws, (a, b) => (a - mean) * (b - mean)).Sum() / length);
        Assert.Equal(expected, Diagnostics.Autocovariance(draws, maxLag), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Autocorrelation_TinyScale_IsUnchanged()
    {
        var draws = Ar1(0.9, 500, 5);
        var covariances = Diagnostics.Autocovariance(draws, 20);
        Assert.Equal(
            covariances.Map(x => x / covariances[0]),
            Diagnostics.Autocorrelation(draws.Map(x => x * 1e-200), 20), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Autocovariance_BadInput_NamesTheCause()
    {
        Assert.Contains(
            "below the number of draws (2)", Assert.Throws<ArgumentOutOfRangeException>(() => Diagnostics.Autocovariance([1, 2], 2)).Message);
        Assert.Contains("finite", Assert.Throws<ArgumentException>(() => Diagnostics.Autocovariance([1, double.NaN], 1)).Message);
    }

    [Property(Replay = "1,3", MaxTest = 300, EndSize = 400)]
    public void SortedDraws_AnyFiniteDraws_MatchAComparisonSort(double[] values, NormalFloat cluster)
    {
        double[] draws = [cluster.Get, .. values.Where(double.IsFinite).SelectMany(x => new[] { x, cluster.Get + 1e-12 * Math.Sin(x), -0.0 })];
        var sorted = new SortedDraws(draws);
        Assert.Equal(draws.Order(), sorted.Values);
        Assert.Equal(sorted.Values, sorted.Places.Select(place => draws[place]));
        Assert.Equal(Enumerable.Range(0, draws.Length), sorted.Places.Order());
    }
}

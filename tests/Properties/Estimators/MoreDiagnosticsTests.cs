using System.Text.Json;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Estimators;

public class MoreDiagnosticsTests
{
    private static readonly JsonElement Posterior =
        JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Estimators", "Fixtures", "more.json"))).GetProperty("values");

    [Theory]
    [MemberData(nameof(Oracle.Series), MemberType = typeof(Oracle))]
    public void RhatNested_AgreesWithPosterior(string series) =>
        Assert.Equal(Expected(series, "rhat_nested"), Diagnostics.RhatNested(Oracle.Chains(series), [1, 1, 2, 2]).Value, 1e-8);

    [Theory]
    [MemberData(nameof(Oracle.Series), MemberType = typeof(Oracle))]
    public void ParetoK_AgreesWithPosterior(string series)
    {
        Assert.Equal(Expected(series, "pareto_khat"), Diagnostics.ParetoK(Oracle.Chains(series)).Value, 1e-8);
        Assert.Equal(Diagnostics.ParetoK(Oracle.Chains(series)), Diagnostics.Summarize(Oracle.Chains(series)).ParetoK);
    }

    // The tail holds about 950 draws, so k has a standard error of (1 + k)/√950, and four of them are allowed.
    [Theory]
    [InlineData(0.25, 1.0)]
    [InlineData(1.0, -1e-200)]
    public void ParetoK_FindsTheShapeOfAParetoLaw(double shape, double scale)
    {
        var rng = new Rng(5);
        double[] draws = [.. Enumerable.Range(0, 100_000).Select(_ => scale * Math.Pow(1 - rng.NextDouble(), -shape))];
        Assert.Equal(shape, Diagnostics.ParetoK(draws).Value, 4 * (1 + shape) / Math.Sqrt(950));
    }

    [Fact]
    public void RhatNested_OneDrawAChain_ComparesTheGroups() =>
        Assert.Equal(Math.Sqrt(1 + 8 / 2.0), Diagnostics.RhatNested([[0], [4], [2], [6]], [7, 9, 7, 9]).Value, 1e-12);

    [Fact]
    public void Ebfmi_IsTheRatioOfJumpsToSpread() => Assert.Equal((4 + 1 + 16) / 14.0, Diagnostics.Ebfmi([1, 3, 2, 6]).Value, 1e-12);

    // n·(det Λ / det Σ)^(1/p), computed with NumPy from the sample covariance Λ and the batch means Σ, with b = 32.
    [Fact]
    public void EssMultivariate_AgreesWithNumPy() =>
        Assert.Equal(277.5495007, Diagnostics.EssMultivariate(First("iid"), First("ar90"), First("metropolis_t3")).Value, 1e-6);

    // Chains far apart make the batch means vary as much as the draws, which leaves one draw for each of 4 × 32 batches.
    [Fact]
    public void EssMultivariate_ChainsThatDisagree_LowerIt() =>
        Assert.Equal(128, Diagnostics.EssMultivariate(Oracle.Chains("iid").Select((chain, i) => chain.Map(x => x + 100 * i)).ToArray()).Value, 1.5);

    // 2^(2/p)·π/(p·Γ(p/2))^(2/p)·χ²(0.95; p)/0.05² (Vats, Flegal & Jones 2019), evaluated with R's gamma and qchisq.
    [Theory]
    [InlineData(1, 6146.33)]
    [InlineData(3, 8122.68)]
    [InlineData(5, 8604.91)]
    public void EssMultivariateNeeded_FollowsThePapersFormula(int variables, double ess) =>
        Assert.Equal(ess, Diagnostics.EssMultivariateNeeded(variables), 0.005);

    // For many variables the factor tends to 2πe.
    [Fact]
    public void EssMultivariateNeeded_ManyVariables_StaysFinite() =>
        Assert.InRange(Diagnostics.EssMultivariateNeeded(100_000, precision: 1) / (2 * Math.PI * Math.E), 1, 1.01);

    [Fact]
    public void AwkwardDraws_AreUndefinedWithTheirReason()
    {
        Assert.Equal(UndefinedReason.TooShort, Diagnostics.ParetoK([.. Oracle.Chains("iid")[0].Take(20)]).Undefined);
        Assert.Equal(UndefinedReason.Tied, Diagnostics.ParetoK(Oracle.Chains("counts")).Undefined);
        Assert.Equal(UndefinedReason.Constant, Diagnostics.Ebfmi(new double[10]).Undefined);
        Assert.Equal(UndefinedReason.TooShort, Diagnostics.Ebfmi([]).Undefined);
        Assert.Equal(UndefinedReason.NonFinite, Diagnostics.RhatNested([[1, double.NaN], [1, 2]], [1, 2]).Undefined);
        Assert.Equal(UndefinedReason.NotPositive, Diagnostics.EssMultivariate(First("iid"), First("iid").Map(x => 1 - x)).Undefined);
        Assert.Equal(UndefinedReason.TooShort, Diagnostics.EssMultivariate([.. Enumerable.Repeat(First("iid"), 32)]).Undefined);
        Assert.Throws<ArgumentException>("superchains", () => Diagnostics.RhatNested(Oracle.Chains("iid"), [1, 1, 1, 2]));
        Assert.Throws<ArgumentException>("variables", () => Diagnostics.EssMultivariate(First("iid"), Oracle.Chains("ar90")));
    }

    private static double[][] First(string series) => Oracle.Chains(series)[..1];

    private static double Expected(string series, string key) =>
        Posterior.GetProperty(series).GetProperty(key) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : double.NaN;
}

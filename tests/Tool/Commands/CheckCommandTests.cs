namespace McmcAssert.Tests.Commands;

public class CheckCommandTests : Scratch
{
    // Each mean has a standard error of √(3/8000) = 0.019, so a tolerance of 0.15 is missed by chance less than once in 10¹⁴.
    private static readonly string Good = Fixtures.Chains(2000, 1, ("b[1]", _ => 0), ("b[2]", _ => 0), ("p=q", _ => 5));

    [Fact]
    public void ChainsThatAgree_Pass() => ToolRun.Of("check", Write(Good)).Exits(0, "McmcConverged passed");

    [Fact]
    public void ChainsInDifferentModes_Fail() =>
        ToolRun.Of("check", Write(Fixtures.Chains(200, 2, ("mu", chain => chain % 2 * 6)))).Exits(1, "mu has R-hat");

    [Theory]
    [InlineData("--min-ess", "1e6")]
    [InlineData("--max-rhat", "1.0000001")]
    public void StricterLimit_Fails(string option, string value) => ToolRun.Of("check", Write(Good), option, value).Exits(1);

    [Fact]
    public void ConstantVariable_IsInconclusiveUnlessAllowed()
    {
        var file = Write("n," + Good.TrimEnd().Replace("\n", "\n7,") + "\n");
        ToolRun.Of("check", file).Exits(3, "with --may-be-constant");
        ToolRun.Of("check", file, "--may-be-constant", "n").Exits(0);
    }

    [Theory]
    [InlineData("--expect p=q=5 --tol 0.15 --asymptotic", 0, "Asymptotic")]
    [InlineData("--expect p=q=5.4 --tol 0.15 --asymptotic", 1, "McmcEstimateWithin failed")]
    [InlineData("--expect p=q=5 --tol 0.15", 0, "spaced blocks")]
    [InlineData("--expect p=q=5 --tol 0.03", 3, "--asymptotic needs fewer")]
    [InlineData("--expect p=q=5 --tol 0.001 --tol p=q=1", 0, "Estimated")]
    [InlineData("--expect b.1=0 --tol 0.25 --gap 0.5 --variance 1 --stationary --no-convergence", 0, "Guaranteed")]
    [InlineData("--expect b.1=0 --tol 1 --range b=-1:1", 1, "outside its declared range")]
    [InlineData("--expect-quantile b[1]@0.8413=1 --tol 0.25 --asymptotic", 0, "McmcQuantileWithin passed")]
    [InlineData("--expect-quantile b[1]@0.5=1 --tol 0.25 --asymptotic", 1, "McmcQuantileWithin failed")]
    [InlineData("--expect b.1=0 --expect b.2=9 --tol 0.03", 1, "1 failed, 1 inconclusive, 1 passed.")]
    public void Expectation_SetsTheExitCode(string options, int code, string says) =>
        ToolRun.Of(["check", Write(Good), .. options.Split(' ')]).Exits(code, says);

    [Fact]
    public void Json_SharesAlphaAmongTheClaims()
    {
        var json = ToolRun.Of(
            "check", Write(Good), "--expect", "b=0", "--tol", "0.15", "--alpha",
            "0.002", "--asymptotic", "--no-convergence", "--json").Exits(0).Json;
        Assert.Equal("passed", json.GetProperty("outcome").GetString());
        Assert.Equal(
            [("b[1]", 0.001), ("b[2]", 0.001)],
            json.GetProperty("verdicts").EnumerateArray().Select(
                verdict => (verdict.GetProperty("findings")[0].GetProperty("name").GetString(), verdict.GetProperty("alpha").GetDouble())));
    }

    [Fact]
    public void Divergences_AreReportedOnce()
    {
        var output = ToolRun.Of("check", Write(Fixtures.Stan), "--expect", "sigma=0.2", "--tol", "0.01").Exits(3).Output;
        Assert.Equal(1, output.AsSpan().Count("1 of 3 transitions diverged"));
    }

    [ExternalDataFact]
    public void MixtureInMirrorModes_FailsConvergence() =>
        ToolRun.Of(
            "check", ExternalData.PathOf("draws/cmdstan/mix_output.1.csv"),
            ExternalData.PathOf("draws/cmdstan/mix_output.2.csv")).Exits(1, "mu.1");

    [ExternalDataFact]
    public void ReferencePosterior_Passes() => ToolRun.Of("check", ExternalData.PathOf("draws/posteriordb/kidiq-kidscore_momhs.json.zip")).Exits(0);
}

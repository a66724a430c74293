namespace McmcAssert.Tests.Commands;

public class CompareCommandTests : Scratch
{
    // A difference of two means has a standard error of 0.027, a ninth of the tolerance.
    private static readonly string[] Claim = ["--tol", "0.25", "--asymptotic"];

    [Fact]
    public void TwoRuns_PassFailOrAreTooShort()
    {
        var before = Run(seed: 1);
        ToolRun.Of(["compare", before, Run(seed: 2), .. Claim]).Exits(0, "McmcSameMean passed");
        ToolRun.Of(["compare", Run(seed: 3, mean: 0.6), "--against", before, .. Claim]).Exits(1, "McmcSameMean failed");
        ToolRun.Of(["compare", before, Run(seed: 2), "--tol", "0.05"]).Exits(3, "too few");
    }

    [Fact]
    public void TwoRuns_WithDifferentVariables_NeedAChoice()
    {
        var (before, after) = (Write(Fixtures.Chains(2000, 1, ("x", _ => 0), ("gone", _ => 0))), Run(seed: 2));
        ToolRun.Of(["compare", before, after, .. Claim]).Exits(2, "Only one of the runs has gone");
        ToolRun.Of(["compare", before, after, "-v", "x", .. Claim]).Exits(0);
    }

    [Fact]
    public void Baseline_IsAcceptedThenGuardsMeanAndEfficiency()
    {
        string[] options = ["--baseline", PathOf("base.json"), .. Claim];
        ToolRun.Of(["compare", Run(seed: 1), .. options]).Exits(1, "accept it with --accept");
        Assert.False(File.Exists(PathOf("base.json")));
        ToolRun.Of(["compare", Run(seed: 1), "--accept", .. options]).Exits(0, "accepted");
        ToolRun.Of(["compare", Run(seed: 2), .. options]).Exits(0, "agrees with the baseline");
        ToolRun.Of(["compare", Run(seed: 3, mean: 0.6), .. options]).Exits(1, "has shifted");

        var slow = Write(Fixtures.Chains(10_000, 4, 0.9, ("x", _ => 0)));
        ToolRun.Of(["compare", slow, .. options]).Exits(1, "lost efficiency");
        ToolRun.Of(["compare", slow, "--max-slowdown", "30", .. options]).Exits(0);
    }

    [Fact]
    public void Baseline_Corrupt_IsBadInputAndIsKept()
    {
        var path = Write("{ damaged", "base.json");
        ToolRun.Of(["compare", Run(seed: 1), "--baseline", path, "--accept", .. Claim]).Exits(2, "corrupt");
        Assert.Equal("{ damaged", File.ReadAllText(path));
    }

    private string Run(int seed, double mean = 0) => Write(Fixtures.Chains(2000, seed, ("x", _ => mean)));
}

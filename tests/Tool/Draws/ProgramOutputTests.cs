using McmcAssert.Draws;

namespace McmcAssert.Tests.Draws;

/// <summary>What a program's table leaves unsaid about its rows and names.</summary>
public class ProgramOutputTests : Scratch
{
    private const string Cobaya = "# weight minuslogpost x minuslogprior minuslogprior__0 chi2 chi2__g\n";

    [Fact]
    public void Cobaya_Heated_IsRefusedWithItsTemperature()
    {
        var path = Fixtures.File("cobaya-hot.1.txt");
        ToolRun.Of("summary", path).Exits(2, "at temperature 2,");
        ToolRun.Of("summary", path, "--exclude", "chi2").Exits(2, "at temperature 2,");
        ToolRun.Of("summary", path, "--exclude", "minuslogpost").Exits(0, "x2");
    }

    // In the second row the prior and the likelihood cancel, so that rounding alone sets their ratio to the posterior.
    [Fact]
    public void Cobaya_AtTemperatureOne_GetsTheNoteOnBurnIn()
    {
        var path = Write(Cobaya + "1 3.5 0.1 -1.5 -1.5 10 10\n2 4e-08 0.2 -1.5 -1.5 3.0000002 3.0000002\n");
        ToolRun.Of("summary", path).Exits(0, "Cobaya does not mark burn-in, and none was dropped. Set --burn-in.");
        Assert.DoesNotContain("does not mark", ToolRun.Of("summary", path, "--burn-in", "0").Exits(0).Output);
    }

    [ExternalDataFact]
    public void Cobaya_RealChains_FailWithTheNoteOnBurnIn() =>
        ToolRun.Of("check", ExternalData.PathOf("data/cobaya/cb.1.txt"), ExternalData.PathOf("data/cobaya/cb.2.txt"))
            .Exits(1, "Cobaya does not mark burn-in");

    [Fact]
    public void GeneratedQuantities_SayThatWarmUpCannotBeTold() =>
        AssertNote(DrawSet.Read(Fixtures.File("stan-generated-warm-up.csv")), "cannot tell which rows are warm-up");

    [Fact]
    public void PairsOfChainAndDraw_AreRead()
    {
        var draws = DrawSet.Read(Fixtures.File("arviz1-frame.csv"));
        AssertNames(draws.Variables, "mu", "th[a]", "th[b]");
        Assert.Equal((1, 1.3134559095617029), (draws["mu"].Chains.Count, draws["mu"].Values[0][0]));
        AssertDraws(Read(",a\n\"(0, 0)\",1\n\"(0, 1)\",2\n\"(1, 0)\",3\n\"(1, 1)\",4\n")["a"], [1, 2], [3, 4]);
    }

    [Fact]
    public void PairsOfChainAndDraw_ShuffledOrSwapped_DoNotPass()
    {
        AssertRefused(",a\n\"(0, 5)\",1\n\"(1, 2)\",2\n\"(0, 3)\",3\n", 4, "must be in the order drawn");
        var swapped = Enumerable.Range(0, 20).Select(row => $"\"({row / 2}, {row % 2})\",{row}.5\n");
        Assert.Contains("may be (draw, chain)", Read(",a\n" + string.Concat(swapped))["a"].Objection);
    }

    [Theory]
    [InlineData("b.1,b.2", 0, "")]
    [InlineData("b.1.,b.2.", 0, "")]
    [InlineData("b.1,b.3", 1, "b.3 is not in the baseline")]
    public void Baseline_FindsElementsUnderAnySpelling(string names, int code, string words)
    {
        string[] options = ["--baseline", PathOf("baseline.json"), "--tol", "1", "--asymptotic"];
        ToolRun.Of(["compare", Fixtures.File("names-brackets.csv"), .. options, "--accept"]).Exits(0);
        var run = Write(File.ReadAllText(Fixtures.File("names-dots.csv")).Replace("b.1,b.2", names));
        ToolRun.Of(["compare", run, .. options]).Exits(code, words);
    }

    [Fact]
    public void Spellings_ThatARunHasBothOf_StayApart()
    {
        Assert.Equal(["m.1..2.", "c"], VariableNames.SpeltAsIn(["m[1, 2]", "c"], ["m.1..2.", "d"]));
        Assert.Equal(["b[1]", "b.1"], VariableNames.SpeltAsIn(["b[1]", "b.1"], ["b.1"]));
        Assert.Equal(["b[1]"], VariableNames.SpeltAsIn(["b[1]"], ["b.1", "b.1."]));
    }
}

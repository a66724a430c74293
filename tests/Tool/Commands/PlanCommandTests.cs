namespace McmcAssert.Tests.Commands;

public class PlanCommandTests
{
    [Fact]
    public void Json_MatchesTheClosedForms()
    {
        var steps = Steps("--gap 0.1 --tol 0.01 --alpha 1e-6 --mean 0.5");
        var logTerm = Math.Log(2 / 1e-6);
        Assert.Equal(Math.Ceiling(logTerm * 19 / (2 * 1e-4)), steps["Hoeffding (León & Perron)"]);
        Assert.Equal(Math.Ceiling(logTerm * (2 * (4.75 + 0.2) + 10 * 0.5 * 0.01 / 0.1) / 1e-4), steps["Bernstein (Gyori & Paulin, eq. 2.9)"]);

        // The exact tail of the two-state chain first reaches alpha at the lower figure.
        Assert.InRange(steps["Two-state (León & Perron)"], 1_136_550, steps.Values.Min());
    }

    [Fact]
    public void Json_IsTheSameAtAnyScale() => Assert.All(
        Steps("--gap 0.1 --tol 1e-202 --alpha 0.01 --range 0:1e-200").Zip(Steps("--gap 0.1 --tol 0.01 --alpha 0.01")),
        pair => Assert.Equal(pair.Second.Value, pair.First.Value, 1.0));

    [Fact]
    public void PseudoGap_UsesOnlyTheBoundsForAnyChain() =>
        Assert.All(Steps("--pseudo-gap 0.1 --tol 0.01 --alpha 0.01").Keys, name => Assert.Matches(@"eq\. 2\.1[12]|Median|Robust", name));

    [Theory]
    [InlineData("--gap 0.1 --tol 0.1 --alpha 0.01 --variance 1", "needs --range")]
    [InlineData("--gap 0.1 --tol 0.1 --alpha 0.01", "needs --mean")]
    [InlineData("--gap 1e-300 --tol 1e-300 --alpha 1e-300", "more than 9e18")]
    [InlineData("--gap 2 --tol 1e300 --alpha 0.5 --range -1:1 --mean -0.5", "An assertion would take")]
    public void Text_SaysWhatABoundLacks(string options, string says) => ToolRun.Of(["plan", .. options.Split(' ')]).Exits(0, says);

    private static Dictionary<string, double> Steps(string options) =>
        ToolRun.Of(["plan", "--json", .. options.Split(' ')]).Exits(0).Json.GetProperty("bounds").EnumerateArray()
            .Where(bound => bound.GetProperty("needs").GetString() is null)
            .ToDictionary(bound => bound.GetProperty("name").GetString(), bound => bound.GetProperty("steps").GetDouble());
}

using System.Text.Json;

namespace McmcAssert.Tests.Commands;

public class SummaryCommandTests : Scratch
{
    [Fact]
    public void Json_HasExactFiguresAndNullForUndefined()
    {
        var json = ToolRun.Of("summary", "--json", Write("x,broken\n1,1\n2,nan\n3,1\n4,1\n5,1\n")).Exits(0).Json;
        var (x, broken) = (json.GetProperty("variables")[0], json.GetProperty("variables")[1]);
        Assert.Equal(
            ["name", "mean", "sd", "mcse_mean", "ess_bulk", "ess_tail", "rhat", "q5", "median", "q95", "draws", "undefined", "pareto_khat", "rhat_nested"],
            x.EnumerateObject().Select(field => field.Name));
        Assert.All(
            new[] { ("mean", 3), ("sd", Math.Sqrt(2.5)), ("q5", 1.2), ("median", 3), ("q95", 4.8) },
            figure => Assert.Equal(figure.Item2, x.GetProperty(figure.Item1).GetDouble(), 1e-12));
        Assert.Equal(JsonValueKind.Null, x.GetProperty("ess_bulk").ValueKind);
        Assert.Equal("too_short", x.GetProperty("undefined").GetString());
        Assert.Equal(JsonValueKind.Null, broken.GetProperty("mean").ValueKind);
    }

    [Fact]
    public void Json_ReportsWhatWasDroppedAndLeavesSamplerColumnsOut()
    {
        var json = ToolRun.Of("summary", Write(Fixtures.Stan), "--json").Exits(0, "dropped 2 rows of saved warm-up").Json;
        Assert.Equal(["y.1.2", "sigma"], json.GetProperty("variables").EnumerateArray().Select(variable => variable.GetProperty("name").GetString()));
        Assert.Equal(("stan", 1), (json.GetProperty("format").GetString(), json.GetProperty("divergences").GetInt32()));
    }

    [Fact]
    public void Text_IsAnAlignedTable() => Assert.Equal(
        """
        Stan CSV: 1 chain, 3 draws in all, 2 variables, 1 divergence

        variable  mean  MCSE  SD    5%  50%   95%  bulk ESS  tail ESS  R-hat
        y.1.2        2     -   1   1.1    2   2.9         -         -      -
        lp__        -2     -   1  -2.9   -2  -1.1         -         -      -

        note: run.csv: dropped 2 rows of saved warm-up.
        note: 1 of 3 transitions diverged, so the draws may be biased.
        note: Some figures are undefined for y.1.2, lp__: too few draws.

        """,
        ToolRun.Of("summary", Write(Fixtures.Stan, "run.csv"), "-v", "y", "-v", "lp__").Exits(0).Output);

    [Fact]
    public void Text_KeepsTheDigitsOfALargeOffset() => ToolRun.Of("summary", Write("x\n1000000000.25\n1000000000.75\n")).Exits(0, " 1000000000.5 ");

    [Fact]
    public void Text_NameCannotSteerTheTerminal() =>
        Assert.DoesNotContain('\u001b', ToolRun.Of("summary", Write("a\u001b[2J,b\n1,2\n3,4\n")).Exits(0, "[2J").Output);
}

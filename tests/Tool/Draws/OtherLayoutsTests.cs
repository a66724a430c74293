using System.Text.Json;

namespace McmcAssert.Tests.Draws;

/// <summary>Files that give a wrong answer, and no error, if each column is taken for a variable and each row for a draw.</summary>
public class OtherLayoutsTests : Scratch
{
    // R-hat and ESS are from R's posterior, on the chains that each file stands for. The JAGS mean is that of CODAchain1.txt and
    // CODAchain2.txt, and the other means and counts follow from how the files were written.
    [Theory]
    [InlineData("repeats.txt", 1, "a", "draws", 20, 0)]
    [InlineData("repeats.txt", 1, "a", "mean", 1.2, 1e-12)]
    [InlineData("stan-stacked.csv", 2, "mu", "rhat", 1.8272, 5e-5)]
    [InlineData("side-by-side.csv", 2, "mu", "rhat", 1.8267, 5e-5)]
    [InlineData("jags-pd/CODAindex.txt", 2, "mu", "mean", 0.45532, 5e-6)]
    [InlineData("jags-pd/CODA*", 2, "mu", "mean", 0.45532, 5e-6)]
    [InlineData("jags-pd/CODAchain*.txt", 2, "mu", "mean", 0.45532, 5e-6)]
    [InlineData("jags-pd/CODAindex0.txt", 1, "pD", "draws", 500, 0)]
    [InlineData("walkers.csv", 16, "x", "rhat", 1.1109, 5e-5)]
    [InlineData("walkers.csv", 16, "x", "ess_bulk", 109.8, 0.05)]
    [InlineData("walkers-flat.txt --layout walkers:16", 16, "x", "ess_bulk", 109.8, 0.05)]
    [InlineData("turing.csv", 2, "mu", "draws", 1200, 0)]
    [InlineData("arviz-groups.csv", 2, "mu", "draws", 1200, 0)]
    [InlineData("lammps.txt", 1, "c_pe", "draws", 800, 0)]
    [InlineData("stan-generated.csv", 1, "y_rep.1", "draws", 800, 0)]
    public void Summary_GivesTheRightFigure(string arguments, int chains, string name, string figure, double value, double rounding)
    {
        var json = Run($"summary {arguments} --json").Exits(0).Json;
        var variable = Assert.Single(json.GetProperty("variables").EnumerateArray());
        Assert.Equal((chains, name), (json.GetProperty("chains").GetInt32(), variable.GetProperty("name").GetString()));
        Assert.Equal(value, variable.GetProperty(figure).GetDouble(), rounding);
    }

    // The ESS of 158 is posterior's ess_bulk of chain 1. The divergences are the flags that are set in each file.
    [Theory]
    [InlineData("summary log-weight.csv", 2, ".log_weight holds importance weights")]
    [InlineData("summary log-weight.csv --exclude .log_weight", 0, "Left out, as asked: .log_weight.")]
    [InlineData("check stan-stacked.csv", 1, "40 of 1,200 transitions diverged")]
    [InlineData("check side-by-side.csv", 1, "mu has R-hat 1.826")]
    [InlineData("check side-by-side.csv --layout as-is", 0, "X2.mu")]
    [InlineData("summary jags-pd/CODAindex.txt", 0, "left out CODAchain0.txt")]
    [InlineData("check walkers.csv", 1, "walkers are not independent")]
    [InlineData("summary walkers-flat.txt", 0, "16 chains look interleaved")]
    [InlineData("check walkers-flat.txt --max-rhat 2", 3, "--layout walkers:16")]
    [InlineData("check walkers-flat.txt --max-rhat 2 --layout as-is", 0, "With one chain")]
    [InlineData("check walkers-flat.txt --layout stacked:7", 2, "1,600 rows cannot be cut into chains of equal length for --layout stacked:7")]
    [InlineData("check walkers.csv --layout walkers:8", 2, "itself marks 16 chains")]
    [InlineData("check walkers.csv --layout walkers", 2, "--layout must be stacked:N")]
    [InlineData("check counter-name.csv", 1, "gen has R-hat Infinity")]
    [InlineData("summary counter-name.csv", 0, "left out columns that count rows: .iteration, .draw.")]
    [InlineData("check counter-name.csv --exclude gen --exclude gem", 0, "--exclude names gem, but there is no such column")]
    [InlineData("check turing.csv", 0, "3 of 1,200 transitions diverged")]
    [InlineData("check turing.csv --max-divergences 2", 1, "3 transitions diverged, and --max-divergences is 2")]
    [InlineData("check turing.csv --max-divergences 3", 0, "passed")]
    [InlineData("check turing.csv --max-divergences 0.5", 2, "a whole number")]
    [InlineData("check turing.csv --max-divergences 0 --no-convergence --expect mu=0 --tol 1", 2, "which --no-convergence turns off")]
    [InlineData("check arviz-groups.csv -v mu", 0, "4 of 1,200 transitions diverged")]
    [InlineData("check arviz-groups.csv", 0, "passed")]
    [InlineData("check lammps.txt", 0, "count rows: TimeStep")]
    [InlineData("check lammps.txt --max-divergences 0", 3, "do not record divergences")]
    [InlineData("check stan-generated.csv", 0, "generated quantities")]
    [InlineData("check one-seed.csv", 3, "merge, and are identical from draw")]
    [InlineData("summary one-seed.csv", 0, "alone has a bulk ESS of 158")]
    [InlineData("summary short-chains.csv", 0, "many short chains (256 of up to 10 draws)")]
    [InlineData("summary short-chains.csv --superchains 8", 0, "nested R-hat")]
    [InlineData("summary short-chains.csv --superchains 7", 2, "must divide the number of chains, which is 256")]
    [InlineData("summary wild-first.csv", 0, "The first draw of x in chain 1 is 3000")]
    [InlineData("check wild-first.csv", 0, "--burn-in 0.001 is enough")]
    [InlineData("check wild-first.csv --no-convergence --expect x=0 --tol 0.3 --asymptotic", 3, "the first draw of x in chain 1 is 3000")]
    [InlineData("check wild-first.csv --no-convergence --expect x=0 --tol 0.3 --asymptotic", 3, "set --burn-in")]
    [InlineData("check short-chains.csv --no-convergence --expect x=0 --tol 0.3 --asymptotic", 0, "standard error 0.020")]
    public void Command_SaysWhatMatters(string arguments, int code, string says) => Run(arguments).Exits(code, says);

    [Theory]
    [InlineData("walkers-flat.txt", "16 chains look interleaved")]
    [InlineData("one-seed.csv", "merge, and are identical")]
    public void FileInDoubt_PassesNoOtherCheckEither(string file, string cause)
    {
        Run($"check {file} --no-convergence --expect x=0 --tol 1 --asymptotic").Exits(3, cause);
        Run($"check {file} --no-convergence --expect-quantile x@0.5=0 --tol 1 --asymptotic").Exits(3, cause);
        ToolRun.Of("compare", Fixtures.File(file), "--against", Fixtures.File("wild-first.csv"), "--burn-in", "0.02", "--tol", "1", "--asymptotic").Exits(3, cause);
        ToolRun.Of("compare", Fixtures.File(file), "--baseline", PathOf("baseline.json"), "--accept", "--tol", "1", "--asymptotic").Exits(3, cause);
    }

    [Fact]
    public void Summary_TheAdvisedBurnIn_DropsTheWildDraw()
    {
        var json = Run("summary wild-first.csv --burn-in 0.001 --json").Exits(0).Json;
        Assert.InRange(json.GetProperty("variables")[0].GetProperty("sd").GetDouble(), 0.9, 1.1);
        Assert.DoesNotContain("first draw", json.GetProperty("notes").ToString());
    }

    [Fact]
    public void Summary_FurtherDiagnostics_AreThoseOfTheLibrary()
    {
        var x = DrawSet.Read(Fixtures.File("short-chains.csv"))["x"].Values;
        var variable = Run("summary short-chains.csv --superchains 2 --json").Exits(0).Json.GetProperty("variables")[0];
        Assert.Equal(Estimators.Diagnostics.RhatNested(x, [.. x.Select((_, i) => i / 128)]).Value, variable.GetProperty("rhat_nested").GetDouble());
        Assert.Equal(JsonValueKind.Null, variable.GetProperty("pareto_khat").ValueKind);

        var mu = DrawSet.Read(Fixtures.File("turing.csv"))["mu"].Values;
        var json = Run("summary turing.csv --multivariate --json").Exits(0).Json;
        Assert.Equal(Estimators.Diagnostics.EssMultivariate(mu).Value, json.GetProperty("ess_multivariate").GetDouble());
        Assert.Equal(Estimators.Diagnostics.ParetoK(mu).Value, json.GetProperty("variables")[0].GetProperty("pareto_khat").GetDouble());
    }

    [Theory]
    [InlineData("# a, b\n1.5 2\n3.5 4\n")]
    [InlineData("# a,b\n1.5 2\n3.5 4\n")]
    [InlineData("# a, b\n1.5\t2\n3.5\t4\n")]
    [InlineData("a, b\n1.5 2\n3.5 4\n5 6\n")]
    public void Read_NumPyHeaderWithCommas(string text) => AssertNames(Read(text).Variables, "a", "b");

    [Fact]
    public void Variable_SelectsThePartsOfAComplexNumber() => Assert.Equal(
        ["z.real", "z.imag"],
        ToolRun.Of("summary", Write("z.real,z.imag,z.really,zz\n1,2,3,4\n5,6,7,8\n"), "-v", "z", "--json").Exits(0).Json
            .GetProperty("variables").EnumerateArray().Select(variable => variable.GetProperty("name").GetString()));

    private static ToolRun Run(string arguments) => ToolRun.Of([.. arguments.Split(' ').Select((word, i) => i == 1 ? Fixtures.File(word) : word)]);
}

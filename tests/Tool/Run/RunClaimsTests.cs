using System.Text.Json;
using McmcAssert.Tool.Commands.Run;

namespace McmcAssert.Tests.Run;

/// <summary>
/// The sampler is an awk program, which starts much faster than a .NET one. Its x is uniform on [0, 1], with a
/// deviation of 0.2887, and y is x plus another such draw, with a deviation of 0.4082 and a correlation of 0.7071.
/// </summary>
public class RunClaimsTests : Scratch
{
    // It gives "chains" chains of {draws} draws. The first "off" of each are shifted, and one in "every" diverges.
    private const string Program = """
        BEGIN {
          srand(ENVIRON["MCMC_SEED"] + 0); draws = ENVIRON["MCMC_DRAWS"] + 0
          print draws >> starts
          print "chain,x,y" (every ? ",divergent__" : "")
          for (c = 1; c <= chains; c++) for (i = 1; i <= draws; i++) {
            x = 0.5 + (rand() - 0.5) * width + (i <= off ? 5 : 0)
            print c "," x "," x + rand() (every ? "," (i % every == 0) : "")
          }
        }
        """;

    private const string Cheap = "--start-cost 500 --alpha 1e-6";

    private int[] Asked => [.. File.ReadLines(PathOf("starts")).Select(line => int.Parse(line, null))];

    [UnixFact]
    public void Quantiles_ShareTheRunsOfTheMeans()
    {
        const string Claims = "--expect x=0.5 --expect-quantile x@0.1=0.1 --expect-quantile y@0.5=1 --tol 0.05";

        var verdicts = Verdicts(Run($"{Claims} --json").Exits(0));

        Assert.Equal(["EstimatesWithin", "QuantileWithin", "QuantileWithin"], verdicts.Select(
            one => one.GetProperty("check").GetString()));
        Assert.All(verdicts.Zip([0.5, 0.1, 1]), pair => Assert.Equal(pair.Second, Estimate(pair.First), 0.1));

        // Every draw but those of the two trials is a step of the one shared measurement.
        Assert.All(verdicts, verdict => Assert.Equal(Asked.Sum() - 200, verdict.GetProperty("steps").GetInt64()));
        Run($"{Claims} --expect-quantile x@0.9=0.7").Exits(1, "the 0.9 quantile is above the expected value");
    }

    [UnixTheory]
    [InlineData("width=1", 0, "all 5 moments")]
    [InlineData("width=1.5", 1, "for the variance of x")]
    public void Spreads_AreCheckedAboutTheTrueMeans(string setting, int code, string says) => Run(
        "--expect x=0.5 --expect y=1 --expect-sd x=0.2887 --expect-sd y=0.4082 --expect-correlation x,y=0.7071 "
        + "--tol 0.1sd",
        setting).Exits(code, says);

    [UnixTheory]
    [InlineData("", 0, "from a pilot")]
    [InlineData("--spreads", 1, "for the variance of x")]
    public void Against_ComparesSpreadsOnlyIfAsked(string option, int code, string says) =>
        Run($"--against \"{string.Join(' ', Sampler().Select(word => $"'{word}'"))}\" -v x --tol 0.1sd "
            + $"{option}", "width=1.5")
            .Exits(code, says);

    [UnixTheory]
    [InlineData("x,0.503,0.003", 0, "reference's error")]
    [InlineData("x,0.6,0.003", 1, "below the reference")]
    [InlineData("x,0.5,0.03", 3, "sd or more")]
    public void Reference_AllowsForItsOwnError(string row, int code, string says) =>
        Run($"--reference \"{Write(row)}\" --tol 0.1sd").Exits(code, says);

    [UnixFact]
    public void Divergences_AreCountedAndLimited()
    {
        const string Claim = "--expect x=0.5 --tol 0.1";

        var counted = Run($"{Claim} --json", "every=50").Exits(0, "transitions diverged");

        var count = counted.Json.GetProperty("divergences").GetInt64();
        Assert.Equal(Asked.Skip(2).Sum(draws => draws / 50), count);
        Run($"{Claim} --max-divergences {count}", "every=50").Exits(0, "2 passed");
        Run($"{Claim} --max-divergences {count - 1}", "every=50").Exits(1, "McmcDivergences failed");
        Run(Claim, "every=1000000").Exits(0, "None of");
        Run($"{Claim} --max-divergences 0").Exits(3, "has recorded divergences");
    }

    [UnixFact]
    public void InconclusiveCheck_ShowsThePilotsMeans()
    {
        var run = Run("--expect x=0.5 --tol 0.0001 --max-steps 100000").Exits(3, "pilot's mean");
        Assert.Matches(@"pilot's mean +0\.(49|50)", run.Output);
    }

    [UnixTheory]
    [InlineData("chains=1")]
    [InlineData("chains=3")]
    public void RunAsShipped_DropsOnlyWhatItIsToldTo(string chains)
    {
        const string Claim = "--expect x=0.5 --tol 0.1 --draws 200";

        Run($"{Claim} --drop 20", "off=20", chains).Exits(0);

        Assert.All(Asked.Skip(2), draws => Assert.Equal(220, draws));
        Run(Claim, "off=20", chains).Exits(1, "above the expected value");
    }

    [UnixFact]
    public void ChainsOfAFile_ArePlannedInSweeps()
    {
        var run = Run("--expect x=0.5 --tol 0.05 --json", "chains=7").Exits(0);

        // Nothing that was written is passed over.
        Assert.Equal(7 * (Asked.Sum() - 200), Verdicts(run)[0].GetProperty("steps").GetInt64());
        Assert.DoesNotContain("more draws than were asked for", run.Output);
    }

    [UnixTheory]
    [InlineData("--drop 5", "--drop needs --draws")]
    [InlineData("--draws 5 --max-draws 9", "not both")]
    [InlineData("--walkers 5 --gap 1", "no gap holds")]
    [InlineData("--walkers 5", "does not match the 2 chains")]
    [InlineData("--spreads", "--spreads applies only")]
    public void BadUsage_NamesTheCause(string options, string cause) =>
        Run($"--expect x=0.5 --tol 0.1 {options}", "chains=2").Exits(2, cause);

    private static List<JsonElement> Verdicts(ToolRun run) => [.. run.Json.GetProperty("verdicts").EnumerateArray()];

    private static double Estimate(JsonElement verdict) =>
        verdict.GetProperty("findings")[0].GetProperty("estimate").GetDouble();

    private string[] Sampler(params string[] settings)
    {
        string[] all = ["chains=1", "width=1", $"starts={PathOf("starts")}", .. settings];
        return ["awk", .. all.SelectMany(setting => new[] { "-v", setting }), "-f", Write(Program, "sampler.awk")];
    }

    private ToolRun Run(string options, params string[] settings) =>
        ToolRun.Of(["run", .. CommandText.Split($"{options} {Cheap}", "options"), "--", .. Sampler(settings)]);
}

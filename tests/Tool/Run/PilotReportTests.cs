using McmcAssert.Commands;
using McmcAssert.Tool.Commands.Run;

namespace McmcAssert.Tests.Run;

public class PilotReportTests : ShellScratch
{
    private string Page => File.ReadAllText(PathOf("page.html"));

    [UnixFact]
    public void InconclusiveCheck_PlotsItsLastPilotRound()
    {
        // Each run stays in the mode that its seed picks.
        var twoModes = Uniform.Replace("print rand()", "print rand() + 9 * ({seed} % 2)");
        string[] options =
            ["--tol", "0.1", "--start-cost", "0", "--max-steps", "20000", "--report", PathOf("page.html")];

        ToolRun.Of(["run", "--expect", "x=5", .. options, "--", "sh", "-c", twoModes]).Exits(3, "different modes");

        Assert.Matches("(?s)Draws: pilot, round .*one of 8 runs.*<code>x</code>.*Trace.*<mark>", Page);
    }

    [UnixFact]
    public void CheckWithoutAPilot_PlotsItsFirstRuns()
    {
        Check(Uniform, "--report", PathOf("page.html")).Exits(0);
        Assert.Matches("(?s)Draws: main run.*Trace", Page);
    }

    [Fact]
    public void RoundThatWasCutShort_GivesWayToTheOneBefore()
    {
        var runs = new PilotRuns();
        Add(seed: 1, "pilot", index: 1);
        Add(seed: 2, "pilot", index: 0);
        Add(seed: 3, "main run", index: 0);
        Add(seed: 4, "pilot, round 2", index: 0);

        var kept = runs.Take();

        // By index, and without the first draw, which was not asked for.
        AssertDraws(kept.Draws["x"], [2, 7], [1, 7]);
        Assert.Equal([[0, 1], [0, 1]], Assert.Single(kept.Draws.DivergenceFlags));
        Assert.Null(runs.Take());

        void Add(int seed, string phase, int index)
        {
            runs.Expect(seed, phase, index);
            runs.Add(new(seed, Draws: 2), new RunOutput(Read($"divergent__,x\n0,99\n0,{seed}\n1,7\n")), ["x"]);
        }
    }
}

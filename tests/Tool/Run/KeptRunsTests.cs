using McmcAssert.Commands;

namespace McmcAssert.Tests.Run;

/// <summary>The sampler is behind a shell, so that no word of the command names a file that changes.</summary>
public class KeptRunsTests : ShellScratch
{
    private string Script => $"cd '{Folder}' && . ./build && {Uniform.Replace("rand() }'", "rand() + '$bias' }'")}";

    [UnixFact]
    public void RebuiltWithABias_FailsAndKeepsTheOldRuns()
    {
        Write("bias=0", "build");
        Check(Script, "--work-dir", Work).Exits(0);
        var before = KeptIn(Work);

        Write("bias=0.3", "build");
        var rebuilt = Check(Script, "--work-dir", Work);

        Assert.Equal(1, rebuilt.Code);
        Assert.Contains("A kept run gave other draws", rebuilt.Error);
        Assert.Equal(before, KeptIn(Assert.Single(Directory.GetDirectories(Work, "outdated-*"))));
    }

    [UnixFact]
    public void ChangeThatOnlyLongRunsShow_IsFound()
    {
        Write("bias=0", "build");
        FirstDraws(3, 50, 5);
        Write("bias=0; [ $MCMC_DRAWS -lt 50 ] || bias=2", "build");

        Assert.InRange(FirstDraws(3, 50)[1], 2, 3);
    }

    [UnixFact]
    public void CheckThatSharesNoRunWithTheFolder_LeavesNoMixture()
    {
        Write("bias=0", "build");
        FirstDraws(5);
        Write("bias=2", "build");
        FirstDraws(50);

        Assert.Equal(1, KeptIn(Work));
        Assert.InRange(FirstDraws(5)[0], 2, 3);
    }

    [UnixFact]
    public void OneChainInTwoChecks_IsConfirmedForEach()
    {
        Write("bias=0", "build");
        var chain = Chain.FromCommand(["sh", "-c", Script], options: new() { WorkDirectory = Work })
            .Reversible().WithSpectralGap(1).StartsStationary();
        Verdict Judge() => Mcmc.EstimateWithin(0.5, chain, state => state[0] < 0.5, tol: 0.1, alpha: 1e-6);
        Assert.Equal(Outcome.Passed, Judge().Outcome);

        Write("bias=0.3", "build");
        var verdict = Judge();

        Assert.Equal(Outcome.Failed, verdict.Outcome);
        Assert.Contains(verdict.Notes, note => note.StartsWith("A kept run gave other", StringComparison.Ordinal));
    }

    [UnixFact]
    public void RenamedColumn_IsAChangeAndNoFault()
    {
        const string Renamed = ". ./build; printf \"$name\\n1\\n2\\n4\\n\"";
        Write("name=a", "build");
        RunOnce(Renamed, Work);
        Write("name=b", "build");

        Assert.Equal(["b"], RunOnce(Renamed, Work).Columns);
    }

    private static int KeptIn(string folder) =>
        Directory.GetDirectories(folder).Count(run => File.Exists(Path.Combine(run, "run.json")));

    private double[] FirstDraws(params int[] lengths)
    {
        var command = new SamplerCommand(["sh", "-c", Script], new() { WorkDirectory = Work });
        return [.. lengths.Select(draws => command.States(new(Seed: 42, draws), null, default).First()[0])];
    }
}

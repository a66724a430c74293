namespace McmcAssert.Tests.Run;

/// <summary>What is no fault of the sampler. benchmarks/peers/slurm.sh tries the same on a real Slurm.</summary>
public class LostRunTests : ShellScratch
{
    [UnixTheory]
    [InlineData("exit $SLURM_EXIT_ERROR", 3, "was not run to its end by Slurm")]
    [InlineData("exit $SLURM_EXIT_IMMEDIATE", 3, "no node is free")]
    [InlineData("exit 253", 3, "ran out of the memory")]
    [InlineData("echo 'srun: error: node: task 0: Out Of Memory' >&2; exit 1", 3, "ran out of the memory")]
    [InlineData("echo 'error: *** STEP 4.0 ON node CANCELLED AT 12:00 ***' >&2; exit 1", 3, "a job is cancelled")]
    [InlineData("exit 1", 1, "exited with code 1")]
    [InlineData("echo 'error: execve(): sampler: No such file or directory' >&2; exit 2", 2, "cannot be started")]
    public void ExitOfSrun_IsToldFromTheSamplers(string script, int code, string says) =>
        ToolRun.Of(["run", .. Claim, "--", WriteProgram("srun", script), "sampler"]).Exits(code, says);

    [UnixFact]
    public void Code253_IsAFaultWithoutSlurm() => Check("exit 253").Exits(1, "exited with code 253");

    [UnixFact]
    public void MissingProgramBehindAShell_IsAnError() =>
        Check("no-such-sampler").Exits(2, "A program that the command calls cannot be started");

    [Theory]
    [InlineData(null)]
    [InlineData(600)]
    public void FromCommand_WithNoSuchProgram_ThrowsAndGivesNoVerdict(int? seconds)
    {
        var options = new McmcOptions { TimeLimit = seconds * TimeSpan.FromSeconds(1) };
        var chain = Chain.FromCommand(["no-such-sampler"]);

        var error = Assert.ThrowsAny<IOException>(() => Mcmc.EstimateWithin(0, chain, x => x[0], 0.1, 0.01, options));

        Assert.StartsWith("The program 'no-such-sampler' cannot be started.", error.Message);
    }

    [LinuxTheory]
    [InlineData("")]
    [InlineData("[ {draws} = 100 ] && " + Uniform + " && exit;")]
    public void FullDisk_IsAnError(string unlessATrial) =>
        Check($"{unlessATrial} LC_ALL=C seq 100 > /dev/full").Exits(2, "a disk is full");
}

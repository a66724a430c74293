using System.Diagnostics;
using McmcAssert.Commands;
using McmcAssert.Configuration;

namespace McmcAssert.Tests.Run;

public class ProcessTests : ShellScratch
{
    private const string Sleeper = "sh -c 'echo $$ > id.new; mv id.new id; exec sleep 120'";
    private const string AwaitSleeper = "until [ -s id ]; do sleep 0.01; done";

    public static TheoryData<string> WaysToLeaveAChild =>
    [
        $"{Sleeper} &",
        $"({Sleeper} > /dev/null 2>&1 &);",
        $"(setsid {Sleeper} > /dev/null 2>&1 &);",
        $"(env -i PATH=\"$PATH\" {Sleeper} &);",
    ];

    private bool IsSleeperAlive => LinuxProcess.Find(int.Parse(File.ReadAllText(PathOf("id")), null)) is not null;

    [LinuxTheory]
    [MemberData(nameof(WaysToLeaveAChild))]
    public void ChildOfAFinishedRun_IsEnded(string leave)
    {
        RunOnce($"{leave} {AwaitSleeper}; {Uniform}");
        Assert.False(IsSleeperAlive);
    }

    [LinuxTheory]
    [InlineData($"(setsid {Sleeper} > /dev/null 2>&1 &);")]
    public void Sigterm_EndsWhatForkedTwice(string leave)
    {
        string[] arguments = ["run", .. Claim, "--jobs", "1", "--", "sh", "-c", $"{leave} sleep 120"];
        using var tool = Process.Start(new ProcessStartInfo(Program("McmcAssert.Tool"), arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardError = true,
        });
        Assert.True(SpinWait.SpinUntil(() => File.Exists(PathOf("id")), TimeSpan.FromMinutes(1)));

        using var kill = Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]);
        tool.WaitForExit();

        Assert.Equal((143, false), (tool.ExitCode, IsSleeperAlive));
    }

    [LinuxTheory]
    [InlineData($"(setsid {Sleeper} > /dev/null 2>&1 &);")]
    public async Task ChildOfAnotherRun_IsLeftAlone(string leave)
    {
        var first = Task.Factory.StartNew(
            () => RunOnce($"touch first; {AwaitSleeper}; {Uniform}"), TaskCreationOptions.LongRunning);
        var second = Task.Factory.StartNew(
            () => RunOnce($"{Until("first")}; {leave} {Until("go")}; {Uniform}"), TaskCreationOptions.LongRunning);

        await first;
        var survived = IsSleeperAlive;
        Write("", "go");
        await second;

        Assert.Equal((true, false), (survived, IsSleeperAlive));

        static string Until(string file) => $"until [ -e {file} ]; do sleep 0.01; done";
    }

    [UnixFact]
    public void BareName_IsLookedUpOnPathAndNotInTheCurrentFolder()
    {
        WriteProgram("sh", "exit 9");
        var start = new ProcessStartInfo(Program("McmcAssert.Tool"), ["run", .. Claim, "--", "sh", "-c", Uniform])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
        };

        using var tool = Process.Start(start);

        Assert.Contains("passed", tool.StandardOutput.ReadToEnd());
    }

    [UnixFact]
    public void Path_SkipsWhatCannotBeStarted()
    {
        var program = WriteProgram("third/sampler", "");
        Directory.CreateDirectory(PathOf("first/sampler"));
        Directory.CreateDirectory(PathOf("second"));
        Write("", "second/sampler");

        Assert.Equal(program, ProgramPath.Find("sampler", Folder, "first:second:third"));
    }

    [UnixFact]
    public void ProgramInTheCurrentFolder_IsPointedOut()
    {
        WriteProgram("my-sampler", "");
        var command = new SamplerCommand(["my-sampler"], new() { StartIn = Folder });

        var error = Assert.ThrowsAny<IOException>(() => command.Run(new(Seed: 1, Draws: 3), default));

        Assert.EndsWith("write ./my-sampler.", error.Message);
    }

    [Fact]
    public void ProgramBesideTheTests_IsFoundByItsName() =>
        Assert.Equal(Program("TestSampler"), ProgramPath.Find("TestSampler", Folder, searchPath: null));

    [UnixFact]
    public void SeedOfARun_IsNotTheSeedOfASuiteWithinIt()
    {
        var script = $"env | grep '^MCMC_[A-Z_]*SEED=' > env.$MCMC_SEED; {Uniform}";
        var start = new ProcessStartInfo(Program("McmcAssert.Tool"), ["run", .. Claim, "--", "sh", "-c", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            Environment = { ["MCMC_SEED"] = "-7" },
        };
        using var tool = Process.Start(start);
        Assert.Contains("passed", tool.StandardOutput.ReadToEnd());

        var ofRun = File.ReadLines(Directory.GetFiles(Folder, "env.*")[0]).Select(line => line.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);

        Assert.Equal(ofRun["MCMC_RUN_SEED"], ofRun["MCMC_SEED"]);
        Assert.Equal(-7, SuiteSeed());
        ofRun.Remove("MCMC_SUITE_SEED");
        Assert.Null(SuiteSeed());
        ofRun["MCMC_SEED"] = "-8";
        Assert.Equal(-8, SuiteSeed());

        long? SuiteSeed() => Settings.Read(ofRun.GetValueOrDefault, _ => null).Seed;
    }
}

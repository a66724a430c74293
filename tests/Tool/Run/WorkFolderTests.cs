using McmcAssert.Commands;
using McmcAssert.Running;

namespace McmcAssert.Tests.Run;

public class WorkFolderTests : SamplerScratch
{
    private static readonly RunKey Key = new(Seed: 42, Draws: 3);

    /// <summary>A folder as format 1 has it. Never edit this: every later release must read it.</summary>
    [Fact]
    public void Format1_IsStillRead()
    {
        var run = Directory.CreateDirectory(Path.Combine(Work, "eb81d1436c93b2ed-42-3")).FullName;
        Write("old sampler\n", "model.txt");
        File.WriteAllText(Path.Combine(Work, "mcmc-work.json"), """{ "format_version": 1 }""");
        File.WriteAllText(Path.Combine(run, "draws.csv"), "x\n0.5\n1.5\n2.5\n");
        File.WriteAllText(Path.Combine(run, "run.json"), """
            {
              "command": ["no-such-sampler", "model.txt", "{seed}"],
              "seed": 42,
              "draws": 3,
              "inputs": { "model.txt": "6339fb3a0ce352a333beb3571cb8598a46239e0a0e5b1f1d17b55344b1e8ad59" },
              "files": { "draws.csv": "5503b05a979bda0a9958241b1f215a12406a22951f1572388f0bdc19aad2e27f" }
            }
            """);

        var command = new SamplerCommand(["no-such-sampler", "model.txt", "{seed}"], new() { WorkDirectory = Work, StartIn = Folder });

        Assert.Equal([0.5, 1.5, 2.5], command.States(Key, null, default).Select(state => state[0]));
    }

    [Fact]
    public void Run_IsReusedOnlyForItsCommandSeedAndLength()
    {
        Assert.True(IsStarted(Key));
        Assert.False(IsStarted(Key));
        Assert.True(IsStarted(Key with { Seed = 43 }));
        Assert.True(IsStarted(Key with { Draws = 4 }));
        Assert.True(IsStarted(Key, "shift=1"));
        Assert.False(IsStarted(Key));
    }

    [Fact]
    public void EditedScript_IsRunAgain()
    {
        var script = $"script={Write("before", "script")}";
        Assert.True(IsStarted(Key, script));
        Write("after", "script");
        Assert.True(IsStarted(Key, script));
        Assert.False(IsStarted(Key, script));
    }

    [Fact]
    public void LogOfTheCommand_IsNoInput()
    {
        var log = $"log={Write("earlier\n")}";
        Assert.True(IsStarted(Key, log));
        Assert.False(IsStarted(Key, log));
    }

    [Theory]
    [InlineData("stdout", "x,y[1],y[2]\n1,2,3\n4,5,6\n7,8,9\n")]
    [InlineData("run.json", "{ \"command\": [")]
    [InlineData("run.json", "{}")]
    public void DamagedRun_IsRedone(string file, string content)
    {
        Assert.True(IsStarted(Key));
        File.WriteAllText(Path.Combine(Assert.Single(Directory.GetDirectories(Work)), file), content);
        Assert.True(IsStarted(Key));
        Assert.False(IsStarted(Key));
    }

    [Fact]
    public void LostRun_IsNotKept()
    {
        Assert.Throws<SamplerFaultException>(() => IsStarted(Key, "fault=short"));
        Assert.Equal("mcmc-work.json", Path.GetFileName(Assert.Single(Directory.GetFileSystemEntries(Work))));
    }

    [Fact]
    public void Opening_RemovesOnlyWhatAKilledCheckLeft()
    {
        using var inUse = new WorkFolder(Work, ["a"]).Begin();
        var abandoned = Directory.CreateDirectory(Path.Combine(Work, $"unfinished-{Guid.NewGuid():N}"));
        var usersOwn = Directory.CreateDirectory(Path.Combine(Work, "unfinished-thesis"));

        _ = new WorkFolder(Work, ["b"]);

        Assert.Equal([true, false, true], new[] { inUse.Path, abandoned.FullName, usersOwn.FullName }.Select(Directory.Exists));
    }

    [Theory]
    [InlineData("""{ "format_version": 2 }""", "is of format 2")]
    [InlineData("[", "is damaged")]
    public void UnknownFormat_IsRefusedAndLeftAlone(string content, string says)
    {
        var path = Write(content, "mcmc-work.json");
        Assert.Contains(says, Assert.Throws<InvalidDataException>(() => new WorkFolder(Folder, ["a"])).Message);
        Assert.Equal(content, File.ReadAllText(path));
    }

    private bool IsStarted(RunKey key, params string[] arguments)
    {
        var command = new SamplerCommand(Sampler(arguments), new() { WorkDirectory = Work });
        command.Run(key, default);
        return command.Starts > 0;
    }
}

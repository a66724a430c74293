using System.Text;
using McmcAssert.Commands;
using McmcAssert.Running;

namespace McmcAssert.Tests.Run;

public class WorkFolderTests : ShellScratch
{
    private static readonly RunKey Key = new(Seed: 42, Draws: 3);
    private static readonly string Frozen = Path.Combine(AppContext.BaseDirectory, "Run", "Fixtures", "version-1");
    private static readonly string[] FrozenCommand = ["no-such-sampler", "model.txt", "{seed}"];

    [UnixFact]
    public void Format1_IsStillRead()
    {
        // The fixture's command must exist, since a kept run is redone before it is trusted.
        var program = WriteProgram($"bin/{FrozenCommand[0]}", @"printf 'x\n0.5\n1.5\n2.5\n'");
        var path = Environment.GetEnvironmentVariable("PATH");
        Environment.SetEnvironmentVariable("PATH", $"{path}:{Path.GetDirectoryName(program)}");
        Write("old sampler\n", "model.txt");
        foreach (var (name, text) in FilesIn(Frozen))
        {
            AtomicFile.Write(Path.Combine(Work, name), Encoding.UTF8.GetBytes(text));
        }

        var command = new SamplerCommand(FrozenCommand, new() { WorkDirectory = Work, StartIn = Folder });

        Assert.Equal([0.5, 1.5, 2.5], command.States(Key, null, default).Select(state => state[0]));
        Assert.Equal(1, command.Reused);
    }

    [Fact]
    public void Format1_IsWhatIsWritten()
    {
        var work = new WorkFolder(Work, FrozenCommand);
        using (var run = work.Begin())
        {
            File.WriteAllText(run.Output, "x\n0.5\n1.5\n2.5\n");
            work.Keep(Key, run, [run.Output], new() { ["model.txt"] = NamedFiles.HashOf(Write("old sampler\n")) });
        }

        Assert.Equal(FilesIn(Frozen), FilesIn(Work));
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
    [InlineData("""{ "formatVersion": 2 }""", "is of format 2")]
    [InlineData("[", "is damaged")]
    public void UnknownFormat_IsRefusedAndLeftAlone(string content, string says)
    {
        var path = Write(content, "mcmc-work.json");
        Assert.Contains(says, Assert.Throws<InvalidDataException>(() => new WorkFolder(Folder, ["a"])).Message);
        Assert.Equal(content, File.ReadAllText(path));
    }

    private static Dictionary<string, string> FilesIn(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).ToDictionary(file => Path.GetRelativePath(folder, file), File.ReadAllText);

    private bool IsStarted(RunKey key, params string[] arguments)
    {
        var command = new SamplerCommand(Sampler(arguments), new() { WorkDirectory = Work });
        command.Run(key, default);
        return command.Reused == 0;
    }
}

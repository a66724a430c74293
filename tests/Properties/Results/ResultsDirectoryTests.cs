using McmcAssert.Results;

namespace McmcAssert.Tests.Results;

public class ResultsDirectoryTests : ScratchFolder
{
    private static readonly VerdictRecord Example = RecordFormatTests.Example;

    [Fact]
    public void Add_InParallel_KeepsEveryRecord()
    {
        Parallel.For(0, 64, i => ResultsDirectory.Add(Folder, Example with { Steps = i }));

        Assert.Equal(
            Enumerable.Range(0, 64),
            ResultsDirectory.ReadRun(Folder, Example.Run).Select(record => (int)record.Steps).Order());
        Assert.Equal(64, Directory.GetFileSystemEntries(Folder).Length);
    }

    [Fact]
    public void ReadRun_IgnoresOtherRuns_EvenDamagedOnes()
    {
        ResultsDirectory.Add(Folder, Example with { Run = "new" });
        ResultsDirectory.Add(Folder, Example with { Run = "newer" });
        Create("old.1.verdict.json", "{");

        Assert.Equal("new", Assert.Single(ResultsDirectory.ReadRun(Folder, "new")).Run);
    }

    [Fact]
    public void ReadLatest_AfterAGateThatGotNothing_SaysSoUntilTheNextRun()
    {
        var passed = Example with
        {
            Project = "A",
            Outcome = Outcome.Passed,
            Time = DateTimeOffset.UtcNow.AddHours(-1),
        };
        ResultsDirectory.Add(Folder, passed);
        ResultsDirectory.AddAbsence(Folder, "idle", "A", "Nothing ran.");
        Assert.Equal((Outcome.Inconclusive, "idle"), Latest());

        File.SetLastWriteTimeUtc(Create("broken.gate-unfinished"), DateTime.UtcNow.AddHours(1));
        Assert.Equal((Outcome.Inconclusive, "broken"), Latest());

        ResultsDirectory.Add(Folder, passed with { Run = "mended", Time = DateTimeOffset.UtcNow.AddHours(2) });
        Assert.Equal((Outcome.Passed, "mended"), Latest());

        (Outcome, string) Latest() =>
            Assert.Single(ResultsDirectory.ReadLatest(Folder).Select(record => (record.Outcome, record.Run)));
    }

    [Fact]
    public void ReadLatest_TakesEachProjectsLastRun()
    {
        ResultsDirectory.Add(Folder, Example with { Project = "A", Run = "z", Line = 1 });
        ResultsDirectory.Add(
            Folder, Example with { Project = "A", Run = "y", Line = 2, Time = Example.Time.AddHours(1) });
        ResultsDirectory.Add(Folder, Example with { Project = "B", Run = "z", Line = 3 });
        Create("notes.json", "not a record");

        Assert.Equal([2, 3], ResultsDirectory.ReadLatest(Folder).Select(record => record.Line));
    }
}

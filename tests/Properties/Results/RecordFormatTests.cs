using System.Text;
using McmcAssert.Results;

namespace McmcAssert.Tests.Results;

public class RecordFormatTests : ScratchFolder
{
    // Users keep records. Never edit this file: a new format gets a new fixture beside it.
    private static readonly string Version1 = Path.Combine(AppContext.BaseDirectory, "Results", "Fixtures", "version-1.verdict.json");

    internal static VerdictRecord Example => RecordFormat.Read(Version1);

    [Fact]
    public void Read_Version1()
    {
        var record = RecordFormat.Read(Version1);

        Assert.Equal(
            (Outcome.Failed, Assurance.Estimated, 1e-6, 5_000_000_000, 7),
            (record.Outcome, record.Assurance, record.Alpha.Value, record.Steps, record.Seed.Value));
        Assert.Equal(("/src/tests/NormalTests.cs", 14, "x => x * x"), (record.File, record.Line, record.Expression));
        Assert.Equal(
            new() { Name = "x => x * x", Outcome = Outcome.Failed, Estimate = 1.25, Expected = 1, Tolerance = 0.05, Lower = 1.2, Upper = 1.3 },
            Assert.Single(record.Findings));
    }

    [Fact]
    public void Write_GivesVersion1() => Assert.Equal(File.ReadAllBytes(Version1), RecordFormat.Write(Example));

    [Fact]
    public void Write_KeepsTheTestsName() =>
        Assert.Equal("Variance(2)", RecordFormat.Read(Create("row.json", Encoding.UTF8.GetString(RecordFormat.Write(Example with { Test = "Variance(2)" })))).Test);

    [Fact]
    public void Read_IgnoresAddedFields() => Assert.Equal(14, RecordFormat.Read(Edited("\"line\"", "\"added\": [1], \"line\"")).Line);

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2, \"steps\": {}", "Update McmcAssert")]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": \"1\"", "formatVersion")]
    [InlineData("\"alpha\": 1E-06,", "", "alpha")]
    [InlineData("1E-06", "-1", "alpha")]
    [InlineData("\"Failed\"", "\"Fine\"", "outcome")]
    [InlineData("\"Failed\"", "9", "outcome")]
    [InlineData("\"Variance\"", "null", "member")]
    [InlineData("\"findings\": [", "\"findings\": [null,", "findings")]
    public void Read_NamesTheFileAndTheFlaw(string old, string replacement, string cause)
    {
        var path = Edited(old, replacement);

        var message = Assert.Throws<InvalidDataException>(() => RecordFormat.Read(path)).Message;

        Assert.Contains(path, message);
        Assert.Contains(cause, message, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Read_RefusesEveryTruncation()
    {
        var text = File.ReadAllText(Version1).TrimEnd();

        Assert.All(
            Enumerable.Range(0, text.Length),
            length => Assert.Throws<InvalidDataException>(() => RecordFormat.Read(Create("cut.json", text[..length]))));
    }

    private string Edited(string old, string replacement) => Create("edited.json", File.ReadAllText(Version1).Replace(old, replacement));
}

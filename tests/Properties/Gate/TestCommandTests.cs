using McmcAssert.Gate;
using McmcAssert.Tests.Results;

namespace McmcAssert.Tests.Gate;

public class TestCommandTests : ScratchFolder
{
    [Theory]
    [InlineData(true, false, "", nameof(Runner.VSTest))]
    [InlineData(true, false, "--filter Gamma -v q -p:A=1", nameof(Runner.VSTest))]
    [InlineData(true, false, "-class Gamma", nameof(Runner.Direct))]
    [InlineData(true, true, "--filter-class Gamma", nameof(Runner.TestingPlatform))]
    [InlineData(false, true, ":7 -trait- slow=true", nameof(Runner.Direct))]
    [InlineData(false, false, "", nameof(Runner.Direct))]
    public void Choose_ForXunit3(bool supportsVSTest, bool platformIsChosen, string arguments, string runner) => Assert.Equal(
        runner, TestCommand.Choose(runsItself: true, hasXunitCommandLine: true, supportsVSTest, platformIsChosen, arguments).ToString());

    [Fact]
    public void PlatformIsChosen_ByTheNearestGlobalJsonAlone()
    {
        var tests = Directory.CreateDirectory(Path.Combine(Folder, "tests")).FullName;
        Create("global.json", """{ /* for xunit */ "test": { "runner": "Microsoft.Testing.Platform" } }""");
        Assert.True(TestCommand.PlatformIsChosen(tests));

        Create("tests/global.json", """{ "sdk": {} }""");
        Assert.False(TestCommand.PlatformIsChosen(tests));
    }

    [Fact]
    public void Property_StaysOneArgumentAndOneValue() =>
        Assert.Equal("-p:Name=a%3Bb%2C%20%22c%22%5C%24", TestCommand.Property("Name", """a;b, "c"\%24"""));
}

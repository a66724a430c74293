using McmcAssert.Configuration;
using McmcAssert.Tests.Results;

namespace McmcAssert.Tests.Configuration;

public class SourceLocatorTests : ScratchFolder
{
    [Theory]
    [InlineData("/_/tests/A/Deep/T.cs")]
    [InlineData("/_1/tests/A/Deep/T.cs")]
    [InlineData("./Deep/T.cs")]
    [InlineData(@"D:\agent\work\tests\A\Deep\T.cs")]
    public void Find_ARemappedPath_AmongFilesOfTheSameName(string callerFile)
    {
        var source = Create("tests/A/Deep/T.cs");
        Create("tests/A/T.cs");
        Create("tests/B/Deep/T.cs");

        Assert.Equal(source, SourceLocator.Find(callerFile, null, Path.Combine(Folder, "tests", "A", "bin", "Debug")));
    }

    [Fact]
    public void Find_APathThatExists_NeedsNoFolder() => Assert.Equal(Create("T.cs"), SourceLocator.Find(Path.Combine(Folder, "T.cs")));

    [Theory]
    [InlineData("/_/tests/Absent.cs")]
    [InlineData("")]
    public void Find_Nothing(string callerFile) => Assert.Null(SourceLocator.Find(callerFile, Folder));
}

using System.IO.Compression;
using System.Xml.Linq;

namespace McmcAssert.Tests.Integration;

[Collection(nameof(Workspace))]
public class PackageTests(Workspace workspace)
{
    [Theory]
    [InlineData("McmcAssert")]
    [InlineData("McmcAssert.ReferenceModels")]
    public void Package_HasItsDocumentsAndLicence_AndNeedsNoTestFrameworkOrMSBuild(string id)
    {
        using var package = ZipFile.OpenRead(Path.Combine(workspace.Feed, $"{id}.{workspace.Version}.nupkg"));
        using var manifest = package.GetEntry($"{id}.nuspec").Open();
        var elements = XDocument.Load(manifest).Descendants().ToLookup(element => element.Name.LocalName);

        Assert.NotNull(package.GetEntry("README.md"));
        Assert.NotNull(package.GetEntry($"lib/net10.0/{id}.xml"));
        Assert.Equal("MIT", Assert.Single(elements["license"]).Value);
        Assert.All(
            elements["dependency"],
            dependency => Assert.DoesNotMatch("(?i)unit|test|build|gate|analyzer", (string)dependency.Attribute("id")));
    }
}

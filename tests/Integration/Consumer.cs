using System.Text.Json.Nodes;

namespace McmcAssert.Tests.Integration;

/// <summary>A user's test project in the workspace. Its sources come from the Consumers folder.</summary>
internal sealed class Consumer(Workspace workspace, string name)
{
    public const string Xunit2 = "xunit/2.9.3 xunit.runner.visualstudio/3.1.5 Microsoft.NET.Test.Sdk/18.0.1";
    public const string Program = "<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>";

    public string Folder { get; } = Directory.CreateDirectory(Path.Combine(workspace.Root, name)).FullName;

    private bool IsRestored => File.Exists(PathOf("obj/project.assets.json"));

    /// <param name="packages">Words of the form id/version; an id alone is one of ours.</param>
    /// <param name="extra">More of the project file.</param>
    public Consumer WithProject(string packages, string extra = "")
    {
        var references = packages.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(package => package.Split('/'))
            .Select(package => $"""<PackageReference Include="{package[0]}" Version="{package.ElementAtOrDefault(1) ?? workspace.Version}" />""");
        File.WriteAllText(PathOf($"{name}.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
              <ItemGroup>{string.Concat(references)}</ItemGroup>
              {extra}
            </Project>
            """);
        return this;
    }

    /// <summary>Copies a source file into the project, with edits that must each find their text.</summary>
    public Consumer WithSource(string file, params (string Old, string New)[] edits)
    {
        var text = File.ReadAllText(Path.Combine(Workspace.Repository, "tests", "Integration", "Consumers", file));
        foreach (var (old, replacement) in edits)
        {
            Assert.Contains(old, text);
            text = text.Replace(old, replacement, StringComparison.Ordinal);
        }

        File.WriteAllText(PathOf(file), text);
        return this;
    }

    public string PathOf(string relative) => Path.GetFullPath(relative, Folder);

    public int LineOf(string file, string text) =>
        1 + Array.FindIndex(File.ReadAllLines(PathOf(file)), line => line.Contains(text, StringComparison.Ordinal));

    public CommandResult Run(params string[] arguments) => Dotnet.Run(Folder, arguments);

    public CommandResult Test(params string[] arguments) => Run(["test", .. IsRestored ? ["--no-restore"] : Array.Empty<string>(), .. arguments]);

    public CommandResult Gate(params string[] arguments) => MSBuild(["-t:McmcGate", .. arguments]);

    /// <summary>Restores on first use, in the same process, which is much cheaper than a command of its own.</summary>
    public CommandResult MSBuild(params string[] arguments) => Run(["msbuild", "-m:1", $"-restore:{!IsRestored}", .. arguments]);

    public List<JsonNode> Records(string directory) =>
        [.. Directory.GetFiles(PathOf(directory), "*.verdict.json").Select(file => JsonNode.Parse(File.ReadAllText(file)))];
}

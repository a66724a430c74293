using System.IO.Compression;
using System.Reflection;
using System.Security;

namespace McmcAssert.Tests.Integration;

/// <summary>A temporary folder outside the checkout, with a feed of the freshly packed packages and a NuGet cache of its own.</summary>
public sealed class Workspace : IDisposable
{
    private static readonly string[] Packable = ["McmcAssert", "ReferenceModels", "McmcAssert.Tool"];

    private readonly Dictionary<string, object> shared = [];

    public Workspace()
    {
        // One process packs them all.
        var projects = Packable.Select(name => SecurityElement.Escape(Path.Combine(Repository, "src", name, $"{name}.csproj")));
        File.WriteAllText(Path.Combine(Root, "pack.proj"), $"""
            <Project><Target Name="Pack"><MSBuild Projects="{string.Join(';', projects)}" Targets="Pack" /></Target></Project>
            """);
        File.Copy(Path.Combine(Repository, "global.json"), Path.Combine(Root, "global.json"));
        Dotnet.Run(
            Root, "msbuild", "pack.proj", "-m:1", "-p:NoBuild=true", $"-p:Configuration={Metadata("Configuration")}", $"-p:PackageOutputPath={Feed}",
            $"-p:PackageVersion={Version}", $"-p:NuspecOutputPath={Path.Combine(Root, "nuspecs")}").Succeeded();

        // The user's cache is only read, and cannot hold this run's version.
        var userCache = Dotnet.Run(Root, "nuget", "locals", "global-packages", "--list").Succeeded().Output.Split("global-packages:")[1].Trim();
        File.WriteAllText(Path.Combine(Root, "Directory.Build.props"), $"""
            <Project>
              <PropertyGroup>
                <RestoreAdditionalProjectSources>{SecurityElement.Escape(Feed)}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{SecurityElement.Escape(Path.Combine(Root, "packages"))}</RestorePackagesPath>
                <RestoreAdditionalProjectFallbackFolders>{SecurityElement.Escape(userCache)}</RestoreAdditionalProjectFallbackFolders>
                <NuGetAudit>false</NuGetAudit>
                <SatelliteResourceLanguages>en</SatelliteResourceLanguages>
              </PropertyGroup>
            </Project>
            """);
    }

    public static string Repository => Metadata("RepositoryRoot");

    /// <summary>Its name has a space, as users' folders do.</summary>
    public string Root { get; } = Directory.CreateTempSubdirectory("mcmc assert ").FullName;

    public string Feed => Path.Combine(Root, "feed");

    public string Version { get; } = $"0.0.0-test{Guid.NewGuid():N}";

    public void Dispose() => Directory.Delete(Root, recursive: true);

    /// <summary>What came of setting up the project of that name on its first use, so that tests share its builds.</summary>
    internal T Shared<T>(string name, Func<Consumer, T> setUp) =>
        (T)(shared.TryGetValue(name, out var known) ? known : shared[name] = setUp(new Consumer(this, name)));

    /// <summary>A folder with the files of one of our packages.</summary>
    internal string Unpack(string id)
    {
        var folder = Path.Combine(Root, "unpacked", id);
        ZipFile.ExtractToDirectory(Path.Combine(Feed, $"{id}.{Version}.nupkg"), folder, overwriteFiles: true);
        return folder;
    }

    private static string Metadata(string key) =>
        typeof(Workspace).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == key).Value;
}

/// <summary>The tests that use the workspace, which run one at a time.</summary>
[CollectionDefinition(nameof(Workspace))]
public sealed class WorkspaceUsers : ICollectionFixture<Workspace>;

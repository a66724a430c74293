using System.Reflection;
using System.Security;

namespace McmcAssert.Tests.Integration;

/// <summary>A temporary folder outside the checkout, with a feed of the freshly packed packages and a NuGet cache of its own.</summary>
public sealed class Workspace : IDisposable
{
    private static readonly string[] Packable = ["McmcAssert", "ReferenceModels", "McmcAssert.Tool"];

    private readonly Dictionary<string, Consumer> consumers = [];

    public Workspace()
    {
        foreach (var project in Packable.Select(name => Path.Combine(Repository, "src", name)).Where(Directory.Exists))
        {
            Dotnet.Run(
                project, "pack", "--no-build", "--configuration", Metadata("Configuration"), "--output", Feed,
                $"-p:PackageVersion={Version}", $"-p:NuspecOutputPath={Path.Combine(Root, "nuspecs")}").Succeeded();
        }

        // The user's cache is only read, and cannot hold this run's version.
        var userCache = Dotnet.Run(Root, "nuget", "locals", "global-packages", "--list").Succeeded().Output.Split("global-packages:")[1].Trim();
        File.Copy(Path.Combine(Repository, "global.json"), Path.Combine(Root, "global.json"));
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

    /// <summary>The project of that name, set up on first use, so that tests share its builds.</summary>
    internal Consumer Shared(string name, Func<Consumer, Consumer> setUp) =>
        consumers.TryGetValue(name, out var known) ? known : consumers[name] = setUp(new Consumer(this, name));

    private static string Metadata(string key) =>
        typeof(Workspace).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == key).Value;
}

/// <summary>The tests that use the workspace, which run one at a time.</summary>
[CollectionDefinition(nameof(Workspace))]
public sealed class WorkspaceUsers : ICollectionFixture<Workspace>;

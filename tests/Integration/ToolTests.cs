using System.Security;

namespace McmcAssert.Tests.Integration;

[Collection(nameof(Workspace))]
public class ToolTests(Workspace workspace)
{
    [Fact]
    public void PackedTool_InstallsAndRuns()
    {
        var folder = Directory.CreateDirectory(Path.Combine(workspace.Root, "tool user")).FullName;
        File.WriteAllText(Path.Combine(folder, "nuget.config"), $"""
            <configuration>
              <packageSources><clear /><add key="packed" value="{SecurityElement.Escape(workspace.Feed)}" /></packageSources>
            </configuration>
            """);
        File.WriteAllLines(Path.Combine(folder, "draws.csv"), ["chain,x", .. Enumerable.Range(0, 100).Select(i => $"{i / 50},{i}")]);

        // The tool and the note of where it lies stay in the workspace, and out of the user's home.
        var environment = new Dictionary<string, string>
        {
            ["NUGET_PACKAGES"] = Path.Combine(folder, "packages"),
            ["DOTNET_CLI_HOME"] = Path.Combine(folder, "home"),
            ["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false",
            ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
        };
        Run("tool", "install", "McmcAssert.Tool", "--local", "--create-manifest-if-needed", "--version", workspace.Version).Succeeded();

        Run("mcmc-assert", "summary", "draws.csv", "--json").Succeeded().Says("\"mean\": 49.5");
        Assert.Equal(1, Run("mcmc-assert", "report", "draws.csv").Says("1 failed").ExitCode);
        Assert.Contains("<svg", File.ReadAllText(Path.Combine(folder, "mcmc-report.html")));
        Assert.Equal(2, Run("mcmc-assert", "check", "absent.csv").Says("no such file").DoesNotSay("   at ").ExitCode);

        CommandResult Run(params string[] arguments) => Dotnet.Run(folder, environment, arguments);
    }
}

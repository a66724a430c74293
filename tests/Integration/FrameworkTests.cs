namespace McmcAssert.Tests.Integration;

/// <summary>One run of the gate on a fresh checkout, with a project for each framework. The gate calls dotnet test on each.</summary>
[Collection(nameof(Workspace))]
public class FrameworkTests(Workspace workspace)
{
    private const string Source = "FirstTests.cs";
    private const string TestSdk = "Microsoft.NET.Test.Sdk/18.0.1";

    // The shipped source must need no implicit usings, and its documentation comments must resolve.
    private const string Strict = """
        <PropertyGroup>
          <ImplicitUsings>disable</ImplicitUsings>
          <GenerateDocumentationFile>true</GenerateDocumentationFile>
          <NoWarn>CS1591</NoWarn>
        </PropertyGroup>
        """;

    private const string SeveralFrameworks = "<PropertyGroup><TargetFramework /><TargetFrameworks>net10.0</TargetFrameworks></PropertyGroup>";

    private const string Others = """
        <ItemGroup>
          <ProjectReference Include="../OlderLibrary/OlderLibrary.csproj" />
          <McmcGateProject Include="../Xunit2/Xunit2.csproj;../Xunit3/Xunit3.csproj;../OnNUnit/OnNUnit.csproj;../OnMSTest/OnMSTest.csproj" />
        </ItemGroup>
        """;

    private readonly CommandResult gate = workspace.Shared("Xunit2", project => RunGate(workspace, project));

    [Theory]
    [InlineData("Xunit2", "Uniform_IsAboveAHalf:")]
    [InlineData("Xunit3", "FirstTests.Uniform_IsAboveAHalf(share: 0.75):")]
    [InlineData("OnNUnit", "Uniform_IsAboveAHalf(0.75d):")]
    [InlineData("OnMSTest", "Uniform_IsAboveAHalf (0.75):")]
    public void Assertions_PassAndFail_AndTheGateNamesTheRow(string name, string row)
    {
        var project = new Consumer(workspace, name);
        var (file, line) = (project.PathOf(Source), project.LineOf(Source, "u => u > 0.5"));

        Assert.Matches($@"Failed: +1, Passed: +1, .* - {name}\.dll", gate.Output);
        gate.Says($"{file}:line {line}").Says($"{file}({line}): error MCMC100: {row} McmcEstimateWithin failed").Says("u => u > 0.5");
    }

    [Fact]
    public void Gate_AddsUpTheProjects_AndRunsEachOnce() => gate.Failed().Says("4 passed, 4 failed, 0 inconclusive. The alphas add up to 8e-6.");

    [Fact]
    public void OlderTargetFramework_GetsOneError()
    {
        var project = new Consumer(workspace, "TooOld")
            .WithProject("McmcAssert xunit/2.9.3", "<PropertyGroup><TargetFramework>netstandard2.0</TargetFramework></PropertyGroup>")
            .WithSource(Source);

        project.MSBuild("-flp:errorsonly;logfile=errors.log").Failed();

        Assert.Contains("error MCMC003: McmcAssert needs net10.0", Assert.Single(File.ReadAllLines(project.PathOf("errors.log"))));
    }

    private static CommandResult RunGate(Workspace workspace, Consumer project)
    {
        new Consumer(workspace, "OlderLibrary")
            .WithProject("", "<PropertyGroup><TargetFramework>netstandard2.0</TargetFramework><ImplicitUsings /></PropertyGroup>");
        new Consumer(workspace, "Xunit3")
            .WithProject($"McmcAssert xunit.v3/3.2.2 xunit.runner.visualstudio/3.1.5 {TestSdk}", Strict + Consumer.Program)
            .WithSource(Source);
        new Consumer(workspace, "OnNUnit")
            .WithProject($"McmcAssert NUnit/4.6.1 NUnit3TestAdapter/6.3.1 {TestSdk}", Strict + SeveralFrameworks)
            .WithSource(Source, ("using Xunit", "using NUnit.Framework"), ("[Fact]", "[Test]"), ("[Theory, InlineData", "[TestCase"));

        // This one gets the library and its build files through the models' package alone.
        new Consumer(workspace, "OnMSTest")
            .WithProject("McmcAssert.ReferenceModels MSTest/4.5.3", Strict)
            .WithSource(
                Source,
                ("using Xunit", "using Microsoft.VisualStudio.TestTools.UnitTesting"),
                ("public class", "[assembly: DoNotParallelize] [TestClass] public class"),
                ("[Fact]", "[TestMethod]"),
                ("[Theory, InlineData", "[TestMethod, DataRow"));

        return project.WithProject($"McmcAssert {Consumer.Xunit2}", Strict + SeveralFrameworks + Others).WithSource(Source)
            .Gate("-p:TargetFramework=net10.0", "-p:Configuration=Release");
    }
}

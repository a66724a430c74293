namespace McmcAssert.Tests.Integration;

[Collection(nameof(Workspace))]
public class FrameworkTests(Workspace workspace)
{
    // The shipped source must need no implicit usings, and its documentation comments must resolve.
    private const string Strict = """
        <PropertyGroup>
          <ImplicitUsings>disable</ImplicitUsings>
          <GenerateDocumentationFile>true</GenerateDocumentationFile>
          <NoWarn>CS1591</NoWarn>
        </PropertyGroup>
        """;

    [Fact]
    public void Assertions_OnXunit2() => PassesOneAndFailsOne(Project("Xunit2", $"McmcAssert {Consumer.Xunit2}"));

    [Fact]
    public void Assertions_OnXunit3() => PassesOneAndFailsOne(Xunit3());

    [Fact]
    public void Assertions_OnNUnit() => PassesOneAndFailsOne(Project(
        "OnNUnit",
        "McmcAssert NUnit/4.6.1 NUnit3TestAdapter/6.3.1 Microsoft.NET.Test.Sdk/18.0.1",
        edits: [("using Xunit", "using NUnit.Framework"), ("[Fact]", "[Test]")]));

    [Fact]
    public void Assertions_OnMSTest_ThroughReferenceModelsAlone() => PassesOneAndFailsOne(Project(
        "OnMSTest",
        "McmcAssert.ReferenceModels MSTest/4.5.3",
        edits:
        [
            ("using Xunit", "using Microsoft.VisualStudio.TestTools.UnitTesting"),
            ("public class", "[assembly: DoNotParallelize] [TestClass] public class"),
            ("[Fact]", "[TestMethod]"),
        ]));

    [Fact]
    public void Gate_OnTestsThatRunThemselves_AddsUpSeveralProjects()
    {
        var other = Xunit3();
        var project = Project("Xunit2", $"McmcAssert {Consumer.Xunit2}");
        File.WriteAllText(project.PathOf("Directory.Build.targets"), """
            <Project><ItemGroup><McmcGateProject Include="../Xunit3/Xunit3.csproj" /></ItemGroup></Project>
            """);

        project.Gate().Failed()
            .Says($"{project.PathOf("FirstTests.cs")}({project.LineOf("FirstTests.cs", "0.9")}): error MCMC100")
            .Says($"{other.PathOf("FirstTests.cs")}({other.LineOf("FirstTests.cs", "0.9")}): error MCMC100")
            .Says("2 passed, 2 failed, 0 inconclusive. The alphas add up to 4e-6.");
    }

    private static void PassesOneAndFailsOne(Consumer project) => project.Test().Failed()
        .Says("Failed:     1, Passed:     1")
        .Says("McmcEstimateWithin failed")
        .Says("u => u > 0.5")
        .Says($"FirstTests.cs:line {project.LineOf("FirstTests.cs", "0.9")}");

    private Consumer Xunit3() => Project(
        "Xunit3",
        "McmcAssert xunit.v3/3.2.2 xunit.runner.visualstudio/3.1.5 Microsoft.NET.Test.Sdk/18.0.1",
        "<PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>");

    private Consumer Project(string name, string packages, string extra = "", (string, string)[] edits = null) =>
        workspace.Shared(name, project => project.WithProject(packages, Strict + extra).WithSource("FirstTests.cs", edits ?? []).Restored());
}

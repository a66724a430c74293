namespace McmcAssert.Tests.Integration;

/// <summary>xunit v3 4.x under Microsoft.Testing.Platform, with its ordinary packages and those for native AOT.</summary>
[Collection(nameof(Workspace))]
public class TestingPlatformTests(Workspace workspace)
{
    private const string Source = "FirstTests.cs";

    [Fact]
    public void Gate_TakesTheArgumentsOfDotnetTest_AndThoseOfTheProject()
    {
        var aot = new Consumer(workspace, "Aot").WithProject("McmcAssert xunit.v3.aot.mtp-v2/4.0.3", Consumer.Program).WithSource(Source);
        var demanding = new Consumer(workspace, "Demanding").WithSource(Source).WithProject("McmcAssert xunit.v3/4.0.3", Consumer.Program + """
            <PropertyGroup><TestingPlatformCommandLineArguments>--minimum-expected-tests 2</TestingPlatformCommandLineArguments></PropertyGroup>
            <ItemGroup><McmcGateProject Include="../Aot/Aot.csproj" /></ItemGroup>
            """);
        ChoosePlatform(demanding);
        ChoosePlatform(aot);

        // The filter leaves one test in each project, which is too few for one of them.
        demanding.Gate("-p:McmcGateArguments=--filter-class FirstTests --filter-not-method *Uniform*").Failed()
            .Says("2 passed, 0 failed")
            .Says("error MCMC104: The tests of Demanding failed");

        // A filter may leave a project without any test, as under VSTest.
        demanding.WithSource(Source, ("class FirstTests", "class OtherTests"), ("InlineData(0.75)", "InlineData(0.5)"))
            .Gate("-p:McmcGateArguments=--filter-class OtherTests").Succeeded().Says("2 passed, 0 failed");

        // Options of xunit's own runner still work, and a row of a theory is named there too.
        aot.Gate("-p:McmcGateArguments=-method *Uniform*").Failed()
            .Says("0 passed, 1 failed")
            .Says("error MCMC100: FirstTests.Uniform_IsAboveAHalf(share: 0.75):");
    }

    private static void ChoosePlatform(Consumer project) => File.WriteAllText(project.PathOf("global.json"), """
        { "sdk": { "version": "10.0.100", "rollForward": "latestFeature" }, "test": { "runner": "Microsoft.Testing.Platform" } }
        """);
}

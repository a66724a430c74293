using McmcAssert.Configuration;

namespace McmcAssert.Tests.Configuration;

public class SettingsTests
{
    [Fact]
    public void Read_WithNothingSet()
    {
        var settings = Read([]);

        Assert.Equal(
            (null, null, false, false, null),
            (settings.Seed, settings.MaxSteps, settings.RequireGuarantee, settings.AcceptBaselines, settings.ResultsDirectory));
    }

    [Fact]
    public void Read_PrefersTheEnvironment_UnlessItIsBlank()
    {
        var settings = Read(new()
        {
            ["McmcSeed"] = "1",
            ["MCMC_SEED"] = " -2 ",
            ["McmcMaxSteps"] = "30",
            ["MCMC_MAX_STEPS"] = " ",
            ["McmcRequireGuarantee"] = "true",
            ["MCMC_REQUIRE_GUARANTEE"] = "0",
            ["McmcAcceptBaselines"] = "false",
            ["MCMC_ACCEPT_BASELINES"] = "True",
        });

        Assert.Equal((-2, 30, false, true), (settings.Seed.Value, settings.MaxSteps.Value, settings.RequireGuarantee, settings.AcceptBaselines));
    }

    [Fact]
    public void Read_ResolvesTheResultsDirectoryAgainstTheProject()
    {
        var settings = Read(new() { ["ProjectDirectory"] = Path.GetFullPath("/a/b"), ["MCMC_RESULTS_DIRECTORY"] = "../out" });

        Assert.Equal(Path.GetFullPath("/a/out"), settings.ResultsDirectory);
    }

    [Theory]
    [InlineData("30", 30)]
    [InlineData(".5", 0.5)]
    [InlineData("00:01:30", 90)]
    [InlineData("1.12:00:00.25", 129_600.25)]
    public void Read_TakesATimeLimitInSecondsOrOnTheClock(string text, double seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), Read(new() { ["McmcTimeLimit"] = text }).TimeLimit);

    [Fact]
    public void Read_LeavesStoppingEarlyToEachCheck_UnlessItIsSet() =>
        Assert.Equal((null, false), (Read([]).StopEarly, Read(new() { ["MCMC_STOP_EARLY"] = "0" }).StopEarly));

    [Theory]
    [InlineData("MCMC_TIME_LIMIT", "0", "McmcTimeLimit")]
    [InlineData("MCMC_TIME_LIMIT", "1:30", "McmcTimeLimit")]
    [InlineData("MCMC_TIME_LIMIT", "NaN", "McmcTimeLimit")]
    [InlineData("MCMC_STOP_EARLY", "soon", "McmcStopEarly")]
    [InlineData("MCMC_SEED", "1.5", "McmcSeed")]
    [InlineData("McmcSeed", "9223372036854775808", "McmcSeed")]
    [InlineData("MCMC_MAX_STEPS", "0", "McmcMaxSteps")]
    [InlineData("MCMC_MAX_STEPS", "1,000", "McmcMaxSteps")]
    [InlineData("MCMC_REQUIRE_GUARANTEE", "on", "McmcRequireGuarantee")]
    [InlineData("MCMC_ACCEPT_BASELINES", "no", "McmcAcceptBaselines")]
    public void Read_NamesABadValue(string name, string value, string property)
    {
        var message = Assert.Throws<InvalidOperationException>(() => Read(new() { [name] = value })).Message;

        Assert.StartsWith(property, message);
        Assert.Contains(name, message);
        Assert.Contains($"'{value}'", message);
    }

    private static Settings Read(Dictionary<string, string> values) => Settings.Read(values.GetValueOrDefault, values.GetValueOrDefault);
}

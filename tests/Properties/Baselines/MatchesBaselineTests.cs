using System.Globalization;
using System.Text.Json;

namespace McmcAssert.Tests.Baselines;

public sealed class MatchesBaselineTests : IDisposable
{
    private static readonly Statistic<double>[] Moments = [new("mean", x => x), new("P(x > 1)", x => x > 1)];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Stored => Path.Combine(folder.FullName, "normal.mcmc.json");

    private string Received => Path.Combine(folder.FullName, "normal.mcmc.received.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Missing_FailsAndLeavesAReceivedFile_WhichIsAValidBaseline()
    {
        Check(Samplers.Normal()).Is(Outcome.Failed, "there was no baseline", Received);
        Assert.False(File.Exists(Stored));

        File.Copy(Received, Stored);
        Check(Samplers.Normal(), seed: 2).Is(Outcome.Passed);
        Assert.Equal([Stored], Directory.GetFiles(folder.FullName));
    }

    [Fact]
    public void HarmlessChange_PassesAndLeavesTheFileAlone_EvenWhenAccepting()
    {
        var before = Accept();
        Check(Samplers.Normal(step: 2.2), seed: 2, accept: true).Is(Outcome.Passed, "agrees", "Asymptotic");
        Assert.Equal(before, File.ReadAllText(Stored));
    }

    [Fact]
    public void ShiftedMean_Fails()
    {
        var before = Accept();
        Check(Samplers.Normal(mean: 0.2), seed: 2).Is(Outcome.Failed, "mean has shifted");
        Assert.Equal(before, File.ReadAllText(Stored));
        Assert.True(File.Exists(Received));
    }

    /// <summary>A folder takes the file's place, since permissions would not stop a test that runs as root.</summary>
    [Fact]
    public void ShiftedMean_WhereNothingCanBeWritten_KeepsItsVerdict()
    {
        Accept();
        Directory.CreateDirectory(Received);
        Check(Samplers.Normal(mean: 0.2), seed: 2).Is(Outcome.Failed, "mean has shifted", "could not be saved");
    }

    [Fact]
    public void Accepting_WhereNothingCanBeWritten_DoesNotPass()
    {
        File.WriteAllText(Received, "");
        var baseline = new BaselineOptions { Path = Path.Combine(Received, "below-a-file.json"), Accept = true };
        Mcmc.MatchesBaseline(Samplers.Normal(), Moments, 0.5, 0.01, baseline: baseline)
            .Is(Outcome.Failed, "could not be accepted", "could not be written");
    }

    [Fact]
    public void SlowerSampler_FailsForEfficiency_UnlessAllowed()
    {
        Accept();
        Check(Samplers.Normal(step: 0.5), seed: 2).Is(Outcome.Failed, "lost efficiency");
        Mcmc.MatchesBaseline(Samplers.Normal(step: 0.5), Moments, 0.1, 1e-3, baseline: new() { Path = Stored, MaxSlowdown = 20 }).Is(Outcome.Passed);
    }

    [Fact]
    public void Thinning_CannotHideALossOfEfficiency()
    {
        Accept();
        Check(Samplers.Normal(step: 0.5).Thinned(5), seed: 2).Is(Outcome.Failed, "lost efficiency");
    }

    [Fact]
    public void RareEvent_GetsALongerRunForItsEfficiency()
    {
        CheckRareEvent(new() { Seed = 1 }).Is(Outcome.Passed, "Efficiency was too noisy in the main run");
        var efficiency = McmcAssert.Baselines.BaselineFormat.Read(File.ReadAllText(Stored))[0].Efficiency!.Value;

        // σ² = p(1 − p)(2 − γ)/γ. Four standard errors are passed about once in 16,000 times.
        Assert.InRange(efficiency.RelativeError, 0, 0.1);
        Assert.Equal(1, efficiency.Deviation * efficiency.Deviation / (0.001 * 0.999 * 3), 4 * efficiency.RelativeError);
    }

    [Fact]
    public void RareEvent_LongerRunStaysWithinMaxSteps()
    {
        var verdict = CheckRareEvent(new() { Seed = 1, MaxSteps = 200_000 });
        Assert.InRange(verdict.Steps, verdict.Plan!.TotalSteps + 1, 200_000);
    }

    [Fact]
    public void StatisticsAddedOrRemoved_Fail()
    {
        Accept();
        Mcmc.MatchesBaseline(Samplers.Normal(), [Moments[0], new("square", x => x * x)], 0.1, 1e-3, baseline: new() { Path = Stored })
            .Is(Outcome.Failed, "is not in the baseline", "no longer checked");
    }

    [Fact]
    public void TighterThanTheBaselinesOwnError_Fails()
    {
        Accept();
        Mcmc.MatchesBaseline(Samplers.Normal(), Moments, 0.08, 1e-3, baseline: new() { Path = Stored }).Is(Outcome.Failed, "looser tol or alpha");
    }

    [Fact]
    public void File_HoldsTheTruthWithinItsBounds_InAnyCulture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        var model = McmcAssert.ReferenceModels.ClosedForm.Autoregressive(0.5);
        Mcmc.MatchesBaseline(model.DeclaredChain, [model.DeclaredStatistic], 0.05, 1e-6, baseline: new() { Path = Stored, Accept = true })
            .Is(Outcome.Passed, "accepted");

        using var json = JsonDocument.Parse(File.ReadAllText(Stored));
        var entry = json.RootElement.GetProperty("statistics").GetProperty("x");
        Assert.Equal(model.Mean, entry.GetProperty("estimate").GetDouble(), entry.GetProperty("errorBound").GetDouble());
        Assert.Equal(
            1, entry.GetProperty("asymptoticVariance").GetDouble() / model.AsymptoticVariance,
            5 * entry.GetProperty("asymptoticVarianceRelativeError").GetDouble());
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    public void ExtremeScale_RoundTrips(double offset, double scale)
    {
        Statistic<double>[] statistics = [new("\"x\" <b>\n", x => offset + scale * x)];
        Run(Samplers.Normal(), 1, accept: true).Is(Outcome.Passed);
        Run(Samplers.Normal(), 2, accept: false).Is(Outcome.Passed);
        Run(Samplers.Normal(mean: 0.4), 3, accept: false).Is(Outcome.Failed, "shifted");

        Verdict Run(Chain<double> chain, int seed, bool accept) =>
            Mcmc.MatchesBaseline(chain, statistics, 0.2 * scale, 1e-3, new() { Seed = seed }, new() { Path = Stored, Accept = accept });
    }

    [Theory]
    [InlineData("", "is corrupt")]
    [InlineData("[]", "is corrupt")]
    [InlineData("{\"format\": \"McmcAssert baseline\", \"formatVersion\": 1, \"statistics\": {\"mean\": {\"estim", "is corrupt")]
    [InlineData("{\"format\": \"McmcAssert baseline\", \"formatVersion\": 1, \"statistics\": {\"mean\": 3}}", "is missing")]
    [InlineData("<<<<<<< HEAD\n{}", "merge conflict")]
    [InlineData("{\"formatVersion\": 3}", "has format version 3")]
    public void CorruptOrNewer_ThrowsAndIsNeverOverwritten(string content, string words)
    {
        File.WriteAllText(Stored, content);
        Assert.Contains(words, Assert.Throws<InvalidDataException>(() => Check(Samplers.Normal(), accept: true)).Message);
        Assert.Equal(content, File.ReadAllText(Stored));
    }

    [Fact]
    public void StuckSampler_IsNeverAccepted()
    {
        Check(Chain.Create(_ => 0.0, (x, _) => x), accept: true).Is(Outcome.Inconclusive, "never moved");
        Assert.Empty(folder.GetFiles());
    }

    // The fixture is what users of format version 1 have committed. It must never be edited.
    [Fact]
    public void FormatVersion1_OpensWhole()
    {
        File.Copy("Baselines/Fixtures/version-1.json", Stored);
        Check(Samplers.Normal()).Is(Outcome.Passed);

        var entries = McmcAssert.Baselines.BaselineFormat.Read(File.ReadAllText(Stored));
        Assert.Equal(new("mean", 0.0012, 0.05, 0.000225, Assurance.Estimated, new(2, 0.06)), entries[1]);
        Assert.Equal(new("P(x > 1)", 0.1587, 0.05, 0.000225, Assurance.Guaranteed, new(0.75, 0.05)), entries[0]);
    }

    [Fact]
    public void DefaultPlace_IsBesideTheTest_AndANameStaysOneFile()
    {
        var source = Path.Combine(folder.FullName, "SamplerTests.cs");
        File.WriteAllText(source, "");
        Mcmc.MatchesBaseline(
            Samplers.Normal(), Moments, 0.5, 0.01, baseline: new() { Name = "../a/b", Accept = true },
            member: "Mixes", file: source).Is(Outcome.Passed);
        Assert.Equal("SamplerTests.Mixes...%2Fa%2Fb.mcmc.json", Assert.Single(folder.GetFiles("*.json")).Name);
    }

    private string Accept()
    {
        Check(Samplers.Normal(), accept: true).Is(Outcome.Passed, "accepted");
        return File.ReadAllText(Stored);
    }

    private Verdict CheckRareEvent(McmcOptions options)
    {
        var rare = McmcAssert.ReferenceModels.ClosedForm.TwoState(0.5, 0.001);
        return Mcmc.MatchesBaseline(rare.DeclaredChain, [rare.DeclaredStatistic], 0.0126, 0.01, options, new() { Path = Stored, Accept = true });
    }

    private Verdict Check(Chain<double> chain, int seed = 1, bool accept = false) =>
        Mcmc.MatchesBaseline(chain, Moments, 0.1, 1e-3, new() { Seed = seed }, new() { Path = Stored, Accept = accept });
}

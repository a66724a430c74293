using McmcAssert.Baselines;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Baselines;

/// <summary>What a baseline says of a change, and when it may be replaced.</summary>
public sealed class BaselineChangeTests : IDisposable
{
    private const string Unit = "gradient calls";

    private static readonly Statistic<double>[] Mean = [new("x", x => x)];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Stored => Path.Combine(folder.FullName, "stored.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void AntitheticChain_KeepsItsEfficiencyAtALooserTolerance()
    {
        var chain = ClosedForm.Autoregressive(-0.98).Chain;
        Check(chain, accept: true, tol: 0.02).Is(Outcome.Passed);
        Assert.All(Enumerable.Range(1, 20), seed => Check(chain, seed, tol: 0.2).Is(Outcome.Passed));
    }

    [Fact]
    public void InconclusiveRun_NeverReplacesTheBaseline()
    {
        File.WriteAllText(Stored, File.ReadAllText("Baselines/Fixtures/version-2.json").Replace("0.06", "0.9"));
        var before = File.ReadAllText(Stored);

        Check(Samplers.Normal().WithCost(Unit, _ => 40), accept: true).Is(Outcome.Inconclusive, "may be noise", "The baseline was kept");
        Assert.Equal(before, File.ReadAllText(Stored));
    }

    [Fact]
    public void RowsOfATheory_NeedNames_UnlessTheirSamplerIsTheSame()
    {
        var source = Path.Combine(folder.FullName, "SamplerTests.cs");
        File.WriteAllText(source, "");

        Row(step: 2.4).Is(Outcome.Passed, "accepted");
        Row(step: 2.4).Is(Outcome.Passed, "agrees");
        Assert.Contains("BaselineOptions.Name", Assert.Throws<InvalidOperationException>(() => Row(step: 2)).Message);
        Assert.Equal("narrow", Row(step: 2, "narrow").Is(Outcome.Passed, "accepted").Label);

        Verdict Row(double step, string name = null) =>
            Mcmc.MatchesBaseline(Samplers.Normal(step: step), Mean, 0.5, 0.01, baseline: new() { Name = name, Accept = true }, file: source);
    }

    [Fact]
    public void Shift_LeadsBeforeALossOfEfficiency()
    {
        Statistic<double>[] moments = [new("x", x => x), new("x²", x => x * x)];
        Mcmc.MatchesBaseline(Samplers.Normal(), moments, 0.1, 1e-3, baseline: new() { Path = Stored, Accept = true }).Is(Outcome.Passed);
        var verdict = Mcmc.MatchesBaseline(Samplers.Normal(sd: Math.Sqrt(1.67), step: 1), moments, 0.1, 1e-3, baseline: new() { Path = Stored });

        Assert.StartsWith("x² has shifted", verdict.Is(Outcome.Failed, "Look for a bug", "x: ", "has lost efficiency").Reason);
    }

    [Fact]
    public void DearerSteps_FailOnlyInTheChainsOwnUnit()
    {
        Check(Samplers.Normal().WithCost(Unit, _ => 10), accept: true).Is(Outcome.Passed);

        Check(Counted(10), seed: 1).Is(Outcome.Passed, Unit);
        Check(Counted(80), seed: 1).Is(Outcome.Failed, "has lost efficiency", $"times the baseline's {Unit}");
        Check(Samplers.Normal(), seed: 1).Is(Outcome.Failed, "which this chain does not report");
        Check(Counted(0), seed: 1).Is(Outcome.Inconclusive, $"reported 0 {Unit}");

        static Chain<double> Counted(int gradients)
        {
            var (normal, calls) = ((KernelRecipe<double>)Samplers.Normal().Recipe, 0L);
            return Chain.Create(rng => rng.NextGaussian(), (x, rng) =>
            {
                Interlocked.Add(ref calls, gradients);
                return normal.Step(x, rng);
            }).WithCost(Unit, () => calls);
        }
    }

    [Fact]
    public void BaselineWithoutACost_StaysVersion1_AndGainsTheCostWhenAccepting()
    {
        Check(Samplers.Normal(), accept: true).Is(Outcome.Passed);
        var costed = Samplers.Normal().WithCost(Unit, _ => 10);

        Check(costed, seed: 1).Is(Outcome.Passed, "efficiency was compared in steps");
        Assert.Contains("\"formatVersion\": 1", File.ReadAllText(Stored));
        Check(costed, seed: 1, accept: true).Is(Outcome.Passed, "accepted");
        Assert.Equal(new(Unit, 10), BaselineFormat.Read(File.ReadAllText(Stored))[0].Cost);
    }

    [Fact]
    public void Version2Fixture_OpensWhole_AndIsWrittenBackTheSame()
    {
        var text = File.ReadAllText("Baselines/Fixtures/version-2.json");
        var entries = BaselineFormat.Read(text);

        Assert.Equal([new("x", 0.0012, 0.05, 0.00045, Assurance.Estimated, new(2, 0.06)) { Cost = new(Unit, 10) }], entries);
        Assert.Equal(text, System.Text.Encoding.UTF8.GetString(BaselineFormat.Write(entries)));
    }

    [Fact]
    public void StopEarly_PassesSooner_ButStoresOnlyAFullRun()
    {
        Check(Samplers.Normal(), accept: true, tol: 0.05, stopEarly: true).Is(Outcome.Passed, "StopEarly did not apply");
        var early = Check(Samplers.Normal(), seed: 1, tol: 0.05, stopEarly: true).Is(Outcome.Passed, "stopped early");
        Assert.InRange(early.Steps, 0, Check(Samplers.Normal(), seed: 1, tol: 0.05).Steps - 1);

        Check(Samplers.Normal(mean: 0.1), seed: 1, tol: 0.05, stopEarly: true).Is(Outcome.Failed, "has shifted");
        var slower = Check(Samplers.Normal(step: 0.5), seed: 1, accept: true, tol: 0.05, stopEarly: true).Is(Outcome.Passed, "accepted", "lost efficiency");
        Assert.DoesNotContain("sequential", slower.Plan!.Bound);
    }

    private Verdict Check(Chain<double> chain, int seed = 0, bool accept = false, double tol = 0.1, bool stopEarly = false) =>
        Mcmc.MatchesBaseline(chain, Mean, tol, 1e-3, new() { Seed = seed, StopEarly = stopEarly }, new() { Path = Stored, Accept = accept });
}

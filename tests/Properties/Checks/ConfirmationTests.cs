using McmcAssert.Calibration;

namespace McmcAssert.Tests.Checks;

public class ConfirmationTests
{
    [Fact]
    public void SlowSwitch_ThatFoolsThePilot_DoesNotFail()
    {
        var verdicts = Enumerable.Range(0, 60)
            .Select(seed => Mcmc.EstimateWithin(
                0, Traps.SlowSwitch(2e-4), x => x, 0.1, 1e-6, new() { Seed = seed, MaxSteps = 300_000 }))
            .ToList();

        Assert.DoesNotContain(verdicts, verdict => verdict.Outcome == Outcome.Failed);
        Assert.Contains(
            verdicts, verdict => verdict.ToString().Contains("A run failed, but the chains that were to confirm it"));
    }

    [Fact]
    public void SwitchTooSlowToSee_FailsAndSaysHowLongTheChainsWere()
    {
        var verdict = Mcmc.EstimateWithin(0, Traps.SlowSwitch(2e-7), x => x, 0.1, 1e-6).Is(Outcome.Failed);

        var length = 16 * (verdict.Plan.BurnIn + verdict.Plan.StepsPerChain);
        Assert.Contains($"fresh chains of {Text.Count(length)} draws", verdict.ToString());
    }

    [Theory]
    [InlineData(1.1, false)]
    [InlineData(1.1, true)]
    [InlineData(5, true)]
    public void Failure_TakesAtMostSixTimesItsPlan(double expected, bool stopEarly)
    {
        var options = new McmcOptions { StopEarly = stopEarly, MaxDegreeOfParallelism = 1 };
        var verdict = Mcmc.EstimateWithin(
            expected, Samplers.Normal(), x => x * x, 0.05, 1e-6, options).Is(Outcome.Failed);

        Assert.Contains("The error persisted", verdict.ToString());
        Assert.InRange(verdict.Steps, 0, 6 * verdict.Plan.TotalSteps);
    }

    [Fact]
    public void Pass_PaysNothingForConfirmation()
    {
        var verdict = Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.05, 1e-6).Is(Outcome.Passed);
        Assert.Equal(verdict.Plan.TotalSteps, verdict.Steps);
    }

    [Fact]
    public void GuaranteedFailure_IsNotConfirmed()
    {
        var verdict = Mcmc.EstimateWithin(
            0.3, Samplers.DeclaredTwoState(0.5, 0.5), x => x == 1, 0.05, 1e-6).Is(Outcome.Failed);
        Assert.DoesNotContain("persisted", verdict.ToString());
    }

    [Fact]
    public void NoRoomToConfirm_IsSaidInTheFirstLine()
    {
        var plan = Mcmc.PlanEstimateWithin(2, Samplers.Normal(), x => x * x, 0.1, 1e-6, new() { Seed = 1 });
        var verdict = Mcmc.EstimateWithin(
            2, Samplers.Normal(), x => x * x, 0.1, 1e-6, new() { Seed = 1, MaxSteps = plan.TotalSteps + 100 });
        Assert.Contains("MaxSteps cut the confirmation in longer chains short", verdict.Is(Outcome.Failed).Reason);
    }

    [Fact]
    public void TimeLimitDuringConfirmation_IsSaidInTheFirstLine()
    {
        using var released = new ManualResetEventSlim();
        var stallsWhenLong = Chain.FromSampler(rng => (Rng: rng, Steps: new int[1]), sampler =>
            ++sampler.Steps[0] < 3000 || released.Wait(Timeout.Infinite)
                ? sampler.Rng.NextGaussian()
                : 0).WithWalkers(1);

        var verdict = Mcmc.EstimateWithin(
            1, stallsWhenLong, x => x, 0.2, 1e-6, new() { TimeLimit = TimeSpan.FromSeconds(5) });
        released.Set();

        Assert.Contains("TimeLimit cut the confirmation in longer chains short", verdict.Is(Outcome.Failed).Reason);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RecordedRareEvent_NeverFailsOnAFewBriefVisits(bool asColumn)
    {
        var verdicts = Enumerable.Range(0, 150).Select(seed =>
        {
            var rare = Traps.SlowRecording(seed).Select("rare", z => z > Traps.RareLevel);
            var column = new RecordedDraws("rare", rare.Chains.Select(chain => chain.ToArray()));
            return Mcmc.EstimateWithin(0.01, asColumn ? column : rare, 0.0033, 1e-6);
        }).ToList();

        Assert.DoesNotContain(verdicts, verdict => verdict.Outcome == Outcome.Failed);
        Assert.Contains(verdicts, verdict => verdict.Reason.Contains("visits to its high values"));
    }

    [Theory]
    [InlineData(0.002, 0.5)]
    [InlineData(0.02, 0.04)]
    public void RecordedRareEvent_StillFailsIfItIsFarOffOrWasOftenSeen(double chance, double expected)
    {
        var rng = new Rng(1);
        var chains = Enumerable.Range(0, 4).Select(
            _ => Enumerable.Range(0, 2000).Select(_ => rng.NextDouble() < chance ? 1.0 : 0).ToArray());
        Mcmc.EstimateWithin(expected, new RecordedDraws("rare", chains), 0.005, 1e-6).Is(Outcome.Failed);
    }
}

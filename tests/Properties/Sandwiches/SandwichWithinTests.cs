using McmcAssert.Bounds;
using static McmcAssert.Tests.Sandwiches.SandwichModels;

namespace McmcAssert.Tests.Sandwiches;

public class SandwichWithinTests
{
    [Fact]
    public void CorrectWalk_PassesWithAGuarantee()
    {
        // 0.331868 is the mean of the stationary law, which is proportional to 4⁻ⁱ on 0 to 5.
        var verdict = Mcmc.SandwichWithin(0.331868, Walk(up: 0.2), Position, 0.01, 1e-6, new() { RequireGuarantee = true })
            .Is(Outcome.Passed, "Guaranteed");

        Assert.InRange(0.331868, verdict.Findings[0].Lower!.Value, verdict.Findings[0].Upper!.Value);
        Assert.InRange(verdict.Findings[0].Upper!.Value - verdict.Findings[0].Lower!.Value, 0, 0.02);
        Assert.InRange(verdict.Plan!.TotalSteps - verdict.Steps, 0, verdict.Plan.Chains);
    }

    [Fact]
    public void SlightlyTiltedWalk_Fails() =>
        Mcmc.SandwichWithin(2.5, Walk(up: 0.51), Position, 0.05, 1e-6).Is(Outcome.Failed, "above the expected value", "position");

    // 7.0323572 is the mean interaction at β = 0.5, summed over all 512 states apart from this library.
    [Theory]
    [InlineData(0.5, 7.0323572, Outcome.Passed)]
    [InlineData(-0.5, -7.0323572, Outcome.Passed)]
    [InlineData(0.45, 7.0323572, Outcome.Failed)]
    public void Ising_IsJudgedAgainstEnumeration(double beta, double exact, Outcome outcome) =>
        Mcmc.SandwichWithin(exact, Ising(3, beta), Agreement(3), 0.25, 1e-6).Is(outcome);

    [Theory]
    [InlineData(0.5, 2.5, 0.3)]
    [InlineData(0.2, 0.331868, 0.1)]
    public void ErrorRates_AreAtMostAlpha(double up, double mean, double tol)
    {
        const int Runs = 300;
        var findings = Enumerable.Range(0, Runs)
            .Select(
                seed => Mcmc.SandwichWithin(Walk(up), Position, tol, 0.2, new() { Seed = seed, MaxDegreeOfParallelism = 1 })
                    .Is(Outcome.Passed).Findings[0]).ToArray();

        VerdictAssert.AtMostRate(findings.Count(finding => finding.Lower > mean || finding.Upper < mean), Runs, 0.2);
        Assert.All(findings, finding => Assert.True(finding.Upper - finding.Lower < 2 * tol));
    }

    [Fact]
    public void RareHighState_ThatThePilotMisses_IsStillCovered()
    {
        var rare = Sandwich.Monotone(() => 0, () => 1, (_, rng) => rng.NextDouble() < 0.002 ? 1 : 0);
        var misses = Enumerable.Range(0, 80).Count(
            seed => Mcmc.SandwichWithin(0.002, rare, Position, 0.001, 0.05, new() { Seed = seed, MaxDegreeOfParallelism = 1 }).Outcome != Outcome.Passed);

        VerdictAssert.AtMostRate(misses, 80, 0.05);
    }

    [Fact]
    public void CopiesThatRarelyMeetLate_LengthenTheBlocks()
    {
        // One run in 200 sticks at the level below the top, and takes 100 steps on average to come down.
        var sticky = Sandwich.Monotone(() => 0, () => 2, (x, rng) => rng.NextDouble() is var r && (x == 2 ? r < 0.005 : x == 1 && r < 0.99) ? 1 : 0);

        Mcmc.SandwichWithin(0, sticky, Position, 0.002, 0.01, new() { Seed = 1 }).Is(Outcome.Passed, "met later than in the pilot");
    }

    [Theory]
    [InlineData(0.5, 0.05)]
    [InlineData(0.02, 0.01)]
    public void BettingBound_NeverPassesTheMeanMoreOftenThanAlpha(double mean, double margin)
    {
        var rng = new Rng(7);
        var errors = Enumerable.Range(0, 2000).Count(_ =>
        {
            var bound = new BettingBound(1, 0.1);
            return Enumerable.Range(0, 500).Any(_ =>
            {
                bound.Add((1, rng.NextDouble() < mean ? 1 : 0, 0), (mean, mean * (1 - mean)), margin);
                return bound.Lower > mean;
            });
        });

        VerdictAssert.AtMostRate(errors, 2000, 0.1);
        Assert.True(errors > 0, "A bound that never errs in 2,000 runs at alpha 0.1 is far too wide.");
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    public void ShiftAndScale_ChangeNothing(double shift, double scale)
    {
        var plain = Mcmc.SandwichWithin(2.5, Walk(), Position, 0.2, 0.01);
        var moved = Mcmc.SandwichWithin(shift + 2.5 * scale, Walk(), scale * Position + shift, 0.2 * scale, 0.01).Is(Outcome.Passed);

        Assert.Equal(plain.Estimate, (moved.Estimate - shift) / scale, 1e-6);
    }

    [Fact]
    public void Result_IsTheSameOnAnyNumberOfThreads()
    {
        string On(int threads) =>
            Mcmc.SandwichWithin(2.5, Walk(), Position, 0.2, 0.01, new() { Seed = 1, MaxDegreeOfParallelism = threads }).ToString();

        Assert.Equal(On(1), On(5));
    }

    [Fact]
    public void BrokenDeclarations_FailWithTheirStep()
    {
        var shared = new List<int> { 5 };
        var flip = Sandwich.Monotone(() => 0, () => 1, (x, _) => 1 - x);
        var wrongSign = Sandwich.MonotoneSites(All(3, -1), All(3, 1), IsingUpdate(3, -0.5), Enumerable.Range(0, 9));
        var leaky = Sandwich.Monotone(() => 0, () => 5, (x, _) => x + 1);
        var reused = Sandwich.Monotone(() => [0], () => shared, (x, _) =>
        {
            x[0] = 0;
            return x;
        });

        Mcmc.SandwichWithin(flip, Position, 0.1, 0.01)
            .Is(Outcome.Failed, "at step 1 of block 1", "the ordering broke", "position is 1 at the lower state");
        Mcmc.SandwichWithin(wrongSign, Agreement(3), 0.1, 0.01).Is(Outcome.Failed, "at step 1 of block", "at site", "not monotone");
        Mcmc.SandwichWithin(leaky, Position, 0.1, 0.01).Is(Outcome.Failed, "at step 1", "not the extreme states");
        Mcmc.SandwichWithin(Walk(), MonotoneStatistic.Decreasing((int x) => x), 0.1, 0.01).Is(Outcome.Failed, "at step 0", "not decreasing");
        Mcmc.SandwichWithin(Walk(), MonotoneStatistic.Increasing((int x) => x % 5), 0.1, 0.01).Is(Outcome.Failed, "not increasing");
        Mcmc.SandwichWithin(reused, MonotoneStatistic.Increasing((List<int> x) => x[0]), 0.1, 0.01, new() { MaxDegreeOfParallelism = 1 })
            .Is(Outcome.Failed, "made anew");
    }

    [Fact]
    public void BadSamplers_DoNotPass()
    {
        var throwing = Sandwich.Monotone(() => 0, () => 5, int (_, _) => throw new DivideByZeroException());
        var split = Sandwich.Monotone(() => 0, () => 3, (x, rng) => x / 2 * 2 + rng.Next(2));

        Assert.IsType<DivideByZeroException>(Mcmc.SandwichWithin(throwing, Position, 0.1, 0.01).Is(Outcome.Failed, "at step 1").Exception);
        Mcmc.SandwichWithin(Walk(), MonotoneStatistic.Increasing((int x) => x == 2 ? double.NaN : x), 0.1, 0.01)
            .Is(Outcome.Failed, "NaN", "must be finite");
        Mcmc.SandwichWithin(2.5, Sandwich.Monotone(() => 0, () => 5, (x, _) => x), Position, 0.1, 0.01)
            .Is(Outcome.Inconclusive, "neither copy ever moved");
        Mcmc.SandwichWithin(1.5, split, Position, 0.1, 0.01, new() { MaxSteps = 1_000_000 }).Is(Outcome.Inconclusive, "still 2 apart");
    }

    [Fact]
    public void PlanPastMaxSteps_IsRefusedBeforeTheMainRun()
    {
        var verdict = Mcmc.SandwichWithin(2.5, Walk(), Position, 0.01, 1e-6, new() { MaxSteps = 5_000_000 })
            .Is(Outcome.Inconclusive, "the plan needs", "use a tol of");

        Assert.Equal(verdict.Plan!.PilotSteps, verdict.Steps);
        Mcmc.SandwichWithin(2.5, Walk(), Position, 1e-300, 1e-6).Is(Outcome.Inconclusive, "Raise MaxSteps");
        Assert.Throws<ArgumentOutOfRangeException>("tol", () => Mcmc.SandwichWithin(2.5, Walk(), Position, double.NaN, 0.01));
        Assert.Throws<ArgumentOutOfRangeException>("expected", () => Mcmc.SandwichWithin(double.NaN, Walk(), Position, 0.1, 0.01));
    }
}

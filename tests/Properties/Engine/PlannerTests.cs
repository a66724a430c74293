using McmcAssert.Execution;
using McmcAssert.Planning;
using McmcAssert.Verdicts;

namespace McmcAssert.Tests.Engine;

public class PlannerTests
{
    private const double Tol = 0.05;

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 40)]
    [InlineData(false, 3)]
    public void Ledger_GivesOutNoMoreThanAlpha(bool hasPilot, int count)
    {
        var (ledger, claims) = (new AlphaLedger(0.01, hasPilot), Enumerable.Repeat(MeanClaim.Around(0, 0, Tol), count).ToList());
        var runs = Enumerable.Range(0, hasPilot ? 1 + AlphaLedger.MaxFurtherRuns : 1).SelectMany(run => ledger.Allot(claims, run)).ToList();
        var (burnIn, tail) = AlphaLedger.Split(AlphaLedger.AtTheCap(runs[0]).Alpha, hasBurnIn: true);

        Assert.Equal(0.01, runs.Sum(claim => claim.Alpha) + ledger.AllSafeguards, 1e-15);
        Assert.Equal(runs[0].Alpha, AlphaLedger.OfFailingEarly(runs[0]) + burnIn + tail, 1e-15);
        Assert.InRange(AlphaLedger.OfPassingEarly(ledger.Allot(claims)) + burnIn + tail, 0, 0.01 - ledger.AllSafeguards);
    }

    [Theory]
    [InlineData(0.01, 512, 68_875)]
    [InlineData(1e-6, 256, 168_516)]
    [InlineData(1e-6, 512, 188_564)]
    public void Fixed_KeepsAlpha_NearTheLeastCost(double alpha, int burnIn, int leastSteps)
    {
        var schedule = new RunPlanner([Known(10.62, burnIn)], stopsEarly: false).Fixed([Claim(alpha)]).Schedules[0];

        // A twentieth of alpha is for the burn-in, and the plan may pay 5% more for longer chains.
        Assert.InRange(2 * Math.Pow(1 + Tol * Tol * schedule.Draws / 10.62, -schedule.Chains / 2.0), 0, 0.95 * alpha);
        Assert.InRange(schedule.Steps, leastSteps, 1.07 * leastSteps);
    }

    [Fact]
    public void Fixed_TwoSamplers_ShareTheVarianceOfTheDifference()
    {
        var design = new RunPlanner([Known(10, 100), Known(40, 100)], stopsEarly: false).Fixed([Claim(1e-6)]);
        var variance = 10.0 / design.Schedules[0].Draws + 40.0 / design.Schedules[1].Draws;
        var halves = new[] { 10, 40 }.Sum(each => new RunPlanner([Known(each, 100)], stopsEarly: false).Fixed([Claim(5e-7).Widened(0.5)]).Steps);

        Assert.InRange(2 * Math.Pow(1 + Tol * Tol / variance, -design.Chains / 2.0), 0, 1e-6);
        Assert.InRange(design.Steps, 0, halves / 2);
    }

    [Fact]
    public void Fixed_CostlyStarts_GiveFewerAndLongerChains()
    {
        var cheap = new RunPlanner([Known(10.62, 0)], stopsEarly: false).Fixed([Claim(1e-6)]);
        var costly = new RunPlanner([Known(10.62, 0) with { Costs = new(WarmUp: 20_000) }], stopsEarly: false).Fixed([Claim(1e-6)]);
        Assert.InRange(costly.Chains, 1, cheap.Chains / 4);
    }

    // The specification's own simulation: a variance bound of 10.62 for a true 6.4, and chains of 1,100 draws.
    [Theory]
    [InlineData(0, Outcome.Passed, 49)]
    [InlineData(2 * Tol, Outcome.Failed, 44)]
    [InlineData(100, Outcome.Failed, 11)]
    public void SequentialRule_StopsAfterItsCheckValues(double bias, Outcome outcome, int chains)
    {
        var schedule = new RunSchedule(Known(10.62, 512), 1000, 512, 1100, []);
        var design = new RunDesign("", [schedule]) { Robust = new(10.62 / 1100 / (Tol * Tol), Bias: 0), LikelyShare = 0.5 };
        Func<int, McmcAssert.Estimators.Moments> NextChain(Rng rng)
        {
            var average = McmcAssert.Estimators.Moments.Of(bias + Math.Sqrt(6.4 / 1100) * rng.NextGaussian());
            return _ => average;
        }

        var stops = Enumerable.Range(0, 2000).Select(seed =>
        {
            var (rule, rng) = (new SequentialRule(design, [Claim(1e-6)]), new Rng(seed));
            return Enumerable.Range(1, 1000)
                .Select(count => (Count: count, Outcomes: rule.Look([NextChain(rng)])))
                .First(look => look.Outcomes is not null);
        }).ToList();

        // Counts deviate by about 11, so their mean is good to 0.25. The check values are rounded to whole chains.
        Assert.All(stops, stop => Assert.Equal([outcome], stop.Outcomes));
        Assert.Equal(chains, stops.Average(stop => stop.Count), 0.5 + 4 * 0.25);
    }

    [Fact]
    public void ToleranceSearch_FindsTheLeastFactor_OrNone()
    {
        Assert.InRange(ToleranceSearch.Widening(factor => factor >= 37)!.Value, 37, 37.2);
        Assert.Null(ToleranceSearch.Widening(_ => false));
    }

    private static MeanClaim Claim(double alpha) => MeanClaim.Around(0, 0, Tol) with { Alpha = alpha };

    private static BoundInputs Known(double runVariance, long burnIn) => new(
        null, new(_ => burnIn, new("start", "", InputSource.Declared)),
        [new("x") { RunSpread = DeviationBound.Of(VarianceKind.OfAverages, "x", Math.Sqrt(runVariance), InputSource.Declared) }])
    {
        SettledLength = 1,
    };
}

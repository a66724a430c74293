using McmcAssert.Execution;
using McmcAssert.Planning;

namespace McmcAssert.Tests.Engine;

public class BoundedMeanTestTests
{
    private const double Alpha = 0.1;
    private const double Tol = 1;
    private const int Runs = 400;

    [Theory]
    [InlineData(0, Outcome.Failed)]
    [InlineData(2 * Tol, Outcome.Passed)]
    [InlineData(-2 * Tol, Outcome.Passed)]
    public void TwoValuesOnAnyRange_ErrAtMostAlpha(double bias, Outcome wrong)
    {
        var errors = Enumerable.Range(0, Runs).Count(seed => Decide(new Rng(seed), mean: -2 + bias) == wrong);

        VerdictAssert.AtMostRate(errors, Runs, Alpha);
    }

    private static Outcome Decide(Rng rng, double mean)
    {
        var levels = AlphaLedger.OfSequentialTests(Alpha, tests: 1, haveCap: true);
        var test = new BoundedMeanTest(expected: -2, range: (-5, 15), Tol, levels);
        while (test.EarlyOutcome == Outcome.Inconclusive && test.Count < test.Cap)
        {
            test.Add(rng.NextDouble() < (mean + 5) / 20 ? 15 : -5);
        }

        return test.EarlyOutcome == Outcome.Inconclusive ? test.OutcomeAtCap : test.EarlyOutcome;
    }
}

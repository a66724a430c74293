using McmcAssert.Checks;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Sampling;
using McmcAssert.Verdicts;

namespace McmcAssert.Tests.Docs;

/// <summary>The check that the architecture page shows to somebody who adds one.</summary>
public class NewCheckExample
{
    [Theory]
    [InlineData(0.6827, Outcome.Passed)]
    [InlineData(0.6, Outcome.Failed)]
    public void Example_JudgesAProbability(double expected, Outcome outcome) =>
        ProbabilityBetween(expected, Samplers.Normal(), new("x", x => x), -1, 1, 0.02, 1e-6, new() { Seed = 1 })
            .Is(outcome, "the expected probability");

    private static Verdict ProbabilityBetween<T>(
        double expected, Chain<T> chain, Statistic<T> f, double low, double high, double tol, double alpha,
        McmcOptions? options, string expression = "", string member = "", string file = "", int line = 0)
    {
        // begin-snippet: new-check
        var run = new CheckRun("ProbabilityBetween", alpha, options, new CallSite(expression, member, file, line));

        // Channels are numbered statistics first, and then events. So f is channel 0, and the event is channel 1.
        var between = new Event($"P({f.Name} is in range)", Statistic: 0, Above: low, UpTo: high);
        var source = DrawSource.Of(chain, f) with { Events = [between] };
        var claim = MeanClaim.Around(channel: 1, Require.Probability(expected), Require.Positive(tol));

        // A finding that is set before the run is shown even if the check ends early.
        var pending = new Finding(between.Name, Outcome.Inconclusive, double.NaN) { Expected = expected };
        run.Findings = [pending];
        return run.Judge(() =>
        {
            var measured = run.Measure(new LiveMeasurement(source), MeasurementRequest.For(alpha, claim));
            run.Findings = [measured.Means[0].Fill(pending)];

            // These words continue "McmcProbabilityBetween failed: ". The engine has its own for an undecided check.
            return measured.Conclude(() => MeanCheck.Describe(measured.Means[0], measured, "expected probability"));
        });
        // end-snippet
    }
}

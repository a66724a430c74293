using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace McmcAssert.Calibration;

/// <summary>The result of many seeds of one assertion on one sampler.</summary>
/// <param name="Wrong">Runs that did not end as they should, the inconclusive ones included.</param>
/// <param name="Example">The message of the first of them.</param>
internal sealed record Cell(
    string Assertion, string Sampler, Facts Facts, double Alpha, int Runs, int Wrong, int Inconclusive, double MedianSteps, string? Example)
{
    public static IReadOnlyList<double> Alphas { get; } = [0.05, 0.01];

    public double Share => (double)Wrong / Runs;

    /// <summary>A cell whose true rate is exactly alpha is flagged 1 time in 1,000.</summary>
    public bool ExceedsAlpha => Wrong > MostByChance(Alpha, Runs);

    /// <summary>The count of errors that a true rate of alpha exceeds at most 1 time in 1,000.</summary>
    public static int MostByChance(double alpha, int runs) => Enumerable.Range(0, runs + 1).First(wrong => 1 - Binomial.CDF(alpha, runs, wrong) < 1e-3);

    public static IEnumerable<Assertion> Assertions(string baselineFolder) =>
    [
        .. ChainAssertion.All, new MomentsAssertion(), new BaselineAssertion(baselineFolder), .. RecordedAssertion.All, new SandwichAssertion(),
        .. InvarianceAssertion.All, .. NoAnswerAssertion.All,
    ];

    /// <summary>Runs the seeds 0, 1, … in parallel; null where the assertion does not apply.</summary>
    public static Cell? Measure(Assertion assertion, Case sampler, Facts facts, double alpha, int seeds)
    {
        if (sampler.TrialOf(assertion, facts, alpha) is not { } trial)
        {
            return null;
        }

        var runs = new (bool IsRight, Verdict Verdict)[seeds];
        Parallel.For(0, seeds, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
            runs[seed] = trial(new() { Seed = seed, MaxDegreeOfParallelism = 1 }));
        var wrong = runs.Where(run => !run.IsRight).Select(run => run.Verdict).ToList();
        return new(
            assertion.Name,
            sampler.Name,
            facts,
            alpha,
            seeds,
            wrong.Count,
            wrong.Count(verdict => verdict.Outcome == Outcome.Inconclusive),
            runs.Select(run => (double)run.Verdict.Steps).Median(),
            wrong.FirstOrDefault()?.ToString());
    }
}

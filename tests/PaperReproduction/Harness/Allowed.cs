using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace McmcAssert.Tests.Papers;

/// <summary>
/// The range that a figure must lie in. Monte Carlo ranges are four standard errors wide on each side, or have the same
/// error rate: 6 in 100,000 for each row.
/// </summary>
internal sealed class Allowed(Func<double, (double Min, double Max)> around)
{
    private static readonly double OneSidedError = Normal.CDF(0, 1, -4);

    public static Allowed Within(double tolerance) => new(centre => (centre - tolerance, centre + tolerance));

    public static Allowed Relative(double share) => new(centre => (centre - share * Math.Abs(centre), centre + share * Math.Abs(centre)));

    public static Allowed Between(double min, double max) => new(_ => (min, max));

    /// <summary>Around a value from an independent simulation, which is neither printed nor exact.</summary>
    public static Allowed Near(double reference, double tolerance) => Between(reference - tolerance, reference + tolerance);

    public static Allowed StandardErrors(double standardError) => Within(4 * standardError);

    /// <summary>For the mean of these independent values, from their own spread.</summary>
    public static Allowed MeanOf(IReadOnlyCollection<double> values) => Within(Margin(values));

    public static double Margin(IReadOnlyCollection<double> values) =>
        -StudentT.InvCDF(0, 1, values.Count - 1, OneSidedError) * values.StandardDeviation() / Math.Sqrt(values.Count);

    /// <summary>For the share of successes in this many trials, around an exact probability.</summary>
    public static Allowed Share(int trials) => new(p => CentralRange(trials, k => Binomial.PMFLn(p, trials, k)));

    /// <summary>
    /// The same, around a share that was itself counted. The beta-binomial law gives ±4·√(p(1 − p)(1/trials + 1/referenceTrials))
    /// for large counts, and stays right for small ones.
    /// </summary>
    public static Allowed Share(int trials, int referenceTrials) => new(p =>
    {
        var (a, b) = (p * referenceTrials + 0.5, (1 - p) * referenceTrials + 0.5);
        return CentralRange(
            trials, k => SpecialFunctions.BinomialLn(trials, k) + SpecialFunctions.BetaLn(a + k, b + trials - k) - SpecialFunctions.BetaLn(a, b));
    });

    public (double Min, double Max) Around(double centre) => around(centre);

    public Allowed CentredOn(double reference) => new(_ => around(reference));

    private static (double, double) CentralRange(int trials, Func<int, double> logProbability)
    {
        int min = 0, max = 0;
        for (var cumulative = Math.Exp(logProbability(0)); cumulative < 1 - OneSidedError && max < trials; cumulative += Math.Exp(logProbability(++max)))
        {
            min += cumulative <= OneSidedError ? 1 : 0;
        }

        return ((double)min / trials, (double)max / trials);
    }
}

using System.Runtime.CompilerServices;
using McmcAssert.Checks;
using McmcAssert.Measuring;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks a whole fit, model code included, on data simulated from the prior and the data model. For a correct fit
    /// the true value of a statistic has a mean rank of ½ among the draws, however they are correlated. So have its
    /// distances from the median of a second fit and from the median of the prior. A correct fit fails, and one with a
    /// mean rank 2·<paramref name="tol"/> or more from ½ passes, with probability at most <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// Include a statistic of both parameter and data, such as the log-likelihood: without one, a fit that ignores the
    /// data passes. The check stops as soon as the ranks decide, unless <see cref="McmcOptions.StopEarly"/> is set to
    /// false. Its steps are the draws that the fits return, which leaves out their own warm-up and thinning.
    /// </remarks>
    /// <param name="prior">Makes a new draw from the prior, with all its randomness from the <see cref="Rng"/>.</param>
    /// <param name="data">Simulates data given a parameter, likewise.</param>
    /// <param name="fit">
    /// Given data, a seed and a count, returns that many posterior draws, after its own warm-up and with no need to
    /// thin them. It is called twice for each data set, from several threads, and must not change the data.
    /// </param>
    /// <param name="statistics">The functions that are ranked. They may be discrete.</param>
    /// <param name="tol">
    /// On the mean rank, and below ¼. For a normal posterior, 0.03 catches a shift of 0.22 deviations, or a width that
    /// is off by a quarter.
    /// </param>
    /// <param name="draws">The draws asked of each fit. More make a slowly mixing fit's width easier to see.</param>
    public static Verdict Calibrated<TParameter, TData>(
        Func<Rng, TParameter> prior, Func<TParameter, Rng, TData> data,
        Func<TData, int, int, IEnumerable<TParameter>> fit,
        IReadOnlyList<Statistic<(TParameter Parameter, TData Data)>> statistics, double tol, double alpha,
        McmcOptions? options = null,
        int draws = 100, [CallerArgumentExpression(nameof(fit))] string expression = "",
        [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(statistics);
        if (statistics.Count == 0 || statistics.Contains(null))
        {
            throw new ArgumentException(
                "A check needs at least one statistic, and none may be null.", nameof(statistics));
        }

        Require.That(tol is > 0 and < 0.25, tol, "above 0 and below 0.25, since a mean rank lies between 0 and 1");
        Require.That(draws is >= 1 and <= 10_000_000, draws, "from 1 to 10,000,000");
        var simulation = new FitSimulation<TParameter, TData>(prior, data, fit, [.. statistics], draws);
        var run = new CheckRun(nameof(Calibrated), alpha, options, new(expression, member, file, line));
        return new CalibrationCheck(run, simulation, tol, alpha).Judge();
    }
}

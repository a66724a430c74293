using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that <paramref name="f"/> has the distribution function <paramref name="cdf"/>, on a grid of indicators.
    /// Unlike a Kolmogorov–Smirnov test, it allows for dependent draws. A correct sampler fails with probability at
    /// most <paramref name="alpha"/>. An error of 2·<paramref name="tol"/> at a grid point, or of that plus the grid's
    /// step anywhere, is caught with probability at least 1 − <paramref name="alpha"/>.
    /// </summary>
    /// <param name="cdf">P(f ≤ x) under the target, for every number x. It may have steps.</param>
    /// <param name="tol">How far the distribution function may be off, in probability.</param>
    /// <param name="gridPoints">
    /// The grid's step is 1/(gridPoints + 1) in probability. More points add little to the run length.
    /// </param>
    public static Verdict DistributionWithin<T>(
        Func<double, double> cdf, Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        int gridPoints = 39,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        DistributionCheck.Judge(
            new(nameof(DistributionWithin), alpha, options, new(expression, member, file, line)),
            DrawSource.Of(chain, f), cdf, tol, alpha, gridPoints);

    /// <inheritdoc cref="DistributionWithin{T}(Func{double, double}, Chain{T}, Statistic{T}, double, double, McmcOptions?, int, string, string, string, int)"/>
    public static Verdict DistributionWithin<T>(
        Func<double, double> cdf, Chain<T> chain, Func<T, double> f, double tol, double alpha,
        McmcOptions? options = null, int gridPoints = 39,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        DistributionWithin(
            cdf, chain, Named(f, expression), tol, alpha, options, gridPoints, expression, member, file, line);
}

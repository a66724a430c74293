using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that the <paramref name="q"/>-quantile of <paramref name="f"/> is <paramref name="expected"/>, through
    /// the means of the two indicators at <paramref name="expected"/> ± <paramref name="tol"/>. A correct sampler fails
    /// with probability at most <paramref name="alpha"/>; a quantile 2·<paramref name="tol"/> or more off is caught
    /// with probability at least 1 − <paramref name="alpha"/>.
    /// </summary>
    /// <param name="tol">How far the quantile may be off, in the units of <paramref name="f"/>.</param>
    /// <param name="probabilityMargin">
    /// A lower bound on both q − F(ξ − tol) and F(ξ + tol) − q, where F and ξ are the sampler's own distribution
    /// function and quantile: about tol times the density. The run length rests on it. A pilot estimates it unless it
    /// is given. </param>
    public static Verdict QuantileWithin<T>(
        double expected, Chain<T> chain, Statistic<T> f, double q, double tol, double alpha,
        McmcOptions? options = null, double? probabilityMargin = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        QuantileCheck.Judge(
            new(nameof(QuantileWithin), alpha, options, new(expression, member, file, line)),
            DrawSource.Of(chain, f), expected, q, tol, alpha, probabilityMargin);

    /// <inheritdoc cref="QuantileWithin{T}(double, Chain{T}, Statistic{T}, double, double, double, McmcOptions?, double?, string, string, string, int)"/>
    public static Verdict QuantileWithin<T>(
        double expected, Chain<T> chain, Func<T, double> f, double q, double tol, double alpha,
        McmcOptions? options = null, double? probabilityMargin = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        QuantileWithin(
            expected, chain, Named(f, expression), q, tol, alpha, options, probabilityMargin, expression, member, file,
            line);
}

using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that the stationary mean of <paramref name="f"/> is at least <paramref name="limit"/>. If it is, the
    /// check fails with probability at most <paramref name="alpha"/>. A mean 2·<paramref name="tol"/> or more below the
    /// limit is caught with probability at least 1 − <paramref name="alpha"/>, if that sampler mixes as well as stated.
    /// </summary>
    public static Verdict MeanAbove<T>(
        double limit, Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanCheck.Judge(
            new(nameof(MeanAbove), alpha, options, new(expression, member, file, line)), DrawSource.Of(chain, f),
            Relation.AtLeast, limit, tol, alpha);

    /// <inheritdoc cref="MeanAbove{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict MeanAbove<T>(
        double limit, Chain<T> chain, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanAbove(limit, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="MeanAbove{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict MeanAbove<T>(
        double limit, Chain<T> chain, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanAbove(limit, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <summary>
    /// Checks that the stationary mean of <paramref name="f"/> is at most <paramref name="limit"/>. If it is, the check
    /// fails with probability at most <paramref name="alpha"/>. A mean 2·<paramref name="tol"/> or more above the limit
    /// is caught with probability at least 1 − <paramref name="alpha"/>, if that sampler mixes as well as stated.
    /// </summary>
    public static Verdict MeanBelow<T>(
        double limit, Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanCheck.Judge(
            new(nameof(MeanBelow), alpha, options, new(expression, member, file, line)), DrawSource.Of(chain, f),
            Relation.AtMost, limit, tol, alpha);

    /// <inheritdoc cref="MeanBelow{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict MeanBelow<T>(
        double limit, Chain<T> chain, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanBelow(limit, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="MeanBelow{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict MeanBelow<T>(
        double limit, Chain<T> chain, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanBelow(limit, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);
}

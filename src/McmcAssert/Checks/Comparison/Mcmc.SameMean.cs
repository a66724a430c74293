using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that two samplers give <paramref name="f"/> the same stationary mean. If they do, the check fails with
    /// probability at most <paramref name="alpha"/>. A difference of 2·<paramref name="tol"/> or more is caught with
    /// probability at least 1 − <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// Each sampler has its own declarations, pilot and chain length. What <paramref name="f"/> declares must hold for
    /// both. A pass also gives their <see cref="Finding.RelativeEfficiency"/>.
    /// </remarks>
    public static Verdict SameMean<T>(
        Chain<T> before, Chain<T> after, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        ComparisonCheck.Judge(
            new(nameof(SameMean), alpha, options, new(expression, member, file, line)), DrawSource.Of(before, f),
            DrawSource.Of(after, f), [tol], alpha);

    /// <inheritdoc cref="SameMean{T}(Chain{T}, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict SameMean<T>(
        Chain<T> before, Chain<T> after, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        SameMean(before, after, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="SameMean{T}(Chain{T}, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict SameMean<T>(
        Chain<T> before, Chain<T> after, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        SameMean(before, after, Named(f, expression), tol, alpha, options, expression, member, file, line);
}

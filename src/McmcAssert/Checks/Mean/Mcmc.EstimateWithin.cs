using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that the stationary mean of <paramref name="f"/> is <paramref name="expected"/>. A correct sampler fails
    /// with probability at most <paramref name="alpha"/>. A bias of 2·<paramref name="tol"/> or more is caught with
    /// probability at least 1 − <paramref name="alpha"/>, if the faulty sampler mixes as well as stated.
    /// </summary>
    /// <remarks>
    /// What is not declared is estimated by a pilot; <see cref="Verdict.Assurance"/> says which it was.
    /// </remarks>
    /// <param name="expected">The mean of <paramref name="f"/> under the target.</param>
    /// <param name="chain">The sampler.</param>
    /// <param name="f">A function of the state, or an indicator.</param>
    /// <param name="tol">
    /// How far the estimate may be off, in the units of <paramref name="f"/>. Halving it takes four times the steps.
    /// </param>
    /// <param name="alpha">The error rate. Making it tiny costs little.</param>
    public static Verdict EstimateWithin<T>(
        double expected, Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanCheck.Judge(
            new(nameof(EstimateWithin), alpha, options, new(expression, member, file, line)),
            DrawSource.Of(chain, f), Relation.Equal, expected, tol, alpha);

    /// <inheritdoc cref="EstimateWithin{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict EstimateWithin<T>(
        double expected, Chain<T> chain, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        EstimateWithin(expected, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="EstimateWithin{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict EstimateWithin<T>(
        double expected, Chain<T> chain, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        EstimateWithin(expected, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <summary>
    /// Runs until <see cref="Verdict.Estimate"/> is within <paramref name="tol"/> of the chain's own stationary mean of
    /// <paramref name="f"/>, with probability at least 1 − <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// With nothing to compare with, this cannot see a bias. A chain from a matrix is compared with its exact mean.
    /// </remarks>
    /// <param name="chain">The sampler.</param>
    /// <param name="f">A function of the state, or an indicator.</param>
    /// <param name="tol">The precision wanted, in the units of <paramref name="f"/>.</param>
    /// <param name="alpha">The probability of missing it.</param>
    public static Verdict EstimateWithin<T>(
        Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanCheck.Judge(
            new(nameof(EstimateWithin), alpha, options, new(expression, member, file, line)),
            DrawSource.Of(chain, f), Relation.Equal, null, tol, alpha);

    /// <inheritdoc cref="EstimateWithin{T}(Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict EstimateWithin<T>(
        Chain<T> chain, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        EstimateWithin(chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="EstimateWithin{T}(Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict EstimateWithin<T>(
        Chain<T> chain, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        EstimateWithin(chain, Named(f, expression), tol, alpha, options, expression, member, file, line);
}

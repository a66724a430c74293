using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// The plan that <c>EstimateWithin</c> would run with these arguments, even if it is over budget.
    /// Only a pilot is run, and only if something is undeclared.
    /// </summary>
    /// <exception cref="McmcAssertionException">The pilot broke or could not settle, so there is no plan.</exception>
    public static Plan PlanEstimateWithin<T>(
        double expected, Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanCheck.Plan(
            new(nameof(PlanEstimateWithin), alpha, options, new(expression, member, file, line)),
            DrawSource.Of(chain, f), expected, tol, alpha);

    /// <inheritdoc cref="PlanEstimateWithin{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Plan PlanEstimateWithin<T>(
        double expected, Chain<T> chain, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        PlanEstimateWithin(expected, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="PlanEstimateWithin{T}(double, Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Plan PlanEstimateWithin<T>(
        double expected, Chain<T> chain, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        PlanEstimateWithin(expected, chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <summary>
    /// The plan that <c>EstimateWithin</c> would run with these arguments and no expected value, even if it is over
    /// budget. Only a pilot is run, and only if something is undeclared.
    /// </summary>
    /// <exception cref="McmcAssertionException">The pilot broke or could not settle, so there is no plan.</exception>
    public static Plan PlanEstimateWithin<T>(
        Chain<T> chain, Statistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        MeanCheck.Plan(
            new(nameof(PlanEstimateWithin), alpha, options, new(expression, member, file, line)),
            DrawSource.Of(chain, f), null, tol, alpha);

    /// <inheritdoc cref="PlanEstimateWithin{T}(Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Plan PlanEstimateWithin<T>(
        Chain<T> chain, Func<T, double> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        PlanEstimateWithin(chain, Named(f, expression), tol, alpha, options, expression, member, file, line);

    /// <inheritdoc cref="PlanEstimateWithin{T}(Chain{T}, Statistic{T}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Plan PlanEstimateWithin<T>(
        Chain<T> chain, Func<T, bool> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        PlanEstimateWithin(chain, Named(f, expression), tol, alpha, options, expression, member, file, line);
}

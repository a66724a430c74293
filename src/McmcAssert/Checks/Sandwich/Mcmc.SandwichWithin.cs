using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that the stationary mean of <paramref name="f"/> is <paramref name="expected"/>, with no burn-in, gap or
    /// variance to declare or trust. If the declared ordering holds, a correct sampler fails with probability at most
    /// <paramref name="alpha"/>, and a bias of 2·<paramref name="tol"/> or more passes with probability at most
    /// <paramref name="alpha"/>, however slowly the sampler mixes.
    /// </summary>
    /// <remarks>
    /// The run goes on until a finite-sample interval is narrower than 2·<paramref name="tol"/>. If the two copies are
    /// ever out of order, the check fails and gives the step. A step of both copies counts as one.
    /// </remarks>
    /// <param name="tol">How far the estimate may be off, in the units of <paramref name="f"/>.</param>
    public static Verdict SandwichWithin<T>(
        double expected, Sandwich<T> sandwich, MonotoneStatistic<T> f, double tol, double alpha,
        McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        JudgeSandwich(
            new(nameof(SandwichWithin), alpha, options, new(expression, member, file, line)), sandwich, f, expected,
            tol, alpha);

    /// <summary>
    /// Runs until <see cref="Verdict.Estimate"/> is within <paramref name="tol"/> of the sampler's own stationary mean
    /// of <paramref name="f"/>, with probability at least 1 − <paramref name="alpha"/> if the declared ordering holds.
    /// </summary>
    /// <remarks>With nothing to compare with, this cannot see a bias.</remarks>
    public static Verdict SandwichWithin<T>(
        Sandwich<T> sandwich, MonotoneStatistic<T> f, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        JudgeSandwich(
            new(nameof(SandwichWithin), alpha, options, new(expression, member, file, line)), sandwich, f, null, tol,
            alpha);

    private static Verdict JudgeSandwich<T>(
        CheckRun run, Sandwich<T> sandwich, MonotoneStatistic<T> f, double? expected, double tol, double alpha)
    {
        ArgumentNullException.ThrowIfNull(sandwich);
        ArgumentNullException.ThrowIfNull(f);
        return MeanCheck.Judge(
            run, new SandwichMeasurement<T>(sandwich, f), (f.Name, new()), Relation.Equal, expected, tol, alpha);
    }
}

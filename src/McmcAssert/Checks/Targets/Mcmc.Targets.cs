using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that a sampler draws from a density, when no true value is known. It averages probes: functions of a draw
    /// and of the density near it, whose mean under the target is exactly 0. A correct sampler fails, and one that
    /// moves a probe by 2·<paramref name="tol"/> of its deviations passes, with probability at most
    /// <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// Chains must start inside the support. A pilot shapes and sizes the probes, so the verdict is
    /// <see cref="Assurance.Estimated"/>. A fault that moves no probe passes, such as a mode that the draws never
    /// reach, or a mistake that is in the log density too. Whole numbers and a simplex are shifted so that they stay
    /// so. A state may have up to 2,000 coordinates. The check stops as soon as the draws decide, unless
    /// <see cref="McmcOptions.StopEarly"/> is set to false.
    /// </remarks>
    /// <param name="logDensity">
    /// Of the coordinates as they are drawn, up to a constant, and −∞ outside the support. It is called from several
    /// threads, two to four times for each coordinate of each measured draw, and must not keep its argument.
    /// </param>
    /// <param name="tol">
    /// In standard deviations of each probe; a deviation below 0.005 counts as that. For a normal target, 0.05 catches
    /// a shift of about 0.1 deviations, or a width 9% off.
    /// </param>
    /// <exception cref="ArgumentException">The draws differ in length.</exception>
    public static Verdict Targets(
        Func<double[], double> logDensity, Chain<double[]> chain, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        var run = new CheckRun(nameof(Targets), alpha, options, new(expression, member, file, line));
        return VectorTargets.Judge(run, chain, new(logDensity, StateText.Of), tol, alpha);
    }

    /// <summary>
    /// Checks that a sampler draws from a density whose gradient is known too. It first compares the gradient with
    /// finite differences at some of the draws, and fails if they differ. It then averages probes from Stein's
    /// identity, which take a few calls for each draw in any dimension. A correct sampler fails, and one that moves a
    /// probe by 2·<paramref name="tol"/> of its deviations passes, with probability at most <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// The identity needs a continuous density. Coordinates that are bounded, whole or tied, or whose slope has heavy
    /// tails, are probed as they are without a gradient, and so are all if the density is seen to jump. The comparison
    /// of the gradient rests on estimated errors, and is not covered by <paramref name="alpha"/>.
    /// </remarks>
    /// <param name="logDensity">Up to a constant, and −∞ outside the support. Several threads call it.</param>
    /// <param name="gradient">
    /// Returns one partial derivative for each coordinate. Several threads call it, and must not share its array.
    /// </param>
    /// <param name="tol">In standard deviations of each probe, as without a gradient.</param>
    /// <exception cref="ArgumentException">The draws differ in length.</exception>
    public static Verdict Targets(
        Func<double[], double> logDensity, Func<double[], double[]> gradient, Chain<double[]> chain, double tol,
        double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(gradient);
        var run = new CheckRun(nameof(Targets), alpha, options, new(expression, member, file, line));
        return VectorTargets.Judge(run, chain, logDensity, gradient, tol, alpha);
    }

    /// <inheritdoc cref="Targets(Func{double[], double}, Chain{double[]}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict Targets(
        Func<double, double> logDensity, Chain<double> chain, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        var run = new CheckRun(nameof(Targets), alpha, options, new(expression, member, file, line));
        return VectorTargets.Judge(run, chain, new(x => logDensity(x[0]), x => StateText.Of(x[0])), tol, alpha);
    }

    /// <summary>
    /// Checks that a sampler on states of any type draws from a density, through a symmetric move. The probes are each
    /// statistic's change under the move, weighted by the density. A correct sampler fails, and one that moves a probe
    /// by 2·<paramref name="tol"/> of its deviations passes, with probability at most <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// It stops as soon as the draws decide, unless <see cref="McmcOptions.StopEarly"/> is set to false.
    /// </remarks>
    /// <param name="logDensity">
    /// Up to a constant, and −∞ outside the support. It is called from several threads.
    /// </param>
    /// <param name="move">
    /// Proposes y from x as often as x from y, as flipping a random spin does. It may change an array in place, and
    /// must return a new state of any other type. It need not be the sampler's own proposal.
    /// </param>
    /// <param name="statistics">
    /// The functions whose location and spread are probed. The move must be able to change each.
    /// </param>
    /// <param name="tol">
    /// In standard deviations of each probe. A move that changes a statistic little sees less of a fault.
    /// </param>
    public static Verdict Targets<T>(
        Func<T, double> logDensity, Chain<T> chain, Func<T, Rng, T> move, IReadOnlyList<Statistic<T>> statistics,
        double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(move);
        Require.Statistics(statistics);

        var run = new CheckRun(nameof(Targets), alpha, options, new(expression, member, file, line));
        var symmetric = new SymmetricMove<T>(new(logDensity, state => StateText.Of(state)), move, [.. statistics]);
        return new TargetCheck<T>(run, chain, symmetric.Density, tol, alpha).Judge(
            watched: [.. statistics.Select(statistic => new Statistic<T>(statistic.Name, statistic.Function))],
            keep: symmetric.TrySeveral,
            shape: trials => new StatisticProbes<T>(symmetric, [.. trials.SelectMany(several => several)]));
    }
}

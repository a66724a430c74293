using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that a sampler draws from a density, when no true value is known. It averages probes: functions of a draw and of the
    /// density near it, whose mean under the target is exactly 0. A correct sampler fails, and one that moves a probe by
    /// 2·<paramref name="tol"/> of its deviations passes, with probability at most <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// Chains must start inside the support. A pilot shapes and sizes the probes, so the verdict is <see cref="Assurance.Estimated"/>. The check cannot see a mode that neither the
    /// sampler nor a probe reaches, or a mistake that is in the log density too. Coordinates that are whole numbers, or that keep a
    /// fixed sum, are shifted so that they stay so. It stops as soon as the draws decide, unless <see cref="McmcOptions.StopEarly"/> is set to false.
    /// </remarks>
    /// <param name="logDensity">
    /// Of the coordinates as they are drawn, up to a constant, and −∞ outside the support. It is called from several threads, about twice
    /// for each coordinate of each measured draw, and must not keep its argument.
    /// </param>
    /// <param name="tol">
    /// In standard deviations of each probe; a deviation below 0.005 counts as that. For a normal target, 0.05 catches a shift of about
    /// 0.1 deviations, or a width 9% off.
    /// </param>
    public static Verdict Targets(
        Func<double[], double> logDensity, Chain<double[]> chain, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        var run = new CheckRun(nameof(Targets), alpha, options, new(expression, member, file, line));
        var density = new LogDensity<double[]>(logDensity, StateText.Of);
        return new TargetCheck<double[]>(run, chain, density, tol, alpha).Judge(
            watched: [],
            keep: (x, _) => ShiftProbes.Copy(x),
            shape: draws => ShiftProbes.Fit(draws, density, chain.CoordinateNames, new Rng(run.Context.Seed, "long jumps")));
    }

    /// <inheritdoc cref="Targets(Func{double[], double}, Chain{double[]}, double, double, McmcOptions?, string, string, string, int)"/>
    public static Verdict Targets(
        Func<double, double> logDensity, Chain<double> chain, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        var run = new CheckRun(nameof(Targets), alpha, options, new(expression, member, file, line));
        var density = new LogDensity<double[]>(x => logDensity(x[0]), x => StateText.Of(x[0]));
        return new TargetCheck<double>(run, chain, density, tol, alpha).Judge(
            watched: [],
            keep: (x, _) => ShiftProbes.Copy([x]),
            shape: draws => new ScalarProbes(ShiftProbes.Fit(draws, density, chain.CoordinateNames ?? ["x"], new Rng(run.Context.Seed, "long jumps"))));
    }

    /// <summary>
    /// Checks that a sampler on states of any type draws from a density, through a symmetric move. The probes are each statistic's
    /// change under the move, weighted by the density. A correct sampler fails, and one that moves a probe by 2·<paramref name="tol"/>
    /// of its deviations passes, with probability at most <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>It stops as soon as the draws decide, unless <see cref="McmcOptions.StopEarly"/> is set to false.</remarks>
    /// <param name="logDensity">Up to a constant, and −∞ outside the support. It is called from several threads.</param>
    /// <param name="move">
    /// Proposes y from x as often as x from y, as flipping a random spin does. It may change an array in place, and must return a
    /// new state of any other type. It need not be the sampler's own proposal.
    /// </param>
    /// <param name="statistics">The functions whose location and spread are probed. The move must be able to change each.</param>
    /// <param name="tol">In standard deviations of each probe. A move that changes a statistic little sees less of a fault.</param>
    public static Verdict Targets<T>(
        Func<T, double> logDensity, Chain<T> chain, Func<T, Rng, T> move, IReadOnlyList<Statistic<T>> statistics, double tol, double alpha,
        McmcOptions? options = null, [CallerArgumentExpression(nameof(logDensity))] string expression = "",
        [CallerMemberName] string member = "", [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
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

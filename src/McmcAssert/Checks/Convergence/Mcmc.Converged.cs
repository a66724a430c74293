using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Runs independent chains, and checks that R-hat and the bulk and tail ESS are within limits. That shows that the
    /// chains agree with each other, not that their law is the right one. It has no error rate, and is
    /// <see cref="Assurance.Asymptotic"/>.
    /// </summary>
    /// <remarks>
    /// <see cref="Verdict.Estimate"/> is R-hat. An undefined diagnostic is inconclusive, and so are chains that merge
    /// or run in a cycle. Where a tail quantile is the largest value, as for an indicator, the tail ESS is that of
    /// reaching this value.
    /// </remarks>
    /// <param name="chain">The sampler. Its starts should be dispersed.</param>
    /// <param name="f">A function of the state, or an indicator.</param>
    /// <param name="draws">The draws kept from each chain.</param>
    /// <param name="limits">By default R-hat ≤ 1.01 and ESS ≥ 400.</param>
    /// <param name="chains">How many chains to run.</param>
    /// <param name="burnIn">The draws dropped at the start of each; by default as many as are kept.</param>
    public static Verdict Converged<T>(
        Chain<T> chain, Statistic<T> f, int draws, McmcOptions? options = null, ConvergenceLimits? limits = null,
        int chains = 4, long? burnIn = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Converged(chain, [f], draws, options, limits, chains, burnIn, expression, member, file, line);

    /// <inheritdoc cref="Converged{T}(Chain{T}, Statistic{T}, int, McmcOptions?, ConvergenceLimits?, int, long?, string, string, string, int)"/>
    public static Verdict Converged<T>(
        Chain<T> chain, Func<T, double> f, int draws, McmcOptions? options = null, ConvergenceLimits? limits = null,
        int chains = 4, long? burnIn = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Converged(chain, Named(f, expression), draws, options, limits, chains, burnIn, expression, member, file, line);

    /// <inheritdoc cref="Converged{T}(Chain{T}, Statistic{T}, int, McmcOptions?, ConvergenceLimits?, int, long?, string, string, string, int)"/>
    public static Verdict Converged<T>(
        Chain<T> chain, Func<T, bool> f, int draws, McmcOptions? options = null, ConvergenceLimits? limits = null,
        int chains = 4, long? burnIn = null,
        [CallerArgumentExpression(nameof(f))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Converged(chain, Named(f, expression), draws, options, limits, chains, burnIn, expression, member, file, line);

    /// <summary>
    /// Checks R-hat and ESS for several statistics of the same run. The first finding is the
    /// one furthest beyond, or nearest to, a limit.
    /// </summary>
    /// <inheritdoc cref="Converged{T}(Chain{T}, Statistic{T}, int, McmcOptions?, ConvergenceLimits?, int, long?, string, string, string, int)"/>
    public static Verdict Converged<T>(
        Chain<T> chain, IReadOnlyList<Statistic<T>> statistics, int draws, McmcOptions? options = null,
        ConvergenceLimits? limits = null, int chains = 4, long? burnIn = null,
        [CallerArgumentExpression(nameof(statistics))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        ConvergenceCheck.Judge(
            new(nameof(Converged), null, options, new(expression, member, file, line)),
            DrawSource.Of(chain, statistics), draws, chains, burnIn, limits);

    /// <summary>
    /// Checks that R-hat and the bulk and tail ESS of recorded draws are within limits: by default 1.01 and 400. That
    /// shows that the chains agree with each other, not that their law is the right one. It has no error rate, and is
    /// <see cref="Assurance.Asymptotic"/>.
    /// </summary>
    /// <remarks>
    /// An undefined diagnostic is inconclusive. Chains of unequal length are cut to the shortest, and the verdict says
    /// so.
    /// </remarks>
    public static Verdict Converged(
        RecordedDraws draws, McmcOptions? options = null, ConvergenceLimits? limits = null,
        [CallerArgumentExpression(nameof(draws))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Converged(
            new DrawSet([draws ?? throw new ArgumentNullException(nameof(draws))]), options, limits, expression, member,
            file, line);

    /// <summary>
    /// Checks R-hat and ESS for every model variable of a run, leaving the sampler's own columns out. The first finding
    /// is the one furthest beyond, or nearest to, a limit. The reader's notes are repeated in the verdict. Divergences
    /// fail it only past <see cref="ConvergenceLimits.MaxDivergences"/>.
    /// </summary>
    /// <remarks>
    /// A constant variable is inconclusive unless it is named in <see cref="ConvergenceLimits.MayBeConstant"/>.
    /// </remarks>
    public static Verdict Converged(
        DrawSet draws, McmcOptions? options = null, ConvergenceLimits? limits = null,
        [CallerArgumentExpression(nameof(draws))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        ConvergenceCheck.Judge(
            new(nameof(Converged), null, options, new(expression, member, file, line)),
            draws ?? throw new ArgumentNullException(nameof(draws)), limits);
}

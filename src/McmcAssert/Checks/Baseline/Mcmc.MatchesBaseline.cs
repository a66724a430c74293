using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks named statistics against a baseline file beside the test: their means, and their asymptotic variance per
    /// step, or per unit of the chain's cost. A sampler with the same law and efficiency fails with probability at most
    /// <paramref name="alpha"/>, the baseline's own error included. A shift of 2·<paramref name="tol"/> or more is
    /// caught with probability at least 1 − <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// A missing or changed baseline fails and leaves a received file, unless baselines are being accepted.
    /// Efficiency is measured by batch means, so the verdict is <see cref="Assurance.Asymptotic"/> unless that
    /// comparison is off.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// The baseline is corrupt, or from a newer release. It is never overwritten.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// Another check, or another row of a theory, has used this file. Give each a <see cref="BaselineOptions.Name"/>.
    /// </exception>
    public static Verdict MatchesBaseline<T>(
        Chain<T> chain, IReadOnlyList<Statistic<T>> statistics, double tol, double alpha, McmcOptions? options = null,
        BaselineOptions? baseline = null,
        [CallerArgumentExpression(nameof(statistics))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        new BaselineCheck(
            new(nameof(MatchesBaseline), alpha, options, new(expression, member, file, line)),
            BaselineSubject.Of(chain, statistics), tol, alpha, baseline).Judge();
}

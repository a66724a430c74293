using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks a sampler against a reference posterior: every mean, and every square or variance that the reference
    /// gives. A correct sampler fails with probability at most <paramref name="alpha"/>, and a value that is twice its
    /// tolerance from the truth is caught with probability at least 1 − <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// Both rates include the reference's own error, which is taken to be normal with the stated standard error. So the
    /// assurance is <see cref="Assurance.Asymptotic"/> unless the reference is exact. If it is too coarse for
    /// <paramref name="tol"/>, the verdict is inconclusive and gives the least that would do.
    /// </remarks>
    /// <param name="reference">The sampler must have each of its variables, and may have more.</param>
    /// <param name="chain">
    /// Its coordinates are matched by the names from <see cref="Chain{T}.WithCoordinateNames"/>. Without names, they
    /// must be in the order of <see cref="ReferencePosterior.Names"/>.
    /// </param>
    /// <param name="tol">
    /// In posterior standard deviations of whatever is averaged. They are the reference's if it gives them, and else
    /// the sampler's own.
    /// </param>
    /// <exception cref="ArgumentException">The sampler lacks a variable of the reference.</exception>
    public static Verdict MatchesReference(
        ReferencePosterior reference, Chain<double[]> chain, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(chain))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(chain);
        var (tolerance, names) = (Tolerance.InDeviations(tol), chain.CoordinateNames ?? reference.Names);
        var run = new CheckRun(nameof(MatchesReference), alpha, options, new(expression, member, file, line));
        return new ReferenceCheck(run, new(reference, names), _ => tolerance, alpha).Judge(chain, names, _ => new());
    }

    /// <summary>
    /// Checks recorded draws against a reference posterior, with the promises of the check on a live chain. The draws
    /// must be independent of those behind the reference.
    /// </summary>
    /// <remarks>Draws that are too few never pass. The verdict then says what tolerance they support.</remarks>
    /// <param name="reference">The draws must have each of its variables, and may have more.</param>
    /// <param name="tol">
    /// In posterior standard deviations of whatever is averaged. They are the reference's if it gives them, and else
    /// those of the draws.
    /// </param>
    /// <exception cref="ArgumentException">The draws lack a variable of the reference.</exception>
    public static Verdict MatchesReference(
        ReferencePosterior reference, DrawSet draws, double tol, double alpha, McmcOptions? options = null,
        RecordedMethod method = RecordedMethod.FiniteSample,
        [CallerArgumentExpression(nameof(draws))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(reference);
        ArgumentNullException.ThrowIfNull(draws);
        var tolerance = Tolerance.InDeviations(tol);
        var match = new ReferenceMatch(reference, [.. draws.Variables.Select(variable => variable.Name)]);
        var run = new CheckRun(nameof(MatchesReference), alpha, options, new(expression, member, file, line));
        return new ReferenceCheck(run, match, _ => tolerance, alpha).Judge(name => draws[name], method);
    }
}

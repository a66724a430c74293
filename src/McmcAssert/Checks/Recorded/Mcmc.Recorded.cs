using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that recorded draws have the stationary mean <paramref name="expected"/>, with the promises of the check
    /// on a live chain.
    /// </summary>
    /// <remarks>
    /// Recorded draws cannot be run longer. If they are too few, the verdict is inconclusive and says how many are
    /// needed and what tolerance these support; it fails only if the estimate misses even by that. Where anything is
    /// estimated from the draws, they must have an R-hat of at most 1.1 and an effective sample size of at least 100,
    /// or the verdict is inconclusive.
    /// </remarks>
    public static Verdict EstimateWithin(
        double expected, RecordedDraws draws, double tol, double alpha, McmcOptions? options = null,
        RecordedMethod method = RecordedMethod.FiniteSample,
        [CallerArgumentExpression(nameof(draws))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(draws);
        var run = new CheckRun(nameof(EstimateWithin), alpha, options, new(expression, member, file, line));
        return MeanCheck.Judge(
            run, RecordedChecks.Prepare(run, method, [draws]), (draws.Name, draws.Facts), Relation.Equal, expected, tol,
            alpha);
    }

    /// <summary>
    /// Checks that the <paramref name="q"/>-quantile of recorded draws is <paramref name="expected"/>,
    /// with the promises of the check on a live chain.
    /// </summary>
    /// <inheritdoc cref="EstimateWithin(double, RecordedDraws, double, double, McmcOptions?, RecordedMethod, string, string, string, int)" path="/remarks"/>
    /// <param name="probabilityMargin">
    /// A lower bound on the probability within <paramref name="tol"/> on either side of the quantile. It is estimated
    /// unless given. </param>
    public static Verdict QuantileWithin(
        double expected, RecordedDraws draws, double q, double tol, double alpha, McmcOptions? options = null,
        RecordedMethod method = RecordedMethod.FiniteSample, double? probabilityMargin = null,
        [CallerArgumentExpression(nameof(draws))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(draws);
        return RecordedQuantileCheck.Judge(
            new(nameof(QuantileWithin), alpha, options, new(expression, member, file, line)),
            method, expected, draws, q, tol, alpha, probabilityMargin);
    }

    /// <summary>
    /// Checks that two recorded runs have the same stationary mean, with the promises of the check on live chains.
    /// </summary>
    /// <inheritdoc cref="EstimateWithin(double, RecordedDraws, double, double, McmcOptions?, RecordedMethod, string, string, string, int)" path="/remarks"/>
    public static Verdict SameMean(
        RecordedDraws before, RecordedDraws after, double tol, double alpha, McmcOptions? options = null,
        RecordedMethod method = RecordedMethod.FiniteSample,
        [CallerArgumentExpression(nameof(after))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        var run = new CheckRun(nameof(SameMean), alpha, options, new(expression, member, file, line));
        return ComparisonCheck.Judge(
            run, RecordedChecks.Prepare(run, method, [before], [after]), [after.Name], [tol], alpha);
    }

    /// <summary>
    /// Checks recorded variables against a baseline file: their means, and their asymptotic variance per recorded draw.
    /// </summary>
    /// <remarks>Draws that are too few for the tolerance are inconclusive, and never become a baseline.</remarks>
    /// <exception cref="InvalidDataException">
    /// The baseline is corrupt, or from a newer release. It is never overwritten.
    /// </exception>
    public static Verdict MatchesBaseline(
        IReadOnlyList<RecordedDraws> variables, double tol, double alpha, McmcOptions? options = null,
        BaselineOptions? baseline = null,
        RecordedMethod method = RecordedMethod.FiniteSample,
        [CallerArgumentExpression(nameof(variables))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(variables);
        if (variables.Count == 0 || variables.Contains(null))
        {
            throw new ArgumentException(
                "A baseline needs at least one variable, and none may be null.", nameof(variables));
        }

        var run = new CheckRun(nameof(MatchesBaseline), alpha, options, new(expression, member, file, line));
        var measurement = RecordedChecks.Prepare(run, method, variables);
        return new BaselineCheck(run, BaselineSubject.Of(variables, measurement), tol, alpha, baseline).Judge();
    }
}

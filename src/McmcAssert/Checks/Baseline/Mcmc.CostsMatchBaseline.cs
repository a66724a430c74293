using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that no cost has grown by more than <see cref="BaselineOptions.MaxSlowdown"/> since a baseline file
    /// beside the test was accepted. Unchanged costs fail with probability at most <paramref name="alpha"/>, if their
    /// logarithms are normal with the stated errors. The verdict is therefore <see cref="Assurance.Asymptotic"/>.
    /// </summary>
    /// <remarks>
    /// Growth that noise could explain is inconclusive. A missing or changed baseline fails and leaves a received file,
    /// unless baselines are being accepted.
    /// </remarks>
    /// <exception cref="InvalidDataException">The baseline is corrupt, or from a newer release.</exception>
    /// <exception cref="InvalidOperationException">
    /// Another check, or another row of a theory, has used this file.
    /// </exception>
    public static Verdict CostsMatchBaseline(
        IReadOnlyList<MeasuredCost> costs, double alpha, McmcOptions? options = null, BaselineOptions? baseline = null,
        [CallerArgumentExpression(nameof(costs))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var run = new CheckRun(nameof(CostsMatchBaseline), alpha, options, new(expression, member, file, line));
        return new CostCheck(run, costs, alpha, baseline ?? new()).Judge();
    }
}

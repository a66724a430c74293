using System.Runtime.CompilerServices;
using McmcAssert.Checks;
using McmcAssert.Measuring;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that a sampler on a list of states converges to its target, with no tolerance beyond rounding. It reads
    /// the transition matrix from the step's own code, and fails a wrong stationary law, a reducible chain and a
    /// periodic one.
    /// </summary>
    /// <remarks>
    /// The matrix is read as <see cref="Chain.FromFiniteKernel"/> reads it, with the same assumption and limits; past
    /// them the check is inconclusive. So it is for an imbalance that too few digits could explain, or hidden ranges in
    /// a step that has shown some. Its estimate is the largest |πP − π|. A pass also reports the spectral gap, and
    /// whether the chain is reversible.
    /// </remarks>
    /// <param name="logWeight">
    /// The log of a state's probability, up to a constant; −∞ for a state that must never be entered.
    /// </param>
    /// <param name="states">
    /// Every state, once. Arrays, lists and tuples are compared by their contents, and other types by <c>Equals</c>.
    /// </param>
    /// <param name="step">
    /// Returns the next state, and may change an array or a list in place. It must take all its randomness from the
    /// <see cref="Rng"/>, without <see cref="Rng.NextGaussian"/>. It is called from several threads.
    /// </param>
    public static Verdict TargetsExactly<T>(
        Func<T, double> logWeight, IEnumerable<T> states, Func<T, Rng, T> step, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(step))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logWeight);
        var run = new CheckRun(nameof(TargetsExactly), null, options, new(expression, member, file, line));
        return new ExactTargetCheck<T>(run, new(states, step), logWeight).Judge();
    }
}

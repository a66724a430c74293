using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks every mean and covariance of the state, from one pilot and one run. A correct sampler fails with
    /// probability at most <paramref name="alpha"/>. A moment that is twice its tolerance off is caught with
    /// probability at least 1 − <paramref name="alpha"/>, if the faulty sampler mixes as well as stated.
    /// </summary>
    /// <remarks>
    /// Covariances are measured about the expected means, and their bounds need fourth moments. Messages use the names
    /// from <see cref="Chain{T}.WithCoordinateNames"/>. The check stops as soon as the draws decide, unless
    /// <see cref="McmcOptions.StopEarly"/> is set to false.
    /// </remarks>
    /// <param name="mean">The target's mean, with an entry for each coordinate.</param>
    /// <param name="covariance">The target's covariance matrix.</param>
    /// <param name="tol">In standard deviations: mean i is held to tol·sdᵢ, and covariance ij to 2·tol·sdᵢ·sdⱼ.</param>
    /// <exception cref="ArgumentException">
    /// The covariance is not symmetric, does not match the mean in size, or has an impossible entry.
    /// </exception>
    public static Verdict MomentsWithin(
        IReadOnlyList<double> mean, double[,] covariance, Chain<double[]> chain, double tol, double alpha,
        McmcOptions? options = null,
        [CallerArgumentExpression(nameof(chain))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var moments = new MomentClaims(mean, covariance);
        string[] names = [.. Enumerable.Range(0, moments.Size).Select(i => FormattableString.Invariant($"x[{i}]"))];
        return moments.For(chain, names, () => state => state, tol)
            .Judge(new CheckRun(nameof(MomentsWithin), alpha, options, new(expression, member, file, line)), alpha);
    }

    /// <summary>
    /// Checks the mean and the variance of a state that is one number, as the check on a vector does.
    /// </summary>
    /// <param name="tol">In standard deviations: the mean is held to tol·sd, and the variance to 2·tol·sd².</param>
    public static Verdict MomentsWithin(
        double mean, double variance, Chain<double> chain, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(chain))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var moments = new MomentClaims([Require.Finite(mean)], new[,] { { Require.Positive(variance) } });
        return moments.For(chain, ["x"], AsVector, tol)
            .Judge(new CheckRun(nameof(MomentsWithin), alpha, options, new(expression, member, file, line)), alpha);

        static Func<double, double[]> AsVector()
        {
            var vector = new double[1];
            return state =>
            {
                vector[0] = state;
                return vector;
            };
        }
    }

    /// <summary>
    /// Checks the stationary means of several statistics, each to its own tolerance, from one pilot and one run. A
    /// correct sampler fails with probability at most <paramref name="alpha"/>. A mean that is twice its tolerance off
    /// is caught with probability at least 1 − <paramref name="alpha"/>, if the faulty sampler mixes as well as stated.
    /// </summary>
    /// <remarks>
    /// The check stops as soon as the draws decide, unless <see cref="McmcOptions.StopEarly"/> is set to false.
    /// </remarks>
    public static Verdict EstimatesWithin<T>(
        IReadOnlyList<Expectation<T>> expectations, Chain<T> chain, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(chain))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(expectations);
        if (expectations.Count == 0 || expectations.Contains(null))
        {
            throw new ArgumentException(
                "The check needs at least one expectation, and none may be null.", nameof(expectations));
        }

        var source = DrawSource.Of(chain, [.. expectations.Select(one => one.Statistic)]);
        return new MeansCheck(
            source, [.. expectations.Select((one, i) => MeanClaim.Around(i, one.Expected, one.Tolerance))], "means")
            .Judge(new CheckRun(nameof(EstimatesWithin), alpha, options, new(expression, member, file, line)), alpha);
    }
}

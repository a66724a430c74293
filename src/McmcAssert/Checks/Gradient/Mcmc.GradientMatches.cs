using System.Runtime.CompilerServices;
using McmcAssert.Checks;
using McmcAssert.Measuring;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that a gradient is that of a log density. Each partial derivative is compared with extrapolated finite
    /// differences and their own estimated error, so there is no step size or tolerance to choose.
    /// </summary>
    /// <remarks>
    /// On a smooth density, a partial that is 0.1% off fails, and one within 0.01% passes. At a kink, any value between
    /// the slopes of the two sides is right. The errors are estimated and no theorem bounds them, so the check has no
    /// alpha. It says nothing of places that the points do not reach. Its steps are the calls of both functions, which
    /// come from one thread: 6 to 20 for each coordinate of each point, and about 300 where there is doubt.
    /// </remarks>
    /// <param name="logDensity">Up to a constant. Outside the support it may return −∞ or NaN, or throw.</param>
    /// <param name="gradient">Returns one partial derivative for each coordinate. It may reuse its array.</param>
    /// <param name="at">Draws a point. Spread the points over the region that the sampler will visit.</param>
    /// <param name="points">How many points are drawn. Those outside the support are left out, with a note.</param>
    /// <param name="names">What messages call the coordinates, in place of x[0], x[1] and so on.</param>
    /// <exception cref="ArgumentException">A point is empty, is not finite, or has another length.</exception>
    public static Verdict GradientMatches(
        Func<double[], double> logDensity, Func<double[], double[]> gradient, Func<Rng, double[]> at,
        McmcOptions? options = null, int points = 100, IReadOnlyList<string>? names = null,
        [CallerArgumentExpression(nameof(gradient))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(gradient);
        ArgumentNullException.ThrowIfNull(at);
        Require.That(points is >= 1 and <= 1_000_000, points, "from 1 to 1,000,000");
        if (names?.Any(string.IsNullOrWhiteSpace) == true)
        {
            throw new ArgumentException("No name may be null or blank.", nameof(names));
        }

        var run = new CheckRun(nameof(GradientMatches), null, options, new(expression, member, file, line));
        return new GradientCheck(run, points, names).Judge(logDensity, gradient, at);
    }
}

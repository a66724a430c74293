using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Bounds;

/// <summary>
/// <see cref="TiltedMatrixBound"/> in a form that is quick to invert and falls with the length. With T = diag(exp(θ(f −
/// mean − tol))), any positive h with P·T·h ≤ ρh gives P(average − mean ≥ tol) ≤ ρⁿ·π(h)/min h. The best h is the
/// Perron vector.
/// </summary>
internal static class PerronBound
{
    private const int Iterations = 12;

    /// <summary>
    /// Steps of one stationary chain at which P(|average − mean| ≥ tol) is at most <paramref name="alpha"/>.
    /// </summary>
    /// <param name="centred">The statistic less its mean, in tolerances.</param>
    public static long Steps(FiniteChain chain, Vector<double> centred, double alpha) =>
        LeastSteps.Ceiling(
            Math.Max(1, Math.Max(UpperSteps(chain, centred, alpha / 2), UpperSteps(chain, -centred, alpha / 2))));

    private static double UpperSteps(FiniteChain chain, Vector<double> centred, double alpha)
    {
        if (centred.Maximum() < 1 - 1e-9)
        {
            return 1;
        }

        var width = centred.Maximum() - centred.Minimum();
        var exponents = (centred - 1) / width;
        var leastTilt = Math.Log((1 - chain.Lambda) / width / 10);
        return Math.Exp(TiltedMatrixBound.Least(
            logTilt => LogSteps(chain, exponents * Math.Exp(logTilt), alpha), leastTilt, 5, rounds: 14));
    }

    private static double LogSteps(FiniteChain chain, Vector<double> exponents, double alpha)
    {
        // Noda's iteration: inverse iteration shifted by the current ρ, which keeps h positive.
        var tilted = chain.Transitions * Matrix<double>.Build.DiagonalOfDiagonalVector(exponents.PointwiseExp());
        var identity = Matrix<double>.Build.DenseIdentity(chain.StateCount);
        var h = Vector<double>.Build.Dense(chain.StateCount, 1);
        var ratios = tilted * h;
        for (var i = 0; i < Iterations && ratios.Maximum() - ratios.Minimum() > 1e-3 * Math.Abs(1 - ratios.Maximum()); i++)
        {
            var next = (ratios.Maximum() * (1 + 1e-14) * identity - tilted).Solve(h);
            if (!next.ForAll(value => value > 0 && double.IsFinite(value)))
            {
                break;
            }

            h = next / next.Maximum();
            ratios = (tilted * h).PointwiseDivide(h);
        }

        // Rounding must not pass for a rate. Where there is none, the value leads the search back to smaller tilts.
        var rate = -Math.Log(ratios.Maximum()) - 1e-15;
        return rate > 0 ? Math.Log(Math.Log(chain.Law * h / h.Minimum() / alpha) / rate) : 1000 - rate;
    }
}

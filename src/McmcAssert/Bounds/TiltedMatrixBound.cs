using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Bounds;

/// <summary>
/// Chernoff's bound on P(|average − mean| ≥ tol) from the exact moment generating function of a stationary finite
/// chain. It needs no gap and no reversibility, and shows how little <see cref="TwoStateBound"/> gives away.
/// </summary>
public static class TiltedMatrixBound
{
    /// <summary>The bound, capped at 1.</summary>
    public static double Tail(FiniteChain chain, Func<int, double> f, double tol, long steps)
    {
        ArgumentNullException.ThrowIfNull(chain);
        Require.Positive(tol);
        Require.AtLeast(steps, 1);
        var centred = chain.Centred(f);
        return Math.Min(1, UpperTail(chain, centred, tol, steps) + UpperTail(chain, -centred, tol, steps));
    }

    /// <summary>The fewest steps at which the bound is at most <paramref name="alpha"/>.</summary>
    public static long Steps(FiniteChain chain, Func<int, double> f, double tol, double alpha)
    {
        ArgumentNullException.ThrowIfNull(chain);
        var centred = chain.Centred(f);
        var enough = TwoStateBound.Steps(
            0, Math.Min(centred.Minimum(), -double.Epsilon), Math.Max(centred.Maximum(), 0), chain.Lambda, tol, alpha);
        return LeastSteps.Where(steps => Tail(chain, f, tol, steps) <= alpha, enough);
    }

    private static double UpperTail(FiniteChain chain, Vector<double> centred, double tol, long steps)
    {
        if (centred.Maximum() < tol * (1 - 1e-9))
        {
            return 0;
        }

        // Any tilt gives a bound. The best is near tol/σ², which is above the lower end of this search.
        var width = centred.Maximum() - centred.Minimum();
        var exponents = (centred - tol) / width;
        return Math.Exp(Least(logTilt => LogMoment(chain, exponents * Math.Exp(logTilt), steps), Math.Log(
            tol / width * (1 - chain.Lambda) / 10), 5));
    }

    // Golden section. Math.NET's own throws when the least value is at an end, as it is for a tail at the edge of the
    // range.
    internal static double Least(Func<double, double> f, double from, double to, int rounds = 36)
    {
        const double Ratio = 0.3819660112501051;
        var best = from + Ratio * (to - from);
        var least = f(best);
        for (var i = 0; i < rounds; i++)
        {
            var probe = best + Ratio * (to - best);
            var value = f(probe);
            (from, best, to, least) = value < least ? (best, probe, to, value) : (probe, best, from, least);
        }

        return least;
    }

    /// <summary>ln πᵀ(P·T)ⁿ1 with T = diag(exp(exponents)), by squaring, with the scale kept apart.</summary>
    private static double LogMoment(FiniteChain chain, Vector<double> exponents, long steps)
    {
        var (power, logPower) =
            (chain.Transitions * Matrix<double>.Build.DiagonalOfDiagonalVector(exponents.PointwiseExp()), 0.0);
        var (law, logLaw) = (chain.Law, 0.0);
        for (; steps > 0; steps /= 2)
        {
            var norm = power.InfinityNorm();
            (power, logPower) = (power / norm, logPower + Math.Log(norm));
            if (steps % 2 == 1)
            {
                law *= power;
                (logLaw, law) = (logLaw + logPower + Math.Log(law.Sum()), law / law.Sum());
            }

            (power, logPower) = (power * power, 2 * logPower);
        }

        return logLaw;
    }
}

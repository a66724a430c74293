using MathNet.Numerics.Distributions;
using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

public class TailBoundProperties
{
    [ChainProperty(MaxTest = 400)]
    public void Tail_IsNeverBelowTheExactTail(RandomChain chain)
    {
        var bounds = BoundsOf(chain);
        foreach (var (tol, above, below) in chain.ExactTails())
        {
            Assert.All(bounds, bound => NotBelow(above + below, bound.Tail(tol, chain.Steps), bound.Name));
        }
    }

    [ChainProperty(MaxTest = 40)]
    public void TiltedMatrix_LiesBetweenTheExactTailAndTheTwoStateBound(RandomChain chain)
    {
        foreach (var (tol, above, below) in chain.ExactTails().Where((_, i) => i % 7 == 0))
        {
            var tilted = TiltedMatrixBound.Tail(chain.Exact, chain.F, tol, chain.Steps);
            NotBelow(above + below, tilted, "tilted matrix");
            NotBelow(tilted / 1.001, TwoStateBound.Tail(chain.Mean, 0, 2, chain.Exact.Lambda, tol, chain.Steps), "two-state");
        }
    }

    [ChainProperty]
    public void RateFromPseudoGap_BoundsTheExactTail(RandomChain chain)
    {
        var gap = chain.Exact.PseudoSpectralGap;
        foreach (var (tol, above, _) in chain.ExactTails().Where(tail => tail.Above > 0 && chain.Steps > 1 / gap))
        {
            NotBelow(
                above,
                Math.Exp(-(chain.Steps - 1 / gap) * TwoStateBound.RateFromPseudoGap(chain.Mean / 2, Math.Min(1, (chain.Mean + tol) / 2), gap)),
                "pseudo gap");
        }
    }

    [ChainProperty]
    public void MedianOfMeans_IsNeverBelowTheExactTail(RandomChain chain)
    {
        var runVariance = chain.Exact.Variance(chain.F) * (1 + chain.Exact.Lambda) / (1 - chain.Exact.Lambda);
        foreach (var (tol, above, below) in chain.ExactTails())
        {
            foreach (var chains in new[] { 1, 3, 9 })
            {
                var exact = Enumerable.Range((chains + 1) / 2, (chains + 1) / 2)
                    .Sum(misses => Binomial.PMF(Math.Min(1, above), chains, misses) + Binomial.PMF(Math.Min(1, below), chains, misses));
                NotBelow(exact, MedianOfMeans.Tail(runVariance, tol, chain.Steps, chains), "median of means");
            }
        }
    }

    [ChainProperty]
    public void Steps_IsTheLeastThatReachesAlpha(RandomChain chain)
    {
        var (tol, alpha) = (0.3 / Math.Sqrt(chain.Steps), Math.Pow(10, -1 - chain.Steps % 7));
        Assert.All(BoundsOf(chain), bound =>
        {
            var steps = bound.Steps(tol, alpha);
            Assert.True(bound.Tail(tol, steps) <= alpha && (steps == 1 || bound.Tail(tol, steps - 1) > alpha), bound.Name);
            if (bound.HalfWidth?.Invoke(steps, alpha) is { } halfWidth)
            {
                Assert.Equal(1, bound.Tail(halfWidth, steps) / alpha, 1e-9);
            }
        });
    }

    [ChainProperty]
    public void MedianOfMeansPlan_IsTheLeastThatReachesAlpha(RandomChain chain)
    {
        var (runVariance, alpha) = (chain.Exact.AsymptoticVariance(chain.F) + 1, Math.Pow(10, -1 - chain.Steps % 11));
        var (chains, steps, _) = MedianOfMeans.Plan(runVariance, 0.1, alpha);
        Assert.True(MedianOfMeans.Tail(runVariance, 0.1, steps, chains) <= alpha * (1 + 1e-12));
        Assert.True(MedianOfMeans.Tail(runVariance, 0.1, steps - 1, chains) > alpha * (1 - 1e-8));

        var warm = MedianOfMeans.Plan(runVariance, 0.1, alpha, distance => BurnIn.FromMixingTime(50, distance));
        Assert.True(MedianOfMeans.Tail(runVariance, 0.1, warm.StepsPerChain, warm.Chains, BurnIn.DistanceFromMixingTime(50, warm.BurnIn)) <= alpha);
    }

    [ChainProperty]
    public void CltFreeIntervals_CoverAsPromised(RandomChain chain)
    {
        var deviations = chain.LawOfSum().Select(
            (probability, sum) => (Probability: probability, Size: Math.Abs((double)sum / chain.Steps - chain.Mean))).ToList();
        var runVariance = chain.Steps * deviations.Sum(one => one.Probability * one.Size * one.Size);
        var meanError = deviations.Sum(one => one.Probability * one.Size);
        foreach (var alpha in new[] { 0.5, 0.05 })
        {
            NotBelow(Missed(CltFreeInterval.HalfWidth(runVariance, chain.Steps, alpha)), alpha, "Corollary 1");
            NotBelow(Missed(CltFreeInterval.HalfWidthFromMeanError(meanError, alpha)), alpha, "Theorem 3");
        }

        double Missed(double halfWidth) => deviations.Where(one => one.Size >= halfWidth).Sum(one => one.Probability);
    }

    private static void NotBelow(double exact, double bound, string name) =>
        Assert.True(bound >= exact * (1 - 1e-8) || exact < 1e-290, $"{name}: the bound {bound} is below {exact}");

    private static List<Bound> BoundsOf(RandomChain chain)
    {
        var (exact, mean, min, max) = (chain.Exact, chain.Mean, chain.Values.Min(), chain.Values.Max());
        var (v, s, c) = (exact.Variance(chain.F), exact.AsymptoticVariance(chain.F), Math.Max(max - mean, mean - min));
        var (lambda, pseudo) = (exact.Lambda, exact.PseudoSpectralGap);
        List<Bound> bounds =
        [
            new("eq. 2.11", (t, n) => ChebyshevBound.GeneralTail(v, s, pseudo, t, n), (t, a) => ChebyshevBound.GeneralSteps(v, s, pseudo, t, a),
                (n, a) => ChebyshevBound.GeneralHalfWidth(v, s, pseudo, n, a)),
            new("eq. 2.12", (t, n) => BernsteinBound.GeneralTail(v, pseudo, c, t, n), (t, a) => BernsteinBound.GeneralSteps(v, pseudo, c, t, a),
                (n, a) => BernsteinBound.GeneralHalfWidth(v, pseudo, c, n, a)),
            new("Hoeffding", (t, n) => HoeffdingBound.Tail(max - min, lambda, t, n), (t, a) => HoeffdingBound.Steps(max - min, lambda, t, a),
                (n, a) => HoeffdingBound.HalfWidth(max - min, lambda, n, a)),
            new("Jiang-Sun-Fan", (t, n) => JiangSunFanBound.Tail(v, c, lambda, t, n), (t, a) => JiangSunFanBound.Steps(v, c, lambda, t, a)),
            new("two-state", (t, n) => TwoStateBound.Tail(mean, min, max, lambda, t, n), (t, a) => TwoStateBound.Steps(mean, min, max, lambda, t, a)),
            new(
                "with variance", (t, n) => TwoStateBound.Tail(mean, min, max, lambda, t, n, v),
                (t, a) => TwoStateBound.Steps(mean, min, max, lambda, t, a, v)),
        ];
        if (exact.SpectralGap is { } gap)
        {
            bounds.Add(new("eq. 2.8", (t, n) => ChebyshevBound.ReversibleTail(v, s, gap, t, n), (t, a) => ChebyshevBound.ReversibleSteps(v, s, gap, t, a),
                (n, a) => ChebyshevBound.ReversibleHalfWidth(v, s, gap, n, a)));
            bounds.Add(new("eq. 2.9", (t, n) => BernsteinBound.ReversibleTail(v, s, gap, c, t, n), (t, a) => BernsteinBound.ReversibleSteps(v, s, gap, c, t, a),
                (n, a) => BernsteinBound.ReversibleHalfWidth(v, s, gap, c, n, a)));
        }

        return bounds;
    }

    private sealed record Bound(
        string Name, Func<double, long, double> Tail, Func<double, double, long> Steps, Func<long, double, double>? HalfWidth = null);
}

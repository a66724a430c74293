using MathNet.Numerics;
using McmcAssert.ReferenceModels;
using static McmcAssert.SuiteBenchmark.GeneralFault;

namespace McmcAssert.SuiteBenchmark;

/// <summary>Faults in samplers that use nothing but the density.</summary>
internal static class WalkFaults
{
    public static GeneralFault[] All =>
    [
        OfStep("No Hastings correction", NoHastingsCorrection),
        OfStep("Wrong move at 5% of steps", (target, faulty, x, rng) =>
            rng.Next(20) == 0 ? NoHastingsCorrection(target, faulty, x, rng) : target.Walk(x, rng)),
        OfStep("Transposed Cholesky factor", TransposedFactor),
        OfStep("No Jacobian", NoJacobian),
        OfStep("Rejected moves not recorded", RejectionsNotRecorded),
        OfStep("Proposals redrawn until in bounds", RedrawnUntilInBounds),
        OfStep("Never moves", (target, faulty, x, rng) => faulty ? x : target.Walk(x, rng)),
        OfStep("Samples the prior", (target, faulty, x, rng) => CrankNicolson(target, x, rng, ignoresTarget: faulty)),
        new("Adaptation never stops", EndlessAdaptation),
        OfStep("Gibbs on stale values", StaleValues),
        OfStep("Stale cached density", StaleDensity),
        OfStep("Last site never updated", LastSiteSkipped),
        OfStep("Variance 2% too high", (target, faulty, x, rng) => CrankNicolson(target, x, rng, faulty ? 1.02 : 1)),
    ];

    /// <summary>A coordinate with a lower bound gets a log-normal proposal for its distance from it.</summary>
    private static double[] NoHastingsCorrection(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        var i = rng.Next(x.Length);
        if (double.IsInfinity(target.Lower[i]))
        {
            return target.WalkOne(x, i, rng);
        }

        var logFactor = rng.NextGaussian();
        var y = x.With(i, target.Lower[i] + (x[i] - target.Lower[i]) * Math.Exp(logFactor));
        return target.Choose(x, y, rng, faulty ? 0 : logFactor);
    }

    /// <summary>A coordinate with two bounds is moved on the logit scale.</summary>
    private static double[] NoJacobian(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        var i = rng.Next(x.Length);
        var width = target.Upper[i] - target.Lower[i];
        if (double.IsInfinity(width))
        {
            return target.WalkOne(x, i, rng);
        }

        var p = Math.Clamp((x[i] - target.Lower[i]) / width, 0, 1);
        var q = SpecialFunctions.Logistic(SpecialFunctions.Logit(p) + 1.6 * rng.NextGaussian());
        var logJacobian = Math.Log(q * (1 - q) / (p * (1 - p)));
        return target.Choose(x, x.With(i, target.Lower[i] + width * q), rng, faulty ? 0 : logJacobian);
    }

    /// <summary>
    /// Half the steps propose two neighbouring coordinates afresh, from a correlated normal pair about 0.
    /// </summary>
    private static double[] TransposedFactor(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        // The factor's rows are (1, 0) and (Shared, Own).
        const double Shared = 0.8, Own = 0.6;
        if (target.IsScalar || rng.Next(2) == 0)
        {
            return target.Walk(x, rng);
        }

        var (i, a, b) = (rng.Next(x.Length - 1), rng.NextGaussian(), rng.NextGaussian());
        var (first, second) = faulty ? (a + Shared * b, Own * b) : (a, Shared * a + Own * b);
        var y = x.With(i, first * target.Scale[i]).With(i + 1, second * target.Scale[i + 1]);
        return target.Choose(x, y, rng, LogProposal(x) - LogProposal(y));

        double LogProposal(double[] state)
        {
            var (u, v) = (state[i] / target.Scale[i], state[i + 1] / target.Scale[i + 1]);
            return -(u * u + Math.Pow((v - Shared * u) / Own, 2)) / 2;
        }
    }

    private static double[] RejectionsNotRecorded(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        // The limit ends the search in the funnel's neck, where hardly any move is accepted.
        var y = target.Walk(x, rng);
        for (var tries = 0; faulty && y == x && tries < 100; tries++)
        {
            y = target.Walk(x, rng);
        }

        return y;
    }

    private static double[] RedrawnUntilInBounds(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        double[] y;
        do
        {
            y = target.Nudge(x, target.UsualSize(), rng);
        }
        while (faulty && double.IsNegativeInfinity(target.LogDensity(y)));
        return target.Choose(x, y, rng);
    }

    /// <summary>
    /// The proposal preserves a normal prior about 0 with the target's scales, so only the rest of the density is
    /// judged. A random-walk step now and then serves targets that are far from that prior.
    /// </summary>
    private static double[] CrankNicolson(
        TestTarget target, double[] x, Rng rng, double noiseVariance = 1, bool ignoresTarget = false)
    {
        const double Kept = 0.7;
        if (rng.Next(4) == 0)
        {
            return target.Walk(x, rng);
        }

        var y = target.Nudge(
            Array.ConvertAll(x, value => Kept * value), Math.Sqrt((1 - Kept * Kept) * noiseVariance), rng);
        var logPriorRatio = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            logPriorRatio += (x[i] * x[i] - y[i] * y[i]) / (2 * target.Scale[i] * target.Scale[i]);
        }

        return ignoresTarget ? y : target.Choose(x, y, rng, -logPriorRatio);
    }

    // The proposal's size doubles on acceptance and halves on rejection. In the twin it stays as it is.
    private static Chain<double[]> EndlessAdaptation(TestTarget target, bool faulty) =>
        Chain.FromRuns((seed, draws) => AdaptingRun(target, faulty, new Rng(seed)).Take(draws));

    private static IEnumerable<double[]> AdaptingRun(TestTarget target, bool adapts, Rng rng)
    {
        var (x, size) = (target.Draw(rng), target.UsualSize());
        while (true)
        {
            var y = target.Choose(x, target.Nudge(x, size, rng), rng);
            size *= !adapts ? 1 : y == x ? 0.5 : 2;
            yield return x = y;
        }
    }

    /// <summary>Updates two neighbouring coordinates. The fault judges both against the old state.</summary>
    private static double[] StaleValues(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        var i = rng.Next(x.Length);
        var next = (i + 1) % x.Length;
        var first = target.WalkOne(x, i, rng);
        return faulty ? first.With(next, target.WalkOne(x, next, rng)[next]) : target.WalkOne(first, next, rng);
    }

    /// <summary>The second of two updates compares with the density from before the first.</summary>
    private static double[] StaleDensity(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        var first = target.WalkOne(x, rng.Next(x.Length), rng);
        var y = target.Nudge(first, target.UsualSize(), rng);
        return rng.Accepts(target.LogDensity(y) - target.LogDensity(faulty ? x : first)) ? y : first;
    }

    private static double[] LastSiteSkipped(TestTarget target, bool faulty, double[] x, Rng rng) =>
        target.WalkOne(x, rng.Next(faulty ? x.Length - 1 : x.Length), rng);
}

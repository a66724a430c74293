using System.Runtime.CompilerServices;

namespace McmcAssert.ReferenceModels;

/// <summary>The yardstick of a scorecard. Its seed is fixed, so each target always shows the same figure.</summary>
internal static class TunedRandomWalk
{
    // These give a standard error of about 10%, and runs that are long enough for an autocorrelation time of 200.
    private const int Runs = 256;
    private const int Draws = 1000;

    // Enough to settle the acceptance rate to about 0.01.
    private const int TuningSteps = 4000;

    private static readonly ConditionalWeakTable<TestTarget, Lazy<SamplingCost?>> Costs = [];

    public static SamplingCost? CostOn(TestTarget target) =>
        Costs.GetValue(target, key => new(() => Measure(key))).Value;

    private static SamplingCost? Measure(TestTarget target)
    {
        var rng = new Rng(0, nameof(TunedRandomWalk));
        var size = TuneStepSize(target, rng);
        var calls = new CallCounter();
        var (counted, log) = (target.CountedBy(calls), new RunLog(target, calls, new(Draws)));
        for (var run = 0; run < Runs; run++)
        {
            var see = log.StartRun();
            var x = counted.Draw(rng);
            var here = counted.LogDensity(x);
            for (var draw = 0; draw < Draws; draw++)
            {
                var y = Propose(target, x, size, rng);
                var there = counted.LogDensity(y);
                (x, here) = rng.Accepts(there - here) ? (y, there) : (x, here);
                see(x);
            }
        }

        return log.Cost();
    }

    /// <summary>Robbins–Monro steps on the logarithm of the size, each from a fresh exact draw.</summary>
    private static double TuneStepSize(TestTarget target, Rng rng)
    {
        // For normal targets the best rate falls from 0.44 in one dimension to 0.234 in many. This joins the two.
        var wanted = 0.234 + (0.44 - 0.234) / target.Dimension;
        var size = 2.4 / Math.Sqrt(target.Dimension);
        for (var step = 1; step <= TuningSteps; step++)
        {
            var x = target.Draw(rng);
            var accepted = rng.Accepts(target.LogDensity(Propose(target, x, size, rng)) - target.LogDensity(x));
            size *= Math.Exp(((accepted ? 1 : 0) - wanted) / Math.Pow(step, 0.6));
        }

        return size;
    }

    private static double[] Propose(TestTarget target, double[] x, double size, Rng rng)
    {
        var y = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + size * target.Scale[i] * rng.NextGaussian();
        }

        return y;
    }
}

using McmcAssert.ReferenceModels;
using static McmcAssert.SuiteBenchmark.GeneralFault;

namespace McmcAssert.SuiteBenchmark;

/// <summary>Faults in samplers that add a height, a gradient, a momentum, a second chain or an ensemble.</summary>
internal static class AuxiliaryFaults
{
    public static GeneralFault[] All =>
    [
        OfStep("Slice interval not placed at random", CentredSlice),
        OfStep("Unadjusted Langevin step", (target, faulty, x, rng) => Langevin(target, x, rng, adjusts: !faulty)),
        OfStep("Variance used as deviation", (target, faulty, x, rng) => Langevin(target, x, rng, squares: faulty)),
        OfStep("Momentum and kinetic energy disagree", (t, faulty, x, rng) => Hamiltonian(t, x, rng, faulty ? 1.1 : 1)),
        OfStep("Positions clamped at a bound", (target, faulty, x, rng) => Hamiltonian(target, x, rng, clamps: faulty)),
        OfStep("Mass set to the variance", (t, faulty, x, rng) => Hamiltonian(t, x, rng, invertsMass: faulty))
            with { OnlyWastesWork = true },
        OfStep("Wrong Langevin correction", (t, faulty, x, rng) => Langevin(t, x, rng, keepsGradient: faulty)),
        OfStep("NUTS always takes the new subtree", (t, faulty, x, rng) => new NoUTurn(t, rng).Step(x, faulty)),
        new("Wrong swap ratio", (target, faulty) => Tempering(target, ignoresHot: faulty)),
        new("Swap copies one way", (target, faulty) => Tempering(target, copies: faulty)),
        new("Snooker move picks its own walker", Snooker),
    ];

    private static double[] CentredSlice(TestTarget target, bool faulty, double[] x, Rng rng)
    {
        var i = rng.Next(x.Length);
        var (height, width) = (target.LogDensity(x) + Math.Log(1 - rng.NextDouble()), 3 * target.Scale[i]);
        var left = x[i] - width * (faulty ? 0.5 : rng.NextDouble());
        var right = left + width;
        double[] y;
        while (target.LogDensity(y = x.With(i, left + (right - left) * rng.NextDouble())) < height)
        {
            (left, right) = y[i] < x[i] ? (y[i], right) : (left, y[i]);
        }

        return y;
    }

    /// <param name="squares">
    /// Whether the noise is scaled by its variance, while the correction uses its deviation.
    /// </param>
    private static double[] Langevin(
        TestTarget target, double[] x, Rng rng, bool adjusts = true, bool squares = false, bool keepsGradient = false)
    {
        const double Size = 0.8;
        var forward = Drifted(x);
        var y = target.Nudge(forward, squares ? Size * Size : Size, rng);
        var backward = keepsGradient ? [.. y.Select((value, i) => value + forward[i] - x[i])] : Drifted(y);
        return adjusts ? target.Choose(x, y, rng, LogProposal(x, backward) - LogProposal(y, forward)) : y;

        double[] Drifted(double[] from)
        {
            var mean = target.Gradient(from);
            for (var i = 0; i < mean.Length; i++)
            {
                mean[i] = from[i] + Size * Size * target.Scale[i] * target.Scale[i] * mean[i] / 2;
            }

            return mean;
        }

        double LogProposal(double[] to, double[] mean)
        {
            var sum = 0.0;
            for (var i = 0; i < to.Length; i++)
            {
                var z = (to[i] - mean[i]) / (Size * target.Scale[i]);
                sum -= z * z / 2;
            }

            return sum;
        }
    }

    /// <summary>The twin reflects at the bounds.</summary>
    /// <param name="invertsMass">
    /// Whether each mass is the variance, not its inverse. The leaps are then made small enough for the fastest
    /// coordinate. </param>
    private static double[] Hamiltonian(
        TestTarget target, double[] x, Rng rng, double momentumDeviation = 1, bool clamps = false,
        bool invertsMass = false)
    {
        var (size, least) = (0.3 + 0.2 * rng.NextDouble(), invertsMass ? target.Scale.Min() : 0);
        var (steps, momentum) = (new double[x.Length], new double[x.Length]);
        for (var i = 0; i < x.Length; i++)
        {
            steps[i] = size * (invertsMass ? least * least / target.Scale[i] : target.Scale[i]);
            momentum[i] = momentumDeviation * rng.NextGaussian();
        }

        var kinetic = Kinetic();
        double[] y = [.. x];
        var force = target.Gradient(y);
        for (var leap = 0; leap < 3; leap++)
        {
            Kick();
            for (var i = 0; i < y.Length; i++)
            {
                y[i] += steps[i] * momentum[i];
                while (Math.Clamp(y[i], target.Lower[i], target.Upper[i]) is var bound && Math.Abs(y[i] - bound) > 0)
                {
                    (y[i], momentum[i]) = clamps ? (bound, momentum[i]) : (2 * bound - y[i], -momentum[i]);
                }
            }

            force = target.Gradient(y);
            Kick();
        }

        return target.Choose(x, y, rng, kinetic - Kinetic());

        double Kinetic() => momentum.Sum(p => p * p) / 2;

        void Kick()
        {
            for (var i = 0; i < x.Length; i++)
            {
                momentum[i] += steps[i] * force[i] / 2;
            }
        }
    }

    /// <summary>
    /// The hot chain's target is the cold one's, stretched to twice its size about a draw. Unlike a power of the
    /// density, that can be drawn exactly.
    /// </summary>
    private static Chain<double[]> Tempering(TestTarget target, bool ignoresHot = false, bool copies = false) =>
        Chain.FromSampler<Func<double[]>, double[]>(
        rng =>
        {
            var (centre, cold) = (target.Draw(rng), target.Draw(rng));
            var hot = Stretch(target.Draw(rng), 2);
            return () =>
            {
                cold = target.Walk(cold, rng);
                hot = Stretch(target.Walk(Stretch(hot, 0.5), rng), 2);
                var ofHot = ignoresHot
                    ? 0
                    : target.LogDensity(Stretch(cold, 0.5)) - target.LogDensity(Stretch(hot, 0.5));
                (cold, hot) = target.Choose(cold, hot, rng, ofHot) == hot ? (hot, copies ? hot : cold) : (cold, hot);
                return cold;
            };

            double[] Stretch(double[] x, double factor) =>
                [.. x.Select((value, i) => double.Lerp(centre[i], value, factor))];
        },
        next => next());

    /// <summary>
    /// ter Braak &amp; Vrugt (2008). Two walkers size each jump, and with the fault one of them can be the one that
    /// jumps.
    /// </summary>
    private static Chain<double[]> Snooker(TestTarget target, bool faulty)
    {
        const int Walkers = 5;
        return Chain.FromSampler<Func<double[]>, double[]>(Start, next => next()).WithWalkers(Walkers);

        Func<double[]> Start(Rng rng)
        {
            double[][] walkers = [.. Enumerable.Range(0, Walkers).Select(_ => target.Draw(rng))];
            var own = -1;
            return () =>
            {
                own = (own + 1) % Walkers;
                var (x, pivot) = (walkers[own], Other());
                var (first, second) = faulty ? (Any(), Any()) : (Other(), Other());
                var (along, length) = (0.0, 0.0);
                for (var i = 0; i < x.Length; i++)
                {
                    along += (first[i] - second[i]) * (x[i] - pivot[i]);
                    length += (x[i] - pivot[i]) * (x[i] - pivot[i]);
                }

                // The jump is along the line to the pivot, in units of the distance to it.
                var jump = (1.2 + rng.NextDouble()) * along / length;
                double[] y = [.. x.Select((value, i) => value + jump * (value - pivot[i]))];
                return walkers[own] = target.Choose(x, y, rng, (x.Length - 1) * Math.Log(Math.Abs(1 + jump)));
            };

            double[] Any() => walkers[rng.Next(Walkers)];

            double[] Other() => walkers[(own + 1 + rng.Next(Walkers - 1)) % Walkers];
        }
    }
}

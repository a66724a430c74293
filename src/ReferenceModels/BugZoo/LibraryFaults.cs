namespace McmcAssert.ReferenceModels;

/// <summary>Small versions of faults that were found in a published library of samplers.</summary>
internal static class LibraryFaults
{
    public static Specimen[] All => [ClampedPositions(), SnookerPicksItself(), MassIsVariance()];

    private static Specimen ClampedPositions()
    {
        const double Limit = 3, Step = 0.3;
        var mass = 1 - Math.Exp(-Limit);
        var mean = 1 - Limit * Math.Exp(-Limit) / mass;
        var variance = 1 - Limit * Limit * Math.Exp(-Limit) / (mass * mass);
        var law = new Law(
            rng => [-Math.Log(1 - mass * rng.NextDouble())], new("x", x => x[0]), mean, variance,
            x => (1 - Math.Exp(-Math.Clamp(x, 0, Limit))) / mass)
        {
            LogDensity = x => x[0] is >= 0 and <= Limit ? -x[0] : double.NegativeInfinity,
        };
        return new(
            "Positions clamped at a bound",
            "Hamiltonian Monte Carlo for an exponential target cut to [0, 3] clamps a position that leaves it, where "
            + "it should reflect.",
            law,
            faulty => (x, rng) =>
            {
                var (position, momentum) = (x[0], rng.NextGaussian());
                var energy = position + momentum * momentum / 2;
                for (var leap = 0; leap < 5; leap++)
                {
                    momentum -= Step / 2;
                    position += Step * momentum;
                    while (position is < 0 or > Limit)
                    {
                        var bound = Math.Clamp(position, 0, Limit);
                        (position, momentum) = faulty ? (bound, momentum) : (2 * bound - position, -momentum);
                    }

                    momentum -= Step / 2;
                }

                x[0] = rng.Accepts(energy - position - momentum * momentum / 2) ? position : x[0];
            });
    }

    // ter Braak & Vrugt (2008). The state is the two coordinates of each walker in turn, and a step moves each walker
    // once.
    private static Specimen SnookerPicksItself()
    {
        const int Walkers = 5;
        var law = Law.NormalSquare with
        {
            Draw = rng => [.. Enumerable.Range(0, 2 * Walkers).Select(_ => rng.NextGaussian())]
        };
        return new(
            "Snooker move picks its own walker",
            "An ensemble for a normal pair sizes each jump by two walkers, one of which can be the walker that jumps.",
            law,
            faulty => (x, rng) =>
            {
                for (var walker = 0; walker < Walkers; walker++)
                {
                    Jump(x, walker, faulty, rng);
                }
            })
        {
            IsReversible = false,
            Parts = faulty => [("a random walker", (x, rng) => Jump(x, rng.Next(Walkers), faulty, rng))],
        };

        static void Jump(double[] x, int walker, bool faulty, Rng rng)
        {
            var (own, pivot) = (2 * walker, 2 * Other(walker, rng));
            var (first, second) = faulty
                ? (2 * rng.Next(Walkers), 2 * rng.Next(Walkers))
                : (2 * Other(walker, rng), 2 * Other(walker, rng));
            var (dx, dy) = (x[own] - x[pivot], x[own + 1] - x[pivot + 1]);

            // The jump is along the line to the pivot, in units of the distance to it.
            var projection = ((x[first] - x[second]) * dx + (x[first + 1] - x[second + 1]) * dy) / (dx * dx + dy * dy);
            var jump = (1.2 + rng.NextDouble()) * projection;
            var (a, b) = (x[own] + jump * dx, x[own + 1] + jump * dy);
            var logRatio = (x[own] * x[own] + x[own + 1] * x[own + 1] - a * a - b * b) / 2;
            if (rng.Accepts(logRatio + Math.Log(Math.Abs(1 + jump))))
            {
                (x[own], x[own + 1]) = (a, b);
            }
        }

        static int Other(int walker, Rng rng) => (walker + 1 + rng.Next(Walkers - 1)) % Walkers;
    }

    // As in the No-U-Turn sampler, the fastest coordinate sets the size of a leap and the slowest sets their number.
    // The wrong mass makes one of them 8 times slower, so a step mixes as well as before and costs 8 times as much.
    private static Specimen MassIsVariance()
    {
        const double Variance = 8;
        var law = Law.Square(rng =>
            [rng.NextGaussian(), Math.Sqrt(Variance) * rng.NextGaussian()], new("y²", x => x[1] * x[1]), Variance) with
        {
            LogDensity = x => -(x[0] * x[0] + x[1] * x[1] / Variance) / 2,
        };
        return new(
            "Mass set to the variance",
            "Hamiltonian Monte Carlo for normal variables of variance 1 and 8 takes those as its masses, where it "
            + "should take their inverses.",
            law,
            faulty => (x, rng) =>
            {
                var (mass, step) = (faulty ? Variance : 1 / Variance, 0.4 + 0.2 * rng.NextDouble());
                var (a, b, p, q) = (x[0], x[1], rng.NextGaussian(), Math.Sqrt(mass) * rng.NextGaussian());
                var before = Energy(a, b, p, q, mass);
                var (kick, drift) = (step / (2 * Variance), step / mass);
                for (var leap = Leaps(faulty); leap > 0; leap--)
                {
                    (p, q) = (p - step / 2 * a, q - kick * b);
                    (a, b) = (a + step * p, b + drift * q);
                    (p, q) = (p - step / 2 * a, q - kick * b);
                }

                (x[0], x[1]) = rng.Accepts(before - Energy(a, b, p, q, mass)) ? (a, b) : (x[0], x[1]);
            },
            gradientCalls: Leaps);

        static int Leaps(bool faulty) => faulty ? 24 : 3;

        static double Energy(double a, double b, double p, double q, double mass) =>
            (a * a + b * b / Variance + p * p + q * q / mass) / 2;
    }
}

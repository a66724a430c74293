using MathNet.Numerics;

namespace McmcAssert.ReferenceModels;

/// <summary>Faults in one move of a sampler, some of which the rest of the sampler nearly hides.</summary>
internal static class MoveFaults
{
    public static Specimen[] All =>
        [RareWrongMove(), WrongBirthRatio(), TransposedFactor(), WrongLangevinCorrection(), OneWaySwap(), NewSubtree()];

    private static Specimen RareWrongMove()
    {
        return new(
            "Wrong move at 5% of steps",
            "A walk on a Gamma(6) target is mixed with a rare rescaling that lacks its Hastings term.",
            Law.GammaOfShape(6),
            faulty => (x, rng) => (rng.NextDouble() < 0.05 ? Rescale(faulty) : Walk)(x, rng))
        { Parts = faulty => [("walk", Walk), ("rescale", Rescale(faulty))] };

        static void Walk(double[] x, Rng rng) => Propose(x, x[0] + 5 * rng.NextGaussian(), logHastings: 0, rng);

        static Action<double[], Rng> Rescale(bool faulty) => (x, rng) =>
        {
            var logFactor = rng.NextGaussian();
            Propose(x, x[0] * Math.Exp(logFactor), faulty ? 0 : logFactor, rng);
        };

        static void Propose(double[] x, double y, double logHastings, Rng rng) =>
            x[0] = y > 0 && rng.Accepts(5 * Math.Log(y / x[0]) - (y - x[0]) + logHastings) ? y : x[0];
    }

    // The state is the number of points, and then a slot for each. So that its length is fixed, spare slots are
    // uniform.
    private static Specimen WrongBirthRatio()
    {
        const int Slots = 4;
        const double Rate = 1.5;
        double[] counts = [.. Enumerable.Range(0, Slots + 1).Select(count => (double)count)];
        var weights = Array.ConvertAll(counts, count => Math.Pow(Rate, count) / SpecialFunctions.Factorial((int)count));
        var chances = Array.ConvertAll(weights, weight => weight / weights.Sum());
        var law = Law.Discrete(Draw, new("points", x => x[0]), counts, chances) with
        {
            LogDensity = x => counts.Contains(x[0]) && x.Skip(1).All(place => place is > 0 and < 1)
                ? Math.Log(chances[(int)x[0]]) + x.Skip(1).Take((int)x[0]).Sum(place => Math.Log(2 * place))
                : double.NegativeInfinity,
        };
        return new(
            "Wrong ratio for a birth",
            "Birth and death for a Poisson process counts the points before a birth, "
            + "where it should count those after.",
            law,
            faulty => (x, rng) =>
            {
                var (count, fresh) = ((int)x[0], 1 - rng.NextDouble());
                var isBirth = rng.Next(2) == 0;
                var larger = isBirth ? count + 1 : count;
                if (larger is 0 or > Slots)
                {
                    return;
                }

                var slot = 1 + rng.Next(larger);
                var logBirthRatio = Math.Log(Rate * 2 * (isBirth ? fresh : x[slot]) / (faulty ? larger - 1 : larger));
                if (rng.Accepts(isBirth ? logBirthRatio : -logBirthRatio))
                {
                    Array.Copy(x, isBirth ? slot : slot + 1, x, isBirth ? slot + 1 : slot, larger - slot);
                    (x[0], x[isBirth ? slot : larger]) = (isBirth ? count + 1 : count - 1, fresh);
                }
            });

        double[] Draw(Rng rng)
        {
            var count = MathNet.Numerics.Distributions.Categorical.Sample(rng, chances);
            var places = Enumerable.Range(0, Slots)
                .Select(slot => Math.Pow(1 - rng.NextDouble(), slot < count ? 0.5 : 1));
            return [count, .. places];
        }
    }

    private static Specimen TransposedFactor()
    {
        const double Correlation = 0.5, Width = 1.3;
        var law = Law.CorrelatedPair(Correlation);
        var rest = Math.Sqrt(1 - Correlation * Correlation);
        return new(
            "Transposed Cholesky factor",
            "An independence sampler for a correlated normal pair draws with the transpose of its proposal's factor.",
            law,
            faulty => (x, rng) =>
            {
                var (u, v) = (Width * rng.NextGaussian(), Width * rng.NextGaussian());
                double[] y = faulty ? [u + Correlation * v, rest * v] : [u, Correlation * u + rest * v];

                // The proposal is the target made wider, so their ratio is a power of the target.
                if (rng.Accepts((1 - 1 / (Width * Width)) * (law.LogDensity(y) - law.LogDensity(x))))
                {
                    y.CopyTo(x, 0);
                }
            });
    }

    private static Specimen WrongLangevinCorrection() => new(
        "Wrong Langevin correction",
        "An adjusted Langevin step works out the reverse proposal with the gradient at the old point.",
        Law.NormalSquare,
        faulty => (x, rng) =>
        {
            const double Step = 1, Drift = Step * Step / 2;
            var forward = rng.NextGaussian();
            var y = x[0] - Drift * x[0] + Step * forward;
            var backward = (x[0] - y + Drift * (faulty ? x[0] : y)) / Step;
            x[0] = rng.Accepts((x[0] * x[0] - y * y + forward * forward - backward * backward) / 2) ? y : x[0];
        });

    private static Specimen OneWaySwap()
    {
        const double Hot = 0.25;
        var law = Law.NormalSquare with
        {
            Draw = rng => [rng.NextGaussian(), rng.NextGaussian() / Math.Sqrt(Hot)],
            LogDensity = x => -(x[0] * x[0] + Hot * x[1] * x[1]) / 2,
        };
        return new(
            "Swap copies one way",
            "Parallel tempering swaps two states without a temporary, so both end as the hot one.",
            law,
            faulty => (x, rng) => (rng.Next(2) == 0 ? Walks : Swap(faulty))(x, rng))
        { Parts = faulty => [("walks", Walks), ("swap", Swap(faulty))] };

        static void Walks(double[] x, Rng rng) =>
            (x[0], x[1]) = (rng.NormalWalk(x[0], 2.4), rng.NormalWalk(x[1], 4.8, Hot));

        static Action<double[], Rng> Swap(bool faulty) => (x, rng) =>
        {
            if (rng.Accepts((1 - Hot) * (x[0] * x[0] - x[1] * x[1]) / 2))
            {
                (x[0], x[1]) = (x[1], faulty ? x[1] : x[0]);
            }
        };
    }

    private static Specimen NewSubtree() => new(
        "NUTS always takes the new subtree",
        "The No-U-Turn sampler moves to each new half of its trajectory, whatever that half's weight.",
        Law.NormalSquare,
        faulty => (x, rng) => x[0] = NoUTurn.Step(x[0], alwaysTakesNew: faulty, rng));
}

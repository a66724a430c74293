namespace McmcAssert.ReferenceModels;

/// <summary>Faults in drawing from a conditional law, and in combining updates.</summary>
internal static class GibbsFaults
{
    private const double Correlation = 0.5;
    private const double ConditionalVariance = 1 - Correlation * Correlation;

    private static readonly double ConditionalDeviation = Math.Sqrt(ConditionalVariance);

    public static Specimen[] All =>
        [StaleValues(), VarianceAsDeviation(), StaleDensity(), IndexAsValue(), LastSiteSkipped(), VarianceTooHigh()];

    private static Specimen StaleValues() => new(
        "Gibbs on stale values", "Both halves of a correlated normal pair are drawn given the old "
        + "state.", Law.CorrelatedPair(Correlation), faulty => (x, rng) =>
        {
            var old = x[0];
            x[0] = Conditional(x[1], rng);
            x[1] = Conditional(faulty ? old : x[0], rng);
        })
    { IsReversible = false, Parts = _ => [("x", (x, rng) => x[0] = Conditional(x[1], rng)), ("y", DrawY)] };

    private static Specimen VarianceAsDeviation() => new(
        "Variance used as deviation", "Gibbs on a correlated normal pair scales its noise by the conditional "
        + "variance.", Law.CorrelatedPair(Correlation), faulty => (x, rng) =>
        {
            var site = rng.Next(2);
            x[site] =
                Correlation * x[1 - site] + (faulty ? ConditionalVariance : ConditionalDeviation) * rng.NextGaussian();
        });

    private static Specimen StaleDensity() => new(
        "Stale cached density", "A Metropolis update of x compares with the density from before y's Gibbs "
        + "update.", Law.CorrelatedPair(Correlation), faulty => (x, rng) =>
        {
            var cached = LogDensity(x[0], x[1]);
            x[1] = Conditional(x[0], rng);
            cached = faulty ? cached : LogDensity(x[0], x[1]);
            WalkX(x, cached, rng);
        })
    { IsReversible = false, Parts = _ => [("y", DrawY), ("x", (x, rng) => WalkX(x, LogDensity(x[0], x[1]), rng))] };

    private static Specimen IndexAsValue()
    {
        double[] values = [0, 1, 2, 4], chances = [0.3, 0.3, 0.2, 0.2];
        var law = Law.Discrete(rng => [values[Index(rng)]], new("x", x => x[0]), values, chances) with
        {
            LogDensity = x => Array.IndexOf(values, x[0]) is >= 0 and var index
                ? Math.Log(chances[index])
                : double.NegativeInfinity,
            States = [.. values.Select(value => new[] { value })],
        };
        return new("Index used as value", "A draw from the values 0, 1, 2 and 4 returns its position in "
            + "that list.", law, faulty => (x, rng) =>
        {
            var index = Index(rng);
            x[0] = faulty ? index : values[index];
        });

        int Index(Rng rng)
        {
            var (index, left) = (0, rng.NextDouble());
            while (index < chances.Length - 1 && (left -= chances[index]) >= 0)
            {
                index++;
            }

            return index;
        }
    }

    private static Specimen LastSiteSkipped() => new(
        "Last site never updated",
        "Random-scan Gibbs on three normal variables takes an exclusive upper limit for an inclusive one.",
        Law.Gaussian(0, 1) with
        {
            Draw = rng => [rng.NextGaussian(), rng.NextGaussian(), rng.NextGaussian()],
            Statistic = new("x[2]", x => x[2])
        },
        faulty => (x, rng) => x[rng.Next(0, faulty ? x.Length - 1 : x.Length)] = rng.NextGaussian());

    private static Specimen VarianceTooHigh() => new(
        "Variance 2% too high", "An over-relaxed update of a normal variable uses noise with 2% too much variance.",
        Law.NormalSquare, faulty =>
        {
            const double Relaxation = -0.3;
            var noise = Math.Sqrt((1 - Relaxation * Relaxation) * (faulty ? 1.02 : 1));
            return (x, rng) => x[0] = Relaxation * x[0] + noise * rng.NextGaussian();
        });

    private static void DrawY(double[] x, Rng rng) => x[1] = Conditional(x[0], rng);

    private static void WalkX(double[] x, double logDensity, Rng rng)
    {
        var proposal = x[0] + 2 * rng.NextGaussian();
        x[0] = rng.Accepts(LogDensity(proposal, x[1]) - logDensity) ? proposal : x[0];
    }

    private static double Conditional(double other, Rng rng) =>
        Correlation * other + ConditionalDeviation * rng.NextGaussian();

    private static double LogDensity(double x, double y) =>
        -(x * x - 2 * Correlation * x * y + y * y) / (2 * ConditionalVariance);
}

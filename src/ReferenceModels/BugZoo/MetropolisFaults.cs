using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace McmcAssert.ReferenceModels;

/// <summary>Faults in proposing, accepting and recording a move.</summary>
internal static class MetropolisFaults
{
    public static Specimen[] All =>
    [
        NoHastingsCorrection(), NoJacobian(), RejectionsNotRecorded(), RedrawnUntilInBounds(),
        NeverMoves(), AlwaysAcceptedFlips(), SamplesThePrior(), EndlessAdaptation(),
    ];

    private static Specimen NoHastingsCorrection() => new(
        "No Hastings correction", "A log-normal proposal for a Gamma(6) target is treated as symmetric.",
        Law.GammaOfShape(6), faulty => (x, rng) =>
        {
            var logFactor = rng.NextGaussian();
            var y = x[0] * Math.Exp(logFactor);
            var logHastings = faulty ? 0 : logFactor;
            x[0] = rng.Accepts(5 * logFactor - (y - x[0]) + logHastings) ? y : x[0];
        });

    private static Specimen NoJacobian()
    {
        var law = new Law(rng => [Beta.Sample(rng, 4, 6)], new("p", p => p[0]), 0.4, 0.24 / 11, p =>
            Beta.CDF(4, 6, Math.Clamp(p, 0, 1)))
        {
            LogDensity = p => p[0] is > 0 and < 1
                ? 3 * Math.Log(p[0]) + 5 * Math.Log(1 - p[0])
                : double.NegativeInfinity,
        };
        return new("No Jacobian", "A Beta(4, 6) target is sampled on the logit scale with its density "
            + "unchanged.", law, faulty => (p, rng) =>
        {
            var q = SpecialFunctions.Logistic(SpecialFunctions.Logit(p[0]) + 1.6 * rng.NextGaussian());
            var (successes, failures) = (Math.Log(q / p[0]), Math.Log((1 - q) / (1 - p[0])));
            var logJacobian = faulty ? 0 : successes + failures;
            p[0] = rng.Accepts(3 * successes + 5 * failures + logJacobian) ? q : p[0];
        });
    }

    private static Specimen RejectionsNotRecorded() => new(
        "Rejected moves not recorded", "Metropolis on a normal target returns a draw only when it accepts.",
        Law.NormalSquare, faulty => (x, rng) =>
        {
            var before = x[0];
            do
            {
                x[0] = rng.NormalWalk(before, 2.4);
            }
            while (faulty && x[0] == before);
        });

    private static Specimen RedrawnUntilInBounds() => new(
        "Proposals redrawn until in bounds", "A negative proposal for an exponential target is drawn again, not "
        + "rejected.", Law.GammaOfShape(1), faulty => (x, rng) =>
        {
            double y;
            do
            {
                y = x[0] + 2 * rng.NextGaussian();
            }
            while (faulty && y <= 0);
            x[0] = y > 0 && rng.Accepts(x[0] - y) ? y : x[0];
        });

    private static Specimen NeverMoves() => new(
        "Never moves", "Metropolis on a normal target writes the accepted value to a copy of the state.",
        Law.Gaussian(0, 1), faulty => (x, rng) =>
        {
            var state = faulty ? [.. x] : x;
            state[0] = rng.NormalWalk(x[0], 2.4);
        });

    private static Specimen AlwaysAcceptedFlips()
    {
        var law = Law.Discrete(
            rng => [rng.Next(2), rng.Next(2)], new("the coins agree", x => x[0] == x[1]), [0, 1], [0.5, 0.5]) with
        {
            LogDensity = x => x.All(coin => coin is 0 or 1) ? 0 : double.NegativeInfinity,
            States = [[0, 0], [0, 1], [1, 0], [1, 1]],
        };
        return new("Always-accepted flips", "Each sweep proposes to flip each of two fair coins, so each coin is right "
            + "and the pair is periodic.", law, faulty => (x, rng) =>
        {
            for (var i = 0; i < x.Length; i++)
            {
                // The target is flat, so a flip that is proposed is accepted.
                x[i] = faulty || rng.NextDouble() < 0.8 ? 1 - x[i] : x[i];
            }
        });
    }

    private static Specimen SamplesThePrior() => new(
        "Samples the prior", "The likelihood of one observation, 1 with variance 4, is left out of a normal "
        + "posterior.", Law.Gaussian(0.2, 0.8), faulty => (x, rng) =>
        {
            var y = x[0] + 2.2 * rng.NextGaussian();
            var logLikelihood = faulty ? 0 : ((1 - x[0]) * (1 - x[0]) - (1 - y) * (1 - y)) / 8;
            x[0] = rng.Accepts((x[0] * x[0] - y * y) / 2 + logLikelihood) ? y : x[0];
        });

    // The state is the position and the proposal's scale, which warm-up has left at 2.4.
    private static Specimen EndlessAdaptation() => new(
        "Adaptation never stops",
        "After warm-up, the proposal's scale still doubles on acceptance and halves on rejection.",
        Law.NormalSquare with { Draw = rng => [rng.NextGaussian(), 2.4], LogDensity = x => -x[0] * x[0] / 2 },
        faulty => (x, rng) =>
        {
            var before = x[0];
            x[0] = rng.NormalWalk(before, x[1]);
            x[1] *= !faulty ? 1 : x[0] == before ? 0.5 : 2;
        },
        watched: 1);
}

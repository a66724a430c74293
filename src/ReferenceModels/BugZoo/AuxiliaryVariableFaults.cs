namespace McmcAssert.ReferenceModels;

/// <summary>
/// Faults in samplers that add a height, a momentum or a second temperature. Each target is the standard normal.
/// </summary>
internal static class AuxiliaryVariableFaults
{
    public static Specimen[] All => [CentredSlice(), MomentumMismatch(), UnadjustedLangevin(), WrongSwapRatio()];

    // Neal (2003), with a fixed width and shrinkage.
    private static Specimen CentredSlice() => new(
        "Slice interval not placed at random", "A slice sampler centres its interval on the current point.",
        Law.NormalSquare, faulty => (x, rng) =>
        {
            const double Width = 3;
            var squareLimit = x[0] * x[0] - 2 * Math.Log(1 - rng.NextDouble());
            var left = x[0] - Width * (faulty ? 0.5 : rng.NextDouble());
            var right = left + Width;
            double y;
            while ((y = left + (right - left) * rng.NextDouble()) * y > squareLimit)
            {
                (left, right) = y < x[0] ? (y, right) : (left, y);
            }

            x[0] = y;
        });

    private static Specimen MomentumMismatch() => new(
        "Momentum and kinetic energy disagree",
        "Hamiltonian Monte Carlo draws momentum with deviation 1.1, but keeps unit "
        + "mass.", Law.NormalSquare, faulty => (x, rng) =>
        {
            const double Step = 0.4;
            var (position, momentum) = (x[0], (faulty ? 1.1 : 1) * rng.NextGaussian());
            var energy = (position * position + momentum * momentum) / 2;
            for (var leap = 0; leap < 3; leap++)
            {
                momentum -= Step / 2 * position;
                position += Step * momentum;
                momentum -= Step / 2 * position;
            }

            x[0] = rng.Accepts(energy - (position * position + momentum * momentum) / 2) ? position : x[0];
        });

    private static Specimen UnadjustedLangevin() => new(
        "Unadjusted Langevin step", "A Langevin proposal of step 0.8 is always accepted.", Law.NormalSquare,
        faulty => (x, rng) =>
        {
            const double Step = 0.8;
            var y = x[0] - Step * Step / 2 * x[0] + Step * rng.NextGaussian();

            // For this target, the ratio of densities and proposals reduces to one term.
            x[0] = faulty || rng.Accepts(Step * Step * (x[0] * x[0] - y * y) / 8) ? y : x[0];
        });

    private static Specimen WrongSwapRatio()
    {
        const double Hot = 0.25;
        var law = Law.NormalSquare with
        {
            Draw = rng => [rng.NextGaussian(), rng.NextGaussian() / Math.Sqrt(Hot)],
            LogDensity = x => -(x[0] * x[0] + Hot * x[1] * x[1]) / 2,
        };
        return new(
            "Wrong swap ratio", "Parallel tempering judges a swap by the cold chain's density alone.", law,
            faulty => (x, rng) =>
        {
            if (rng.Next(2) == 0)
            {
                (x[0], x[1]) = (rng.NormalWalk(x[0], 2.4), rng.NormalWalk(x[1], 4.8, Hot));
            }
            else if (rng.Accepts((faulty ? 1 : 1 - Hot) * (x[0] * x[0] - x[1] * x[1]) / 2))
            {
                (x[0], x[1]) = (x[1], x[0]);
            }
        });
    }
}

namespace McmcAssert;

/// <summary>
/// Describes a sampler for regenerative simulation (Mykland, Tierney &amp; Yu 1995). Its kernel must have a
/// minorization P(x, ·) ≥ s(x)·Q(·); a move from x to y then regenerates with probability s(x)·Q(dy)/P(x, dy).
/// </summary>
/// <remarks>
/// That probability is taken as true. With a wrong one the tours are dependent, and standard errors from them are
/// wrong.
/// </remarks>
public static class RegeneratingChain
{
    private const int MaxStartAttempts = 1_000_000;

    /// <summary>A chain whose regeneration probability follows from the two ends of a move.</summary>
    /// <param name="start">Draws a first state. Steps before the first regeneration are dropped.</param>
    /// <param name="step">Returns the next state, and must not change its argument.</param>
    /// <param name="probability">
    /// The probability that the move from its first argument to its second regenerates.
    /// </param>
    public static RegeneratingChain<T> Create<T>(
        Func<Rng, T> start, Func<T, Rng, T> step, Func<T, T, double> probability)
    {
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(probability);
        return Create(start, (state, rng) =>
        {
            var next = step(state, rng);
            return (next, probability(state, next));
        });
    }

    /// <summary>A chain whose step works out the probability itself, as when that depends on a latent draw.</summary>
    /// <param name="start">Draws a first state. Steps before the first regeneration are dropped.</param>
    /// <param name="step">
    /// Returns the next state and the probability that it opens a tour. It may change its argument in place.
    /// </param>
    public static RegeneratingChain<T> Create<T>(Func<Rng, T> start, Func<T, Rng, (T Next, double Probability)> step)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(step);
        return new(rng => (start(rng), step), startsRegenerated: false);
    }

    /// <summary>
    /// A Metropolis random walk with normal jumps, which starts from Q and regenerates on accepted moves into an
    /// interval (Flegal, Jones &amp; Neath, appendix B). Any centre, radius and level are valid; they only set how long
    /// the tours are.
    /// </summary>
    /// <param name="logDensity">ln π, up to a constant; −∞ outside the support.</param>
    /// <param name="stepSize">The standard deviation of a jump.</param>
    /// <param name="centre">The middle of the interval, best near the mode.</param>
    /// <param name="radius">Half its width, such as two standard deviations of the target.</param>
    /// <param name="logLevel">
    /// ln c, on the scale of <paramref name="logDensity"/>, best near that function's median under the target.
    /// </param>
    public static RegeneratingChain<double> MetropolisRandomWalk(
        Func<double, double> logDensity, double stepSize, double centre, double radius, double logLevel)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        Require.Positive(stepSize);
        Require.Finite(centre);
        Require.Positive(radius);
        Require.Finite(logLevel);
        return new(Open, startsRegenerated: true);

        (double, Func<double, Rng, (double, double)>) Open(Rng rng)
        {
            var start = DrawFromQ(rng);
            var logX = LogDensity(start);
            return (start, Step);

            (double, double) Step(double x, Rng rng)
            {
                var y = x + stepSize * rng.NextGaussian();
                var logY = LogDensity(y);
                if (Math.Log(rng.NextDouble()) >= logY - logX)
                {
                    return (x, 0);
                }

                (var probability, logX) = (Probability(x, logX, y, logY), logY);
                return (y, probability);
            }
        }

        // Eq. 20, for an accepted move.
        double Probability(double x, double logX, double y, double logY)
        {
            double from = (x - centre) / stepSize, to = (y - centre) / stepSize, reach = radius / stepSize;
            return Math.Abs(to) > reach
                ? 0
                : Math.Exp(
                    Math.Min(logLevel - logX, 0) + Math.Min(logY - logLevel, 0) - Math
                        .Min(logY - logX, 0) - from * to - reach * Math.Abs(from));
        }

        double DrawFromQ(Rng rng)
        {
            for (var attempt = 0; attempt < MaxStartAttempts; attempt++)
            {
                var jump = stepSize * rng.NextGaussian();
                if (Math.Abs(jump) <= radius && Math.Log(rng.NextDouble()) < LogDensity(centre + jump) - logLevel)
                {
                    return centre + jump;
                }
            }

            throw new InvalidOperationException(
                $"No start was accepted in {Text.Count(MaxStartAttempts)} tries. Move the centre nearer the mode, "
                + "widen the radius, "
                + "or lower logLevel.");
        }

        double LogDensity(double x) => logDensity(x) is var value && value < double.PositiveInfinity
            ? value
            : throw new InvalidOperationException($"logDensity returned {Text.Number(value)} at {Text.Number(x)}.");
    }
}

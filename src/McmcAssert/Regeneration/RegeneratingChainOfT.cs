namespace McmcAssert;

/// <summary>
/// An immutable recipe for a chain that now and then starts afresh from one law Q, whatever its past.
/// </summary>
/// <typeparam name="T">The state.</typeparam>
public sealed class RegeneratingChain<T>
{
    private readonly Opener open;
    private readonly bool startsRegenerated;

    internal RegeneratingChain(Opener open, bool startsRegenerated) =>
        (this.open, this.startsRegenerated) = (open, startsRegenerated);

    /// <summary>Starts one run. Its step may keep state of its own, such as the density at the current point.</summary>
    internal delegate (T Start, Func<T, Rng, (T Next, double Probability)> Step) Opener(Rng rng);

    /// <summary>
    /// Declares that the start is a draw from Q, so that the first tour begins there and nothing is dropped.
    /// </summary>
    public RegeneratingChain<T> StartsRegenerated() => new(open, startsRegenerated: true);

    /// <summary>
    /// Runs whole tours. The state that a regeneration moves to is the first of the next tour, so the last one is left
    /// out.
    /// </summary>
    /// <param name="tours">How many to run.</param>
    /// <param name="rng">The source of all randomness.</param>
    /// <param name="f">
    /// What to record of each state: a number, or a tuple of several. It must copy whatever the step changes in place.
    /// </param>
    /// <param name="maxSteps">Ends a run that regenerates too seldom, before it fills the memory.</param>
    /// <exception cref="InvalidOperationException">
    /// A regeneration probability is outside [0, 1], or the tours need more than <paramref name="maxSteps"/>.
    /// </exception>
    public Tours<TValue> Run<TValue>(int tours, Rng rng, Func<T, TValue> f, int maxSteps = 10_000_000)
    {
        ArgumentNullException.ThrowIfNull(rng);
        ArgumentNullException.ThrowIfNull(f);
        Require.AtLeast(tours, 1);
        Require.AtLeast(maxSteps, 1);
        var (draws, lengths, tourStart, inTour) = (new List<TValue>(), new List<int>(), 0, startsRegenerated);
        var (state, step) = open(rng);
        for (long steps = 1; lengths.Count < tours; steps++)
        {
            if (steps > maxSteps)
            {
                throw new InvalidOperationException(
                    $"Only {Text.Count(lengths.Count)} of {Text.Count(tours)} tours ended within "
                    + $"{Text.Count(maxSteps)} steps. "
                    + "Raise maxSteps, or tune the regeneration set towards where the chain spends its time.");
            }

            if (inTour)
            {
                draws.Add(f(state));
            }

            (state, var probability) = step(state, rng);
            if (Regenerates(probability, rng, steps))
            {
                if (inTour)
                {
                    lengths.Add(draws.Count - tourStart);
                }

                (tourStart, inTour) = (draws.Count, true);
            }
        }

        return new([.. draws], [.. lengths]);
    }

    // A ratio that is 1 on paper can round to a little more.
    private static bool Regenerates(double probability, Rng rng, long step) => probability is >= 0 and <= 1 + 1e-9
        ? probability > 0 && rng.NextDouble() < probability
        : throw new InvalidOperationException(
            $"The regeneration probability must lie in [0, 1], but was {Text.Number(probability, 12)} at step "
            + $"{Text.Count(step)}.");
}

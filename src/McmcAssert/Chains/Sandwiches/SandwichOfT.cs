using McmcAssert.Estimators;

namespace McmcAssert;

/// <summary>
/// An immutable recipe for two copies of a chain, started at the bottom and the top and driven by the same random
/// numbers. A stationary chain lies between them from the first step, so their averages bound its average with no
/// burn-in.
/// </summary>
/// <typeparam name="T">The state.</typeparam>
public sealed class Sandwich<T>
{
    internal Sandwich(Coupling<T> coupling) => Coupling = coupling;

    internal Coupling<T> Coupling { get; }

    /// <summary>
    /// Gives bounds on <paramref name="f"/> at each step, for as long as it is enumerated. The first pair is from the
    /// two starts.
    /// </summary>
    /// <exception cref="InvalidOperationException">The ordering broke. The message gives the step.</exception>
    public IEnumerable<(double Lower, double Upper)> Run(MonotoneStatistic<T> f, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(f);
        ArgumentNullException.ThrowIfNull(rng);
        return Pairs();

        IEnumerable<(double, double)> Pairs()
        {
            var walker = new SandwichWalker<T>(
                Coupling, f, rng,
                (what, step) => new InvalidOperationException($"At step {Text.Count(step)}, {what}."));
            while (true)
            {
                yield return walker.Measure();
                walker.Advance();
            }
        }
    }

    /// <summary>
    /// Gives independent blocks for <see cref="SandwichInterval.FromBlocks"/>, for as long as it is enumerated.
    /// Each restarts from the bottom and the top, and ends as <see cref="SandwichBlock.Take"/> says.
    /// </summary>
    /// <exception cref="InvalidOperationException">The ordering broke. The message gives the step.</exception>
    public IEnumerable<SandwichBlock> Blocks(MonotoneStatistic<T> f, Rng rng, long maxLength, double? meanGap = null)
    {
        var run = Run(f, rng);
        SandwichBlock.RequireRule(maxLength, meanGap);
        return Enumerable.InfiniteSequence(0L, 1).Select(_ => SandwichBlock.Take(run, maxLength, meanGap));
    }

    /// <summary>
    /// The sampler alone, for the other checks. If <paramref name="start"/> draws no random numbers, then a run on an
    /// equal <see cref="Rng"/> stays between the bounds that <see cref="Run"/> gives.
    /// </summary>
    /// <param name="start">Draws a first state; by default, the bottom or the top with equal probability.</param>
    public Chain<T> ToChain(Func<Rng, T>? start = null)
    {
        var scratch = new ThreadLocal<Rng>(() => new Rng(0));
        return Chain.Create(
            start ?? (rng => rng.Next(2) == 0 ? Coupling.Bottom() : Coupling.Top()),
            (state, rng) => Coupling.Step(state, rng, scratch.Value!));
    }
}

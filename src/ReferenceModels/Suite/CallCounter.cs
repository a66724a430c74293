using System.Diagnostics.CodeAnalysis;

namespace McmcAssert.ReferenceModels;

/// <summary>
/// Counts the calls that a target gets. Each thread has its own tally, so that chains do not contend.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A user may keep the counted target, so a finalizer cleans up.")]
internal sealed class CallCounter
{
    private readonly ThreadLocal<Tally> tallies = new(() => new(), trackAllValues: true);

    public Tally Mine => tallies.Value!;

    /// <summary>The calls from all threads. Read it while no chain is running.</summary>
    public (long Density, long Gradient, long Draws) Total => (
        tallies.Values.Sum(tally => tally.Density),
        tallies.Values.Sum(tally => tally.Gradient),
        tallies.Values.Sum(tally => tally.Draws));

    internal sealed class Tally
    {
        public long Density { get; private set; }

        public long Gradient { get; private set; }

        public long Draws { get; private set; }

        public void AddDensity() => Density++;

        public void AddGradient() => Gradient++;

        public void AddDraw() => Draws++;
    }
}

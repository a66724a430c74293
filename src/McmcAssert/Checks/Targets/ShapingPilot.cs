namespace McmcAssert.Checks;

/// <summary>
/// A rough pilot, whose draws shape the probes. It can be rough, since any shape gives them means of 0.
/// </summary>
/// <param name="source">Keeps a <typeparamref name="TKept"/> of each state that is looked at.</param>
internal sealed class ShapingPilot<TKept>(RunContext context, DrawSource source)
{
    // A regression on d coordinates is good enough from this many independent draws for each.
    private const int IndependentDrawsPerNumber = 8;

    // Enough for quartiles and a few rare values, however small the state is.
    private const int KeptPerChain = 256;

    // A chain keeps at most 16 MB, but always enough draws for a regression on the most coordinates that are allowed.
    private const double MostNumbersPerChain = 1 << 21;
    private const int MostKeptOfALargeState = 2048;

    // Past these steps, settled chains will do however few independent draws they have.
    private const long Patience = 500_000;

    // A coordinate that seldom changes can look frozen. It gets this many times the draws, at most this often.
    private const int Lengthening = 8;
    private const int MostLengthenings = 2;

    /// <summary>Makes something of the draws, and gives it with their longest autocorrelation time.</summary>
    /// <param name="shape">If it cannot decide, it is given more draws while those are cheap.</param>
    /// <exception cref="UndecidableException">The chains do not settle, or the draws leave it undecided.</exception>
    public (TShape Shape, double Time, int? Walkers) Run<TShape>(Func<IReadOnlyList<TKept>, TShape> shape)
    {
        Pilot? pilot = null;
        var goal = new PilotGoal([]) { IsRough = true, Requirement = (round, _) => Lack(round, pilot!) };
        pilot = new(context, source, goal, "shaping pilot");
        var (length, factor) = (1L, 1);
        for (var lengthenings = 0; ; lengthenings++)
        {
            var round = pilot.Settle(length, numbers => Snapshots(numbers, factor));
            try
            {
                return (shape([.. round.Window.Kept.Cast<TKept>()]), round.SlowestTime, pilot.FoundWalkers);
            }
            catch (UndecidableException) when (
                lengthenings < MostLengthenings && IsCheap(pilot, Lengthening))
            {
                (length, factor) = (Lengthening * pilot.Extent, Lengthening * factor);
            }
        }
    }

    private static int Snapshots(int numbers, int factor)
    {
        // The next power of two, so that looks may be twice as close as independent ones.
        var wanted = 2 * Series.PowerOfTwoUpTo(2.0 * IndependentDrawsPerNumber * numbers / PilotPolicy.Rough.Chains);
        var most = Math.Max(MostKeptOfALargeState, Series.PowerOfTwoUpTo(MostNumbersPerChain / Math.Max(1, numbers)));
        return (int)Math.Min(most, (long)factor * Math.Max(KeptPerChain, wanted));
    }

    private Stated? Lack(PilotRound round, Pilot pilot)
    {
        var independent = round.Window.Kept.Count / Math.Max(1, round.SlowestTime / round.Spacing);
        var ofALargeState = MostKeptOfALargeState * PilotPolicy.Rough.Chains / 2;
        var wanted = Math.Min(IndependentDrawsPerNumber * pilot.Chains.StateSize, ofALargeState);
        var isEnough = independent >= (pilot.Size.MustMix ? wanted : Math.Max(KeptPerChain, wanted));
        return isEnough || !IsCheap(pilot, growth: 2) ? null : new("the probes need more draws");
    }

    private bool IsCheap(Pilot pilot, int growth)
    {
        var warmUps = Lengthening * PilotPolicy.Rough.Chains * source.Costs.Steps(0);
        var steps = context.Steps + pilot.Chains.StepsFor(growth * pilot.Extent);
        var fitsMemory = pilot.Size.MustMix
            ? 2 * growth * pilot.Extent <= source.Sampler.Costs(pilot.Chains.StateSize).LongestChain
            : growth * pilot.Extent < PilotPolicy.MostFixedRuns;
        return fitsMemory && steps <= Math.Min(Patience + warmUps, context.MaxSteps / 4.0);
    }
}

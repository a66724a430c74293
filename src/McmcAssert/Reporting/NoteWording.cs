using System.Diagnostics;

namespace McmcAssert.Reporting;

/// <summary>Puts the engine's notes into whole sentences.</summary>
internal static class NoteWording
{
    // Something that comes up three times on average is missed in one run of twenty.
    private const int VisitsToBeSeen = 3;

    private static Vocabulary Caller => Vocabulary.Current;

    public static string Of(Note note) => note switch
    {
        FirstDrawsDropped(var off, var dropped) =>
            $"The first {Text.Count(off)} draws of each chain were visibly off, and this check dropped "
            + $"{Text.Count(dropped)}. To check a run as you ship it, use {Caller.RunLength}.",
        FirstDrawsAtFault(var off, var warmUp, var burnIn) =>
            $"Most of the error is in the first {Text.Count(off)} draws of each run. A warm-up of "
            + $"{Text.Count(warmUp)} draws should be enough to forget that start: add it to the sampler's own, or set "
            + $"{Caller.RunBurnIn} to {Text.Count(burnIn)}.",
        RunsStillDrift => "The runs also drift from their first half to their second, so try a much longer warm-up.",
        FailureUnconfirmed(var limit) =>
            $"{BudgetWording.Of(limit)} cut the confirmation in longer chains short, so a slow mode that the pilot "
            + "missed could also explain this.",
        ConfirmationBrokeOff(var reason) =>
            "This is not confirmed in longer chains, so a slow mode that the pilot missed could also explain it. "
            + $"They could not be run: {Wording.Of(reason)}",
        ErrorPersisted(var runs, var draws, HasFixedLength: true) =>
            $"The error persisted in {Text.Count(runs)} further runs of {Text.Count(draws)} draws. "
            + "A kind of run that is too rare to come up among them could still make up for it.",
        ErrorPersisted(var chains, var draws, _) =>
            $"The error persisted in {(chains == 1 ? "a fresh chain" : $"{Text.Count(chains)} fresh chains")} of "
            + $"{Text.Count(draws)} draws. So the sampler is wrong, or has a mode or value too rare to show there.",
        FailureWithdrawn(var contradiction) =>
            "A run failed, but the chains that were to confirm it "
            + (contradiction is ErrorFaded
                ? "did not show the error"
                : $"refuted the estimate {AuditWording.OfEstimate(contradiction)}")
            + ". The check was planned again, and those steps count as pilot steps.",
        ReplayDiffers(var chain) =>
            $"Replayed alone, {chain} gave other draws each time. The sampler has randomness or memory of its own, "
            + "so the seed does not replay this check. If its chains share that, they are not independent.",
        FaultDidNotRecur =>
            "Replayed alone, that chain did not break. The sampler has randomness of its own, or shares state between "
            + (Caller.Threads is { } threads
                ? $"chains, which run on several threads. Setting {threads} to 1 tells which."
                : "chains, which take turns."),
        EnsembleFound(var walkers) =>
            $"The draws look like those of {Text.Count(walkers)} walkers in turn, so the check was planned in sweeps. "
            + $"Declare that with {Caller.Walkers}.",
        GapLostToThinning(var spacing) =>
            $"The declared spectral gap does not survive Thinned({spacing}): an even spacing turns an eigenvalue near "
            + "−1 into one near 1. Declare the absolute gap with WithAbsoluteSpectralGap, or use an odd spacing.",
        StartDistanceUnused =>
            "The declared start distance bounds the burn-in only with the absolute gap (WithAbsoluteSpectralGap) or "
            + "the pseudo gap.",
        OnlyFalseFailuresProved =>
            "With a stationary start only the false-failure rate is proved, since that start is not stationary for a "
            + $"faulty sampler.{Caller.ProveMisses}",
        RareFaultUnseen(var draws) =>
            $"A fault rarer than about 1 in {Rarity(draws)} draws may have gone unseen, however large it is.",
        RangeUnseen(var name, var farEnd, var seen) =>
            $"{name} may reach {Text.Number(farEnd)}, but its variance was estimated from values between "
            + $"{Text.Number(seen.Min, 3)} and {Text.Number(seen.Max, 3)}. Values rarer than about 1 in "
            + $"{Rarity(seen.Count)} draws are unseen there. If they matter, declare the variance.",
        StoppedEarly =>
            "The run stopped early, so the estimate may be further than the tolerance from the sampler's mean.",
        StopEarlyUnused(var why) => $"{Caller.StopEarly} did not apply: {Of(why)}.",
        RngIgnored => $"The sampler ignores its {Caller.Rng}, so the seed does not replay this run.",
        RunDiscarded(var contradiction) =>
            $"A run was discarded because it refuted the estimate {AuditWording.OfEstimate(contradiction)}. "
            + "Its steps count as pilot steps.",
        NoBoundApplies(var contradiction) =>
            $"The draws so far refuted the estimate {AuditWording.OfEstimate(contradiction)}, "
            + "so no bound applies to them.",
        PlanUnfinished(var cutoff) => $"The plan was not finished: {BudgetWording.Of(cutoff)}.",
        VarianceContradictedToo(var reason) =>
            $"Besides, {AuditWording.Clause(reason)}. If the declaration is what is wrong, the run was too short.",
        ContradictionUnproved(var contradiction, var why, var average) =>
            $"It looked as if {AuditWording.OfDeclaration(contradiction)}; {Of(why)}. The plain average, which rare "
            + $"large values move more than the estimate, is {Text.Number(average)}.",
        EfficiencyRemeasured(var times) =>
            "Efficiency was too noisy in the main run, and was measured on a run "
            + $"{Text.Number(times, 3)} times as long.",
        WholeChainsDisagree(var name) =>
            $"Whole chains of {name} differ by more than their parts predict, as a slow mode makes them. "
            + "The error was measured on whole chains.",
        CopiesMetLater =>
            "The copies met later than in the pilot, so later blocks skipped more steps. The plan shows the average.",
        _ => throw new UnreachableException($"{note} has no words."),
    };

    private static string Of(WhyFixedLength why) => why switch
    {
        WhyFixedLength.NoExpectedValue => "it needs an expected value",
        WhyFixedLength.FixedIsShorter => "the fixed-length plan is shorter than a sequential run is likely to be",
        _ => $"{Caller.MaxSteps} has room only for the fixed-length plan",
    };

    private static string Of(WhyUnproved why) => why switch
    {
        WhyUnproved.FreshChainsDisagreed => "fresh chains did not confirm it",
        WhyUnproved.NoRoomForFreshChains => $"{Caller.MaxSteps} left no room to test it",
        _ => "these draws alone do not prove it",
    };

    /// <summary>Rounded down to two digits.</summary>
    private static string Rarity(long draws)
    {
        var once = Math.Max(1, draws / VisitsToBeSeen);
        var unit = (long)Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(once)) - 1));
        return Text.Count(once / unit * unit);
    }
}

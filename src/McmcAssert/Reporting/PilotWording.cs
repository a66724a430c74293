namespace McmcAssert.Reporting;

/// <summary>Why a pilot gave no estimates, in words.</summary>
internal static class PilotWording
{
    private static Vocabulary Caller => Vocabulary.Current;

    /// <summary>Null for a reason of another kind.</summary>
    public static string? Of(Reason reason) => reason switch
    {
        PilotGaveUp(var lack, var maxSteps) =>
            $"{OfLack(lack)}, or raise {Caller.MaxSteps} (now {Text.Count(maxSteps)}) for a longer pilot.",
        RunsLookSorted(var function) =>
            $"each run looks sorted: {function} drifts from its start to its end, and the same draws change with the "
            + "length that is asked for. Return the draws in the order in which they were made, or check whole runs "
            + $"with {Caller.RunLength}.",
        PilotOverBudget(var needed, var maxSteps, var declarationsWouldDo) =>
            $"the pilot alone needs at least {Text.Count(needed)} steps, and {Caller.MaxSteps} is "
            + $"{Text.Count(maxSteps)}. Raise {Caller.MaxSteps}"
            + (declarationsWouldDo
                ? ", or declare a gap, the start and a range or variance so that no pilot is needed."
                : "."),
        _ => null,
    };

    /// <summary>Ends with advice and no full stop, so that more advice can follow.</summary>
    private static string OfLack(Reason lack) => lack switch
    {
        PilotNeverMoved(var steps, var first) =>
            $"the chain never moved: in {Text.Count(steps)} steps, no pilot chain left its first state. "
            + "Check that proposals can be accepted"
            + (first.Seed is null ? "" : $", and that {first} does not reuse one array for every draw"),
        Unsettled unsettled => Of(unsettled),
        FixedCycle(var name) =>
            $"all pilot chains went through identical states, in which {name} never changed. "
            + "The sampler runs in a fixed cycle, or only a counter in its state moves. Give it a random move",
        ConstantStatistic constant =>
            $"{WhatWasSeen(constant)} ({Text.Count(constant.Draws)} draws), so it cannot tell a rare event from a "
            + "stuck or faulty chain. Declare a gap, the start and a range",
        HeavyTails(var name) =>
            $"a few extreme values dominate the variance of {name}, which may be infinite. "
            + "Check a bounded function or a quantile instead",
        _ => Wording.Of(lack),
    };

    private static string WhatWasSeen(ConstantStatistic constant) => constant switch
    {
        { IsIndicator: false } => $"{constant.Name} was {Text.Number(constant.Value)} throughout the pilot",
        { Value: 0 } => $"the pilot never saw the event {constant.Name}",
        _ => $"the pilot never saw the event {constant.Name} fail",
    };

    private static string Of(Unsettled unsettled)
    {
        var (name, (least, most), length) = unsettled;
        var range = $"chain means from {Text.Resolved(least, most - least)} to {Text.Resolved(most, most - least)}";
        var symptom = unsettled.IsSplit
            ? $"the pilot chains disagree: they settled in different modes of {name} ({range}), or phases of a "
                + $"cycle, for {Text.Count(length)} draws each."
            : $"the pilot chains did not settle: {name} still drifts or mixes too slowly ({range}) after "
                + $"{Text.Count(2 * length)} draws each.";
        var cure = unsettled.IsSplit
            ? "give the sampler a move between the modes"
            : "tune the sampler or start it nearer the target";
        return unsettled.IsOnlyTheState
            ? $"the statistic settled, but the state did not; {symptom} If that is harmless (an angle that is not "
                + "wrapped, labels that can swap, a counter or a setting), say what matters with "
                + $"{Caller.Coordinates}. If not, {cure}"
            : $"{symptom} To mend that, {cure}";
    }
}

using McmcAssert.Reporting;

namespace McmcAssert.Checks;

/// <summary>What the check says of its probes, and the advice that applies to it.</summary>
internal static class TargetWording
{
    public const string UnitOfTheGuarantee =
        "The tolerance is in the standard deviations that the probes had in the pilot. Neither error rate rests "
        + "on them.";

    // A shift shorter than this many widths changes the density little, so it sees less of a fault in the whole width.
    private const double ShortShift = 0.3;

    private const string CheckTheGradient =
        "If the sampler uses a gradient, check that with McmcGradientMatches: a wrong one makes it slow.";

    /// <summary>Concludes from what the engine measured.</summary>
    public static (Outcome Outcome, string Reason) Conclude<T>(IProbeSet<T> probes, Measured measured, double tol)
    {
        var result = measured.Conclude(() => measured.Outcome == Outcome.Failed
            ? "the draws do not follow the log density: "
                + $"{probes.Describe(ProbeReading.Of(probes.Probes, measured, tol))}."
            : $"none of {Text.Count(probes.Probes.Count)} probes is off by as much as {Text.Number(2 * tol)} standard "
                + $"deviations. They watch {Coverage(probes.Probes, probes.Remarks.Subject)}.");
        return result.Outcome == Outcome.Passed && probes.Remarks.WhyNoPass is { } why
            ? (Outcome.Inconclusive, why)
            : result;
    }

    /// <summary>The notes that end a verdict.</summary>
    /// <param name="spacing">One draw in this many was probed.</param>
    public static IEnumerable<string> Notes(Outcome outcome, ProbeRemarks remarks, LogDensity density, int spacing) =>
        new[]
        {
            $"It took {Text.Count(density.Calls)} calls of the log density"
                + (density.HasGradient ? " and its gradient" : "")
                + $", on {(spacing > 1 ? $"one draw in {Text.Count(spacing)}" : "every draw")}.",
            density.UndefinedAt is { } point
                ? $"The log density was NaN at {point}, which was taken to be outside the support."
                : null,
            outcome switch { Outcome.Failed => remarks.OnFailure, Outcome.Passed => remarks.OnPass, _ => null },
            outcome == Outcome.Failed ? Moves.BalanceWording.Pointer : null,
        }.OfType<string>();

    /// <summary>What to throw in place of a reason that left the check undecided.</summary>
    public static Exception Reworded(Reason reason) => reason is LengthsDiffer
        ? new ArgumentException(
            "The chain's draws differ in length, and McmcTargets needs a density of one fixed dimension. For moves "
            + "between dimensions, use McmcDetailedBalance with a prior and a log-likelihood.")
        : new UndecidableException(Advised(reason));

    /// <summary>Replaces the engine's advice where it is meant for a statistic that the user chose.</summary>
    private static Reason Advised(Reason reason) => reason switch
    {
        PilotGaveUp { Lack: HeavyTails(var name) } gaveUp => new Stated(
            $"a few stretches of the pilot dominate the variance of {name}, so the sampler sticks in some places, or "
            + $"seldom reaches them. {CheckTheGradient} Otherwise try a smaller step size, or raise "
            + $"{Vocabulary.Current.MaxSteps} (now {Text.Count(gaveUp.MaxSteps)}) for a longer pilot."),
        EstimatesKeptFailing => new Stated(
            "each longer run varied more than its pilot predicted, so the sampler has a slow mode or sticks in some "
            + $"places. {CheckTheGradient} Otherwise tune the sampler."),
        PilotGaveUp { Lack: Unsettled or PilotNeverMoved } => new Stated($"{Wording.Of(reason)} {CheckTheGradient}"),
        _ => reason,
    };

    public static string NoShiftStaysInside(string name) =>
        $"every shift of {name} leaves the support, so the log density cannot be probed there. "
        + "For a curved or scattered support, give McmcTargets a symmetric move and some statistics.";

    public static string Uncrossed(string name, double first, double second) =>
        $"the draws form clusters, with {name} near {FaultWording.Place(first, second)} and near "
        + $"{FaultWording.Place(second, first)}, and no probe can cross between them. No probe is off, but none can "
        + "tell whether the clusters have the right weights. Give McmcTargets a symmetric move that crosses, with a "
        + "statistic that tells the clusters apart, or use McmcCalibrated.";

    public static string UseOfGradient(ProbeFrame frame, bool isContinuous)
    {
        var (used, all) = (frame.Directions.Count(direction => direction.UsesGradient), frame.Directions.Length);
        var why = isContinuous
            ? "whole numbers, ties, bounds, separate modes, extreme slopes and partials that could not be confirmed"
            : "a density with a jump or a hole, as this one seems to have";
        return used == all
            ? "The gradient matches finite differences, and the probes use it."
            : $"The probes use the gradient for {Text.Count(used)} of {Several(all, "coordinate")}. They keep to "
                + "the log "
                + $"density for {why}.";
    }

    public static ProbeRemarks OfStatistics(int count, bool changesLength) => new(
        Several(count, "statistic"),
        changesLength
            ? "The move changes the length of the state, and such a move is seldom symmetric, so the fault may be its "
                + "own. For moves between dimensions, use McmcDetailedBalance with a prior and a log-likelihood."
            : "The fault may also be in the log density, or in a move that is not symmetric.")
    {
        Notes = ["The move is taken to be symmetric: from y it must propose x as often as it proposes y from x."],
    };

    public static ProbeRemarks OfVector(
        TargetSketch sketch, ProbeFrame frame, IReadOnlyList<IProbeFamily> families, bool hasGradient)
    {
        var (hasReals, usesGradient) = (sketch.Reals.Length > 0, frame.Directions.Any(one => one.UsesGradient));
        var onFailure =
            $"The fault may also be in the log density{(usesGradient ? " or its gradient" : "")}. The density "
            + $"{(hasReals ? "needs the Jacobian of any transform, and " : "")}must be -Infinity outside the support.";
        var pairs = families.OfType<PairProbes>().Single();
        var onGradients = " A wrong gradient may only slow a sampler: McmcGradientMatches finds it.";
        return new(Several(frame.Directions.Length, "coordinate"), onFailure)
        {
            Notes = [.. UnprobedPairs(frame, pairs), .. ShortSight(sketch, frame, families)],
            OnPass = "No probe sees a mode that the draws never reach, or a mistake that the log density shares."
                + (hasReals && !hasGradient ? onGradients : ""),
        };
    }

    private static string Coverage(IReadOnlyList<Probe> probes, string subject)
    {
        var kinds = probes.Select(probe => probe.Kind).ToHashSet();
        var own = kinds.Contains(ProbeKind.Skew) ? "location, spread, skew and tails"
            : kinds.Contains(ProbeKind.Location) ? "probability"
            : "location and spread";
        var jumps = probes.Count(probe => probe.Kind == ProbeKind.ModeWeight);
        return $"the {own} of {subject}, "
            + (kinds.Contains(ProbeKind.Pair) ? "how pairs of them depend on each other, " : "")
            + (jumps > 0 ? $"the weights of {Text.Count(jumps + 1)} modes, " : "")
            + "and the level of the log density";
    }

    private static IEnumerable<string> UnprobedPairs(ProbeFrame frame, PairProbes pairs)
    {
        var count = frame.Directions.Length;
        if (pairs.ShapeReach < count)
        {
            var correlations = pairs.CorrelationReach < count ? $"those at most {pairs.CorrelationReach} apart" : "all";
            var spreads = pairs.ShapeReach > 0 ? $"for those at most {pairs.ShapeReach} apart" : "for all together";
            yield return $"Of {Text.Count(count)} coordinates, correlations are probed for {correlations}, and the "
                + $"dependence of spreads only {spreads}.";
        }
    }

    private static IEnumerable<string> ShortSight(
        TargetSketch sketch, ProbeFrame frame, IReadOnlyList<IProbeFamily> families) => frame.Directions
        .Where((direction, k) => direction.Length < ShortShift && !families.Any(one => Spans(one, direction, k)))
        .OrderBy(direction => direction.Length)
        .Take(1)
        .Select(direction => $"The target is thin or curved: shifts of {sketch.Names[direction.Coordinate]} are only "
            + $"{Text.Number(direction.Length, 2)} of its width. They can miss a large fault along it, so use "
            + "coordinates in which the target is rounder, or McmcCalibrated.");

    /// <summary>Whether a family makes up for the shortness of the k-th direction.</summary>
    private static bool Spans(IProbeFamily family, Direction direction, int k) => family switch
    {
        Curve => true,
        LongJump jump => jump.Watched.Contains(k),
        ClusterJump jump =>
            direction.Shift[direction.Coordinate] >= ShortShift * jump.Scales[direction.Coordinate].Width,
        _ => false,
    };

    private static string Several(int count, string noun) => $"{Text.Count(count)} {noun}{(count == 1 ? "" : "s")}";
}

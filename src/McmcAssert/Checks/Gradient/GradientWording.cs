using static McmcAssert.Checks.GradientPattern;

namespace McmcAssert.Checks;

/// <summary>Puts a <see cref="GradientComparison"/> into words.</summary>
/// <param name="nameOf">What the caller calls each coordinate.</param>
internal sealed class GradientWording(GradientComparison comparison, Func<int, string> nameOf)
{
    // The error that the manual promises to catch on a smooth density.
    private const double PromisedResolution = 1e-3;
    private const int MostNames = 5;

    /// <summary>Failed, then undecided, then passed; the most often wrong first, and then the least precise.</summary>
    private readonly List<CoordinateResult> ranked =
    [
        .. comparison.Coordinates
            .OrderBy(result => Ranking.Of(result.Outcome))
            .ThenByDescending(result => result.Count(Agreement.Differs) / Math.Max(1.0, result.Partials.Count))
            .ThenByDescending(result => result.Outcome == Outcome.Failed ? 0 : result.Resolution),
    ];

    /// <summary>The outcome of the worst coordinate.</summary>
    public Outcome Outcome => ranked[0].Outcome;

    /// <summary>Starts in lower case and ends with a full stop.</summary>
    public string Reason => Outcome switch
    {
        Outcome.Failed => Failure(ranked[0]),
        Outcome.Inconclusive => Obstacle(ranked[0]),
        _ => $"no partial derivative differs from finite differences at {Points(ranked[0].Partials.Count)}. Each was "
            + $"compared to within {Percent(ranked[0].Resolution)} of its size at half of them or more.",
    };

    public Finding[] Findings => [.. ranked.Select(FindingOf)];

    /// <summary>What a pass had to leave open.</summary>
    public IEnumerable<string> Notes()
    {
        if (ranked.FindAll(result => result.Resolution > PromisedResolution) is [_, ..] coarse)
        {
            yield return $"Noise in the log density could hide an error of {Percent(PromisedResolution)} in the "
                + $"partial for {Names(coarse)}.";
        }

        if (ranked.FindAll(result => result.Count(Agreement.Doubtful) > 0) is [var first, ..] doubtful)
        {
            var count = doubtful.Sum(result => result.Count(Agreement.Doubtful));
            yield return $"Mismatches that were set aside, because the density or its gradient changes too fast there "
                + $"to be followed: {Text.Count(count)}. For {nameOf(first.Coordinate)}, "
                + $"{Mismatch(first.Worst(Agreement.Doubtful)!)}.";
        }

        if (ranked.FindAll(result => result.Count(Agreement.NoRoom) > 0) is [_, ..] cramped)
        {
            yield return $"At some points the support left no room to move {Names(cramped)}, so those were skipped.";
        }
    }

    private static string Percent(double share) => $"{Text.RoundedUp(100 * share)}%";

    private static string Points(int count) => count == 1 ? "1 point" : $"{Text.Count(count)} points";

    private static string Mismatch(PartialResult partial)
    {
        var measured = double.IsNaN(partial.Measured)
            ? ""
            : $", and finite differences give {Text.Number(partial.Measured)} ± {Text.Number(partial.Allowance, 2)}";
        return $"the gradient gives {Text.Number(partial.Claimed)}{measured}, "
            + $"at the point {StateText.Of(partial.Point.Coordinates)}";
    }

    private string Failure(CoordinateResult result)
    {
        var wrong = ranked.FindAll(other => other.Outcome == Outcome.Failed);
        var others = wrong.Count == 1
            ? ""
            : $" {Text.Count(wrong.Count)} of {Text.Count(ranked.Count)} partials are wrong: {Names(wrong)}.";
        return $"the partial derivative for {nameOf(result.Coordinate)} {Fault(result)}: "
            + $"{Mismatch(result.Worst(Agreement.Differs)!)}.{others}";
    }

    private string Fault(CoordinateResult result)
    {
        var name = nameOf(result.Coordinate);
        return Find(result, comparison.Coordinates) switch
        {
            { Kind: Kinds.Zero } => "is always 0, as if it were never set",
            { Kind: Kinds.Sign } => "has the wrong sign",
            { Kind: Kinds.Factor, Number: var factor } =>
                $"is off by a constant factor, at {Text.Number(factor, 5)} times the right value",
            { Kind: Kinds.Constant, Number: var excess } => $"is missing a constant of {Text.Number(-excess, 4)}",
            { Kind: Kinds.Linear, Number: var excess } => $"is missing a term of {Text.Number(-excess, 4)}·{name}",
            { Kind: Kinds.Reciprocal, Number: var excess } => $"is missing a term of {Text.Number(-excess, 4)}/{name}",
            { Kind: Kinds.Misplaced, Number: var other } => $"is the one that belongs to {nameOf((int)other)}",
            _ => $"is wrong at {Text.Count(result.Count(Agreement.Differs))} of {Points(result.Partials.Count)}",
        };
    }

    private string Obstacle(CoordinateResult result)
    {
        var start = $"the partial derivative for {nameOf(result.Coordinate)} could not be checked";
        if (result.HasManyDoubts)
        {
            return $"{start}. It differs from finite differences at {Points(result.Count(Agreement.Doubtful))}, but "
                + "the density or its gradient changes too fast there to say which is right. For one, "
                + $"{Mismatch(result.Worst(Agreement.Doubtful)!)}.";
        }

        return 2 * result.Count(Agreement.NoRoom) >= result.Partials.Count
            ? $"{start}: the log density is not finite when that coordinate alone is moved. Give the density and the "
                + "gradient in coordinates that are free to move."
            : $"{start} to within {Percent(CoordinateResult.CoarsestResolution)}: the log density is too noisy or too "
                + "rough for its slope there. Compute it in double precision and without large constants, or choose "
                + "points where it is steeper.";
    }

    private Finding FindingOf(CoordinateResult result)
    {
        var name = nameOf(result.Coordinate);
        var shown = result.Worst(Agreement.Differs) ?? result.Worst(Agreement.Agrees);
        return new(name, result.Outcome, shown?.Claimed ?? double.NaN)
        {
            EstimateLabel = "gradient",
            Expected = shown?.Measured,
            Tolerance = shown?.Allowance is { } allowance && double.IsFinite(allowance) ? allowance : null,
            Detail = shown is null ? null
                : result.Outcome == Outcome.Failed ? $"where {name} = {Text.Number(shown.Position)}; it {Fault(result)}"
                : $"at the worst of {Points(result.Partials.Count)}",
        };
    }

    private string Names(List<CoordinateResult> results)
    {
        var names = string.Join(", ", results.Take(MostNames).Select(result => nameOf(result.Coordinate)));
        return results.Count > MostNames ? $"{names} and {Text.Count(results.Count - MostNames)} more" : names;
    }
}

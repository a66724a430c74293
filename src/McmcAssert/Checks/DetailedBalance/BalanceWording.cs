namespace McmcAssert.Checks.Moves;

/// <summary>The verdict of the check of single moves, in words.</summary>
internal sealed class BalanceWording(IMoveModel model, double tol, long seed)
{
    public const string AlwaysStopsEarly =
        "This check has no fixed length, so it always stops as soon as each move is decided.";

    /// <summary>For a check of the whole sampler that has failed.</summary>
    public const string Pointer = "To find the faulty move, give each to McmcDetailedBalance.";

    private const string Bound = "likelihood ratios on which of two states came first (Ville's inequality)";

    /// <summary>The reason describes this many moves. Each finding describes its own.</summary>
    private const int MostInReason = 3;

    private readonly MoveWording moves = new(model.HasPrior, tol, seed);

    public Plan Plan { get; } = new(Bound, Assurance.Guaranteed)
    {
        Grounds = "finite-sample theorem; the pilot sets only the unit of a tilt and the speed",
        Inputs = model.HasPrior
            ? [new("draws of the prior", "exact and independent", InputSource.Declared)]
            : [new("log density", "of the target, and -Infinity outside its support", InputSource.Declared)],
    };

    public static ArgumentException StartsOfManyLengths(string parameter) => new(
        "Every start must be an array of the same length, and not empty. "
        + "For states of varying dimension, use the overload that takes a prior.",
        parameter);

    public static ArgumentException WrongNumberOfNames(string parameter, int names, int coordinates) =>
        new($"There are {Text.Count(names)} names for {Text.Count(coordinates)} coordinates.", parameter);

    public static ArgumentException StartOutsideSupport(
        string parameter, double[] state, double value, Exception? error) => new(
            $"The start {StateText.Of(state)} is outside the support: "
            + $"the log density {MoveWording.Gave(value, error)} there.",
            parameter,
            error);

    public static string Describe(ModelFaultException fault) => (fault.State, fault.InnerException) switch
    {
        (null, null) => $"{fault.Culprit} returned null.",
        (null, { } error) => $"{fault.Culprit} threw {error.GetType().Name}: {error.Message}",
        var (state, error) =>
            $"{fault.Culprit} {MoveWording.Gave(fault.Value!.Value, error)} at {state}, a draw of the prior.",
    };

    public static string StateWithStatistics(object? state, IEnumerable<(string Name, double Value)> statistics) =>
        $"a state with {MoveWording.List([.. statistics.Select(one => $"{one.Name} = {Text.Number(one.Value)}")])} "
        + $"(after the call, {StateText.Of(state)})";

    public Finding[] Undecided() =>
        [.. model.MoveNames.Select(name => new Finding(name, Outcome.Inconclusive, double.NaN))];

    /// <summary>One for each move, with those that decide the outcome first.</summary>
    public Finding[] Findings(MoveResult[] results) =>
    [
        .. Ranked(results).Select(one => new Finding(one.Name, one.Result.Outcome, Tilt(one.Result))
        {
            EstimateLabel = "tilt",
            Tolerance = double.IsNaN(Tilt(one.Result)) ? null : tol,
            Detail = moves.Detail(one.Result),
        }),
    ];

    public string Reason(MoveResult[] results)
    {
        var ranked = Ranked(results);
        if (ranked[0].Result.Outcome == Outcome.Passed)
        {
            var subject = ranked is [var only]
                ? $"the move \"{only.Name}\" keeps"
                : $"all {Text.Count(ranked.Count)} moves keep";
            var excepted = results.Any(result => result is Balanced { Excepted.Count: > 0 })
                ? ", but for what the notes except"
                : "";
            return $"{subject} detailed balance, "
                + $"to within a tilt of {Text.Number(2 * tol)} in the location or spread of "
                + $"each {(model.HasPrior ? "statistic" : "coordinate")} that is changed{excepted}.";
        }

        // Moves that fall short for the same reason, as they do when a budget ends, share one sentence.
        var groups = ranked.Where(one => one.Result.Outcome == ranked[0].Result.Outcome)
            .GroupBy(one => moves.Account(one.Result), one => $"\"{one.Name}\"")
            .ToList();
        var sentences = groups.Take(MostInReason).Select((group, i) =>
            $"{(i == 0 ? "the" : "The")} move {group.First()}{Others([.. group.Skip(1)])} {group.Key}");
        var more = groups.Skip(MostInReason).Sum(group => group.Count());
        return string.Join(' ', sentences) + (more > 0 ? $" The findings have {Text.Count(more)} more." : "");

        static string Others(string[] names) => names.Length > 0 ? $", like {MoveWording.List(names)}," : "";
    }

    public IEnumerable<string> Notes(MoveResult[] results)
    {
        foreach (var (name, result) in model.MoveNames.Zip(results))
        {
            foreach (var note in moves.Caveats(result))
            {
                yield return $"The move \"{name}\" {note}";
            }
        }

        if (results.All(result => result is Balanced))
        {
            yield return "This does not show that the moves together reach every state, or how fast. "
                + "A fault in a rare jump between modes can pass and still change their weights.";
            if (Unchanged([.. results.Cast<Balanced>()]) is [_, ..] unchanged)
            {
                yield return $"No move was seen to change {MoveWording.List(unchanged)}.";
            }

            yield return "A tilt is in standard deviations, as the pilot measured them: "
                + $"{Units(results.Cast<Balanced>())}.";
        }

        if (results.Any(result => result is Unbalanced))
        {
            yield return "Updates in a fixed order can fail together though each is right. Give each as a move.";
            yield return model.HasPrior
                ? "The fault may also be in the prior or the log-likelihood, "
                    + "if they are not the model that the move assumes."
                : "The fault may also be in the log density. It needs the Jacobian of any transform, "
                    + "and must be -Infinity outside the support.";
        }
    }

    private static double Tilt(MoveResult result) => result switch
    {
        Balanced balanced => balanced.LargestTilt,
        Unbalanced unbalanced => unbalanced.Tilt,
        _ => double.NaN,
    };

    private static string[] Unchanged(Balanced[] results)
    {
        var changed = results.SelectMany(result => result.Changed).ToHashSet();
        return [.. results[0].Features.CoordinateNames.Where((_, coordinate) => !changed.Contains(coordinate))];
    }

    private string Units(IEnumerable<Balanced> results)
    {
        var quantities = results
            .SelectMany(result => result.Features.Locations.Select(i => result.Features[i].First))
            .GroupBy(quantity => quantity.Coordinate, (_, same) => same.MinBy(Unit)!);
        var regions = results.First().Features.RegionCount;
        return MoveWording.List([.. quantities.Select(one => $"{Text.Number(Unit(one), 2)} for {moves.Name(one)}")])
            + (regions > 1 ? $", in the widest of {Text.Count(regions)} separate regions" : "");

        static double Unit(Quantity quantity) => quantity.Scales.Max(scale => scale.Unit);
    }

    private List<(string Name, MoveResult Result)> Ranked(MoveResult[] results) =>
    [
        .. model.MoveNames.Zip(results)
            .OrderBy(one => (one.Second.Outcome != Outcome.Failed, one.Second.Outcome == Outcome.Passed)),
    ];
}

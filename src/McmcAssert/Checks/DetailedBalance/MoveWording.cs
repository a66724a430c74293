using System.Globalization;

namespace McmcAssert.Checks.Moves;

/// <summary>The result of one move, in words that follow "the move "x"".</summary>
internal sealed class MoveWording(bool hasPrior, double tol, long seed)
{
    private const int MostListed = 6;

    /// <summary>A smaller share of unjudged steps is usual, from the edges of what the pilot saw.</summary>
    private const double NotableShare = 0.005;

    private const string UsePrior = "use the overload that takes a prior";

    private static string MaxSteps => Vocabulary.Current.MaxSteps;

    private static string TimeLimit => Vocabulary.Current.TimeLimit;

    private string Density => hasPrior ? "log-likelihood" : "log density";

    public static string Gave(double value, Exception? error) =>
        error is null ? $"is {Text.Number(value)}" : $"threw {error.GetType().Name} ({error.Message})";

    public static string List(IReadOnlyList<string> items) => items switch
    {
        [] => "the state",
        [var only] => only,
        { Count: > MostListed } =>
            List([.. items.Take(MostListed - 1), $"{Text.Count(items.Count - MostListed + 1)} more"]),
        _ => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
    };

    /// <summary>A few words for the move's finding.</summary>
    public string Detail(MoveResult result) => result switch
    {
        Balanced balanced => $"balanced after {Text.Count(balanced.Steps)} steps",
        Unbalanced { Term: { } term } lean => $"{Lean(lean)}, as with an extra {Multiple(term)}",
        Unbalanced lean => Lean(lean),
        _ => Account(result),
    };

    /// <summary>Whole sentences on a move that did not pass.</summary>
    public string Account(MoveResult result) => result switch
    {
        Unbalanced lean => $"does not keep detailed balance: it {Lean(lean)}.{Explanation(lean)}",
        MoveThrew threw => $"threw {threw.Error!.GetType().Name} {From(threw)}: {threw.Error.Message}",
        ReturnedNull broken => $"returned null {From(broken)}.",
        ChangedLength broken => $"returned {Text.Count(broken.Length)} coordinates for {Text.Count(broken.Expected)} "
            + $"{From(broken)}. For a move between dimensions, {UsePrior}.",
        LeftSupport left => $"left the support {From(left)}. It went to {left.To}, where "
            + $"{left.Statistic ?? "the " + Density} {Gave(left.Value, left.Error)}.",
        Atom { IsDensitySmooth: true } atom => $"{Repeats(atom)}, and the log density gives that value no mass. "
            + "Is it clamped or reset there, where the proposal should be rejected?",
        Atom atom => $"{Repeats(atom)}. If the target has a point mass there, {UsePrior}.",
        Improper improper => $"changes {improper.Coordinate}, along which the log density does not fall off. "
            + "Return -Infinity outside the support, and leave out of the state what is not sampled.",
        Undecided undecided => Shortage(undecided),
        _ => throw new ArgumentOutOfRangeException(nameof(result)),
    };

    /// <summary>What a pass leaves open.</summary>
    public IEnumerable<string> Caveats(MoveResult result)
    {
        if (result is not Balanced balanced)
        {
            yield break;
        }

        if (balanced.Excepted.Count > 0)
        {
            yield return $"hardly changes {List([.. balanced.Excepted.Select(Name)])}, "
                + "so a tilt there is not ruled out.";
        }

        if (balanced.UnjudgedShare >= NotableShare)
        {
            yield return $"went where no start was drawn in {Text.Number(100 * balanced.UnjudgedShare, 2)}% "
                + "of its changes, and those were not judged.";
        }

        if (balanced.Suspect is { } suspect)
        {
            yield return $"left weak evidence of a fault in {Name(suspect)}. A smaller tol would settle it.";
        }
    }

    public string Name(Quantity quantity) => quantity.Kind switch
    {
        QuantityKind.Logarithm => $"ln({quantity.Name})",
        QuantityKind.Logit => $"logit({quantity.Name})",
        _ => Subject(quantity),
    };

    private static string Repeats(Atom atom) =>
        $"sets {atom.Coordinate} to exactly {StateText.Of(atom.Value)} from many different starts";

    private string From(Broken broken) =>
        $"from {broken.From}, with seed {seed.ToString(CultureInfo.InvariantCulture)}";

    private string Subject(Quantity quantity) => quantity.Kind switch
    {
        QuantityKind.Residual => $"{quantity.Name} given the other coordinates",
        QuantityKind.LogDensity => $"the {Density}",
        QuantityKind.Region => "the weights of separate modes",
        _ => quantity.Name,
    };

    private string Name(Feature feature) => feature switch
    {
        { Second: { } second } => $"the relation of {Subject(feature.First)} and {Subject(second)}",
        { First.Coordinate: null } => Subject(feature.First),
        { Shape: FeatureShape.Location or FeatureShape.Middle } => $"the location of {Subject(feature.First)}",
        { Shape: FeatureShape.Spread } => $"the spread of {Subject(feature.First)}",
        _ => $"the shape of {Subject(feature.First)}",
    };

    private string Lean(Unbalanced lean)
    {
        var (subject, isPositive) = (Subject(lean.Feature.First), lean.Tilt > 0);
        return lean.Feature switch
        {
            { Shape: FeatureShape.Circulation, Second: { } second } => $"circulates in {subject} and {Subject(second)}",
            { Shape: FeatureShape.Circulation } => $"circulates in {subject}",
            { Shape: FeatureShape.JointPeak, Second: { } second } =>
                $"takes {subject} and {Subject(second)} far out together too {(isPositive ? "often" : "seldom")}",
            { Second: { } second } =>
                $"makes the correlation of {subject} and {Subject(second)} too {(isPositive ? "high" : "low")}",
            { First.Kind: QuantityKind.Region } => "gives separate modes the wrong weights",
            { First.Kind: QuantityKind.LogDensity } =>
                $"favours values of {List(lean.Changed)} where {subject} is {(isPositive ? "high" : "low")}",
            { Shape: FeatureShape.Spread } => $"makes {subject} too {(isPositive ? "wide" : "narrow")}",
            { Shape: FeatureShape.Peak } => $"{(isPositive ? "favours" : "avoids")} the middle of {subject}",
            { Shape: FeatureShape.Tails } => $"{(isPositive ? "favours" : "avoids")} the tails of {subject}",
            { Shape: FeatureShape.Skew } => $"skews {subject}",
            _ => $"makes {subject} too {(isPositive ? "high" : "low")}",
        };
    }

    private string Explanation(Unbalanced lean) => lean switch
    {
        { Replays: false } =>
            " It also gave other results when it was replayed. "
            + (Vocabulary.Current.Threads is { } threads
                ? "If it keeps a cache, adapts, or shares a buffer between threads, that may be the fault: "
                    + $"{threads} = 1 rules out the last."
                : "If it keeps a cache or adapts, that may be the fault."),
        { OneWayCount: { } count } => $" It changes {count} in one direction only. Give a move and its reverse, "
            + "such as a birth and a death, as one move that picks either at random.",
        { Term: { } term } => $" It acts as if the {Density} had an extra {Multiple(term)}{Hint(term.Term.Kind)}",
        { Feature.Shape: FeatureShape.Circulation } => " A sweep in a fixed order does that even when it is right, "
            + "so it must be given in parts, as one move for each update.",
        _ => "",
    };

    private static string Hint(TermKind kind) => kind switch
    {
        TermKind.Log or TermKind.LogComplement or TermKind.LogitJacobian or TermKind.SumOfLogs =>
            "; is a Jacobian or Hastings term missing?",
        TermKind.LogSuccessor or TermKind.LogFactorial => "; is a count missing from the acceptance ratio?",
        TermKind.LogDensity => "; is a temperature or the scale of some noise wrong?",
        _ => ".",
    };

    private string Multiple(FittedTerm fitted)
    {
        var (name, fit) = (fitted.Term.Name, fitted.Fit);

        // The last digit that is shown is about as large as the standard error, or larger.
        var decimals = Math.Max((int)Math.Floor(-Math.Log10(fit.Error)), 1);
        var size = decimals <= 4 && Math.Abs(fit.Size) is < 100 and var length && length >= 5 * Math.Pow(10, -decimals)
            ? fit.Size.ToString("F" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : Text.Number(fit.Size, 2);
        return size + fitted.Term.Kind switch
        {
            TermKind.Linear => $"·{name}",
            TermKind.Square => $"·{name}²",
            TermKind.Log => $"·ln({name})",
            TermKind.Reciprocal => $"/{name}",
            TermKind.LogComplement => $"·ln(1 - {name})",
            TermKind.LogitJacobian => $"·ln({name}·(1 - {name}))",
            TermKind.LogSuccessor => $"·ln({name} + 1)",
            TermKind.LogFactorial => $"·ln({name}!)",
            TermKind.SumOfLogs => " times the sum of the logarithms of what the move changes",
            _ => $" times the {Density}",
        };
    }

    private string Shortage(Undecided undecided) => undecided.Cause switch
    {
        Shortfall.NeverMoved when hasPrior =>
            "never changed a statistic. Check that it can accept and returns the new state, "
            + "or add a statistic that it changes.",
        Shortfall.NeverMoved => "never changed the state, or too little to measure. "
            + "Check that it can accept and returns the new state, and that its steps suit the target's scale.",
        Shortfall.NoStartFound when hasPrior =>
            "could not be started: the likelihood is 0 at nearly every draw of the prior. Use fewer data.",
        Shortfall.NoStartFound => "could not be started: nearly every state that was drawn is outside the support. "
            + $"For a constraint that is not linear, such as that of a permutation or a unit vector, {UsePrior}.",
        Shortfall.NoMoveJudged => "went only where no start could be drawn, or where the "
            + $"{Density} is too large to be precise, so nothing was judged. "
            + (hasPrior ? "Use fewer data." : $"Spread the starts over the support, or {UsePrior}."),
        Shortfall.NoisyDensity =>
            "cannot be tested, because the log density gave two values at one state. It must be exact, "
            + "with no randomness.",
        Shortfall.PilotOverBudget => $"was not tested: {MaxSteps} does not cover the pilot. Raise it.",
        Shortfall.OutOfTime => $"was undecided when {TimeLimit} ran out{Progress(undecided, TimeLimit)}",
        _ => $"gives too little information within {MaxSteps}{Progress(undecided, MaxSteps)}",
    };

    private string Progress(Undecided undecided, string limit)
    {
        var slowest = undecided.Slowest is { } feature ? $" for {Name(feature)}" : "";
        var keener = hasPrior
            ? "Fewer data, or longer steps, give more information."
            : "Longer steps that are accepted give more information.";
        if (!double.IsFinite(undecided.StepsNeeded))
        {
            return undecided.Slowest is null ? $". Raise {limit}." : $": it has shown nothing{slowest}. {keener}";
        }

        // Half as much again, since the projection is of the mean and the last feature clears later.
        var wider = tol * Math.Sqrt(1.5 * undecided.StepsNeeded / undecided.Steps);
        var remedy = wider > tol && wider <= 0.5 ? $", or use tol ≥ {Text.RoundedUp(wider)}" : "";
        return $". It took {Text.Count(undecided.Steps)} steps, and a pass needs about "
            + $"{Text.RoundedUp(Math.Max(undecided.StepsNeeded, undecided.Steps))}{slowest}. "
            + $"Raise {limit}{remedy}. {keener}";
    }
}

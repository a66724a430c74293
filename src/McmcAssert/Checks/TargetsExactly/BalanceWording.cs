namespace McmcAssert.Checks;

/// <summary>Puts a <see cref="Balance"/> into words.</summary>
internal sealed class BalanceWording(Balance balance, Func<int, string> nameOf)
{
    public const string Change = "largest |πP − π|";

    public const string Assumption =
        "The imbalance is smaller than a range of NextDouble() that random calls could miss. It is a fault if every "
        + "value between two that give the same result gives it too, and a close search found no exception that "
        + "explains it.";

    private const string RecurringOutcomes =
        "one NextDouble() gives the same result in separate ranges, so narrower ones may have been missed. Draw that "
        + "choice with Next(n), or with one range for each result";

    /// <summary>For any imbalance but rounding.</summary>
    public string WrongLaw() => balance.Imbalance switch
    {
        Imbalance.CoarseWeights =>
            $"{OneStep()}, but too few digits in the log weights or the step could explain that. Compute both "
            + "in double precision, and without large terms that cancel.",
        Imbalance.HiddenRanges =>
            $"as the step was read, {OneStep()}. That may be no fault: {RecurringOutcomes}.{WorstMove()}",
        _ => $"the sampler does not keep its target: {OneStep()}.{LongRun()}{WorstMove()}",
    };

    public string NoConvergence(string problem) => balance.OutcomesRecur
        ? $"as the step was read, its chain {problem}. That may be no fault: {RecurringOutcomes}."
        : $"the sampler keeps its target but does not converge to it. Its chain {problem}.";

    public string LeftOut(List<int> unreached) =>
        $"Left out: {Text.Count(unreached.Count)} of the states, such as {nameOf(unreached[0])}, which are never "
        + "reached and too unlikely for a random number to resolve "
        + $"({Text.Number(unreached.Sum(state => balance.Target[state]), 2)} in all).";

    public Finding ChangeFinding(Outcome outcome) => new(Change, outcome, Math.Abs(balance.Net(balance.WorstState)))
    {
        Expected = 0,
        Detail = $"at state {nameOf(balance.WorstState)}, where rounding "
            + (outcome == Outcome.Passed
                ? $"explains up to {Text.Number(balance.Rounding(balance.WorstState), 2)}"
                : "in double precision does not explain it"),
    };

    public string Flows((int From, int To) pair)
    {
        var (there, back) = (balance.Flow(pair.From, pair.To), balance.Flow(pair.To, pair.From));
        return $"{Probability(there, there - back)} goes from state {nameOf(pair.From)} to state {nameOf(pair.To)}, "
            + $"and {Probability(back, there - back)} comes back";
    }

    private static string Probability(double value, double difference) =>
        Text.Resolved(value, 10 * Math.Abs(difference));

    private string OneStep()
    {
        var (target, net) = (balance.Target[balance.WorstState], balance.Net(balance.WorstState));
        return $"one step takes the probability of state {nameOf(balance.WorstState)} "
            + $"from {Probability(target, net)} to {Probability(target + net, net)}";
    }

    private string LongRun()
    {
        if (balance.LongRunLaw is not { } law)
        {
            return "";
        }

        var state = balance.States.MaxBy(one => Math.Abs(law[one] - balance.Target[one]));
        var error = law[state] - balance.Target[state];
        return $" In the long run it visits state {nameOf(state)} too {(error > 0 ? "often" : "seldom")}: "
            + $"{Probability(law[state], error)} of the time, for {Probability(balance.Target[state], error)}.";
    }

    private string WorstMove() =>
        balance.WorstPair() is { } pair ? $" Look at the move where flows disagree most: {Flows(pair)}." : "";
}

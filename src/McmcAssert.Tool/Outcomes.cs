namespace McmcAssert.Tool;

internal static class Outcomes
{
    /// <summary>Sorts the worst first. A failure is evidence, so it outranks a check that could not decide.</summary>
    public static int Rank(Outcome outcome) => outcome switch
    {
        Outcome.Failed => 0,
        Outcome.Inconclusive => 1,
        _ => 2,
    };

    public static Outcome Worst(IEnumerable<Outcome> outcomes) => outcomes.MinBy(Rank);

    public static string Word(Outcome outcome) => outcome.ToString().ToLowerInvariant();

    /// <summary>Such as "1 failed, 2 passed".</summary>
    public static string Tally(IEnumerable<Outcome> outcomes) =>
        string.Join(", ", outcomes.OrderBy(Rank).CountBy(outcome => outcome).Select(
            same => $"{Text.Count(same.Value)} {Word(same.Key)}"));
}

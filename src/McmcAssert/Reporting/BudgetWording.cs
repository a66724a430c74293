using System.Diagnostics;

namespace McmcAssert.Reporting;

/// <summary>Words for a check that its limits on steps, time or assurance have ended.</summary>
internal static class BudgetWording
{
    private static Vocabulary Caller => Vocabulary.Current;

    /// <summary>Null for a reason of another kind.</summary>
    public static string? Of(Reason reason) => reason switch
    {
        PlanOverBudget(var needed, var maxSteps, var advice) =>
            $"the plan needs {Text.Count(needed)} steps, and {Caller.MaxSteps} is {Text.Count(maxSteps)}. "
            + Remedy(Limit.Steps, advice),
        OutOfTime(var phase, var limit, var steps, var isHung) =>
            $"{Caller.TimeLimit} ({Of(limit)}) ran out in the {phase}, after {Text.Count(steps)} steps. "
            + (isHung ? "A call of the sampler or of another of your functions had not returned, and may hang. " : "")
            + $"No bias is ruled out. {Remedy(Limit.Time, advice: null)}",
        CutShort cut => $"{Of(cut.Cutoff)}. {RuledOut(cut)} {Remedy(cut.Cutoff.Limit, cut.Advice)}",
        IntervalTooWide(var limit, var lower, var upper, var tolerance) =>
            $"{Of(limit)} ran out when the interval was {Text.Range(lower, upper, tolerance)}, "
            + $"still wider than 2·tol. Raise {Of(limit)} or tol.",
        DeclarationsMissing(var inputs) =>
            Of(new NotGuaranteed(Assurance.Estimated, $"Declare {string.Join(" and ", inputs.Select(Of))}")),
        NotGuaranteed(var assurance, var remedy) =>
            $"{Caller.RequireGuarantee} is on, and this check would be only {assurance}. "
            + $"{remedy ?? "Declare what is estimated"}, or {Caller.AllowEstimates}.",
        _ => null,
    };

    public static string Of(Cutoff cutoff) => cutoff switch
    {
        StepsRanOut(var maxSteps, var planned) =>
            $"{Caller.MaxSteps} ({Text.Count(maxSteps)}) ran out before the draws decided, "
            + $"which may take up to {Text.Count(planned)} steps",
        TimeRanOut(var allowed, var steps, var planned) =>
            $"{Caller.TimeLimit} ({Of(allowed)}) ran out after {Text.Count(steps)} of {Text.Count(planned)} steps",
        TooSlowForTheLimit(var needed, var allowed) =>
            $"at this sampler's pace the plan takes about {Text.Seconds(needed)}, "
            + $"and {Caller.TimeLimit} is {Of(allowed)}",
        _ => throw new UnreachableException($"{cutoff} has no words."),
    };

    public static string Of(Limit limit) => limit == Limit.Steps ? Caller.MaxSteps : Caller.TimeLimit;

    public static string Tolerance(double least) =>
        $"a tol of {Text.RoundedUp(least)}{Caller.ToleranceUnit} or more";

    private static string Of(TimeSpan time) => Text.Seconds(time.TotalSeconds);

    private static string Of(Undeclared input) => input switch
    {
        Undeclared.Dependence => "a gap or mixing time",
        Undeclared.Start => "the start (stationary, or its distance with an absolute or pseudo gap)",
        Undeclared.Variance => "the statistic's range or variance",
        Undeclared.Range => "the statistic's range",
        _ => "the probability margin",
    };

    private static string Remedy(Limit limit, Advice? advice) => $"Raise {Of(limit)}" + advice switch
    {
        UseTolerance(var tolerance) => $", or use {Tolerance(tolerance)}.",
        WidenTolerances(var factor) => $", or use tolerances {Text.RoundedUp(factor)} times as large.",
        StatedAdvice(var words) => $", or {words}.",
        _ => ".",
    };

    private static string RuledOut(CutShort cut)
    {
        if (cut.Precision is not { } precision)
        {
            return "The draws so far rule out no bias.";
        }

        var which = cut.Name is null ? "" : $" in {cut.Name}";
        return cut.HasExpectedValue
            ? $"A bias of more than {Text.RoundedUp(precision)}{which} is ruled out."
            : $"The draws so far fix the mean{which} to within {Text.RoundedUp(precision)}.";
    }
}

using McmcAssert.Bounds;

namespace McmcAssert;

/// <summary>How long a check runs and why. It is fixed before the main run, whose draws are fresh.</summary>
public sealed record Plan
{
    // A grid of indicators has an input for each point. Past this many, the first of each kind sets the length.
    private const int MaxInputsShown = 8;

    internal Plan(string bound, Assurance assurance) => (Bound, Assurance) = (bound, assurance);

    /// <summary>The theorem or method that sets the run length, written for people.</summary>
    public string Bound { get; internal init; }

    /// <summary>What the error rates rest on.</summary>
    public Assurance Assurance { get; internal init; }

    /// <summary>The facts fed to the bound, each with its source.</summary>
    public IReadOnlyList<PlanInput> Inputs { get; internal init; } = [];

    /// <summary>The number of independent chains. It does not depend on the machine.</summary>
    public int Chains { get; internal init; } = 1;

    /// <summary>Steps discarded at the start of each chain.</summary>
    public long BurnIn { get; internal init; }

    /// <summary>
    /// Steps that each chain takes after its burn-in; the most it may take, if the check can stop early.
    /// </summary>
    public long StepsPerChain { get; internal init; }

    /// <summary>Steps spent on estimating what was not declared.</summary>
    public long PilotSteps { get; internal init; }

    /// <summary>
    /// Pilot, burn-in and main run together; <see cref="long.MaxValue"/> if that is more than a long holds.
    /// </summary>
    public long TotalSteps => long.CreateSaturating(Parts.Count > 0
        ? Parts.Aggregate(Int128.Zero, (sum, part) => sum + part.TotalSteps)
        : PilotSteps + Chains * ((Int128)BurnIn + StepsPerChain));

    /// <summary>
    /// For a comparison, the plans for the sampler before and the sampler after; otherwise empty.
    /// This plan then has the sums of their chains and pilot steps, and the longer of their burn-ins and chains.
    /// </summary>
    public IReadOnlyList<Plan> Parts { get; private init; } = [];

    /// <summary>What the assurance rests on, for a check that uses no theorem on draws.</summary>
    internal string? Grounds { get; init; }

    /// <summary>The bound, the assurance, the inputs and the steps, one per line.</summary>
    public override string ToString() => LabelledLines.Join(Describe(), indent: "");

    /// <summary>A plan that is guaranteed unless one of its inputs is estimated.</summary>
    internal static Plan RestingOn(string bound, IReadOnlyList<PlanInput> inputs)
    {
        var isEstimated = inputs.Any(input => input.Source == InputSource.Estimated);
        return new(bound, isEstimated ? Assurance.Estimated : Assurance.Guaranteed)
        {
            Inputs = inputs.Count > MaxInputsShown ? [.. inputs.DistinctBy(one => (one.Name, one.Source))] : inputs,
        };
    }

    /// <summary>The plan of one sampler, or the comparison of two.</summary>
    internal static Plan OfAll(IReadOnlyList<Plan> samplers) =>
        samplers is [var before, var after] ? Comparing(before, after) : samplers[0];

    private static Plan Comparing(Plan before, Plan after) => new(
        before.Bound == after.Bound ? before.Bound : $"{before.Bound} before, {after.Bound} after",
        before.Assurance > after.Assurance ? before.Assurance : after.Assurance)
    {
        Parts = [before, after],
        Inputs = [.. Whose("before", before), .. Whose("after", after)],
        Chains = before.Chains + after.Chains,
        BurnIn = Math.Max(before.BurnIn, after.BurnIn),
        StepsPerChain = Math.Max(before.StepsPerChain, after.StepsPerChain),
        PilotSteps = before.PilotSteps + after.PilotSteps,
    };

    internal IEnumerable<(string Label, string Value)> Describe()
    {
        yield return ("bound", Bound);
        yield return ("assurance", Grounds is null ? Explain(Assurance) : $"{Assurance} ({Grounds})");
        for (var i = 0; i < Inputs.Count; i++)
        {
            yield return (i == 0 ? "inputs" : "", Inputs[i].ToString());
        }

        if (StepsPerChain > 0)
        {
            var arithmetic = Parts is [var before, var after]
                ? $"{before.Arithmetic()} before, and {after.Arithmetic()} after"
                : Arithmetic();
            yield return ("plan", $"{Text.Count(TotalSteps)} steps = {arithmetic}");
        }
    }

    internal static string Explain(Assurance assurance) => assurance switch
    {
        Assurance.Guaranteed => "Guaranteed (finite-sample theorem; every input declared or exact)",
        Assurance.Estimated => "Estimated (finite-sample theorem; some inputs estimated from draws)",
        _ => "Asymptotic (limit theorem; the error rate is approximate)",
    };

    private static IEnumerable<PlanInput> Whose(string sampler, Plan plan) =>
        plan.Inputs.Select(input => new PlanInput($"{sampler}: {input.Name}", input.Value, input.Source, input.Margin));

    private string Arithmetic()
    {
        var pilot = PilotSteps > 0 ? $"{Text.Count(PilotSteps)} pilot + " : "";
        var chain = BurnIn > 0
            ? $"({Text.Count(BurnIn)} burn-in + {Text.Count(StepsPerChain)})"
            : Text.Count(StepsPerChain);
        return $"{pilot}{Text.Count(Chains)} {(Chains == 1 ? "chain" : "chains")} × {chain}";
    }
}

namespace McmcAssert;

/// <summary>How long a check runs and why. It is fixed before the main run, whose draws are fresh.</summary>
public sealed record Plan
{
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

    /// <summary>Steps that each chain takes after its burn-in; the most it may take, if the check can stop early.</summary>
    public long StepsPerChain { get; internal init; }

    /// <summary>Steps spent on estimating what was not declared.</summary>
    public long PilotSteps { get; internal init; }

    /// <summary>Pilot, burn-in and main run together; <see cref="long.MaxValue"/> if that is more than a long holds.</summary>
    public long TotalSteps => long.CreateSaturating(PilotSteps + Chains * ((Int128)BurnIn + StepsPerChain));

    /// <summary>The bound, the assurance, the inputs and the steps, one per line.</summary>
    public override string ToString() => LabelledLines.Join(Describe(), indent: "");

    internal IEnumerable<(string Label, string Value)> Describe()
    {
        yield return ("bound", Bound);
        yield return ("assurance", Explain(Assurance));
        for (var i = 0; i < Inputs.Count; i++)
        {
            yield return (i == 0 ? "inputs" : "", Inputs[i].ToString());
        }

        if (StepsPerChain > 0)
        {
            var pilot = PilotSteps > 0 ? $"{Text.Count(PilotSteps)} pilot + " : "";
            var chain = BurnIn > 0 ? $"({Text.Count(BurnIn)} burn-in + {Text.Count(StepsPerChain)})" : Text.Count(StepsPerChain);
            yield return ("plan", $"{Text.Count(TotalSteps)} steps = {pilot}{Text.Count(Chains)} {(Chains == 1 ? "chain" : "chains")} × {chain}");
        }
    }

    internal static string Explain(Assurance assurance) => assurance switch
    {
        Assurance.Guaranteed => "Guaranteed (finite-sample theorem; every input declared or exact)",
        Assurance.Estimated => "Estimated (finite-sample theorem; some inputs estimated from draws)",
        _ => "Asymptotic (limit theorem; the error rate is approximate)",
    };
}

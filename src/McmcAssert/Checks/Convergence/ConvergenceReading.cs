using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>One variable's diagnostics, held against the limits.</summary>
internal sealed record ConvergenceReading(
    Symptoms Symptoms, ConvergenceLimits Limits, Diagnostic Rhat, Diagnostic EssBulk, Diagnostic EssTail)
{
    public RecordedDraws Draws => Symptoms.Draws;

    public string Name => Draws.Name;

    /// <summary>Why the figures mean nothing, however good or bad they are.</summary>
    public string? Objection { get; } = Objections.ToCycle(Symptoms.Draws) ?? Symptoms.Draws.Objection;

    public UndefinedReason? Undefined => Rhat.Undefined ?? EssBulk.Undefined ?? EssTail.Undefined;

    public Outcome Outcome => Undefined is not null || Objection is not null ? Outcome.Inconclusive : Breaches()
        .Any() ? Outcome.Failed : Outcome.Passed;

    /// <summary>Above 1 for a variable that is beyond a limit, and the more so the further.</summary>
    public double Strain => Math.Max((Rhat.Value - 1) / (Limits.MaxRhat - 1), Limits.MinEss / SmallerEss);

    public double SmallerEss => Math.Min(EssBulk.Value, EssTail.Value);

    public string RhatText => Text.Resolved(Rhat.Value, Math.Min(1, 100 * Math.Abs(Rhat.Value - Limits.MaxRhat)));

    public static ConvergenceReading Of(RecordedDraws variable, ConvergenceLimits limits)
    {
        var draws = new PooledDraws(variable.Chains);
        var (rhat, bulk) = draws.RhatAndEssBulk();
        var tail = draws.EssTailBelowMaximum();
        return new(new(variable, draws.ParetoK(tail)), limits, rhat, bulk, tail);
    }

    /// <summary>Rounded down, so that one just short of its limit never reads as meeting it.</summary>
    public static string Ess(double ess) => Text.Count((long)ess);

    public IEnumerable<string> Breaches() => new[]
    {
        Rhat.Value > Limits.MaxRhat ? $"R-hat {RhatText} (above {Text.Number(Limits.MaxRhat)})" : null,
        EssBulk.Value < Limits.MinEss ? $"bulk ESS {Ess(EssBulk.Value)} (below {Text.Number(Limits.MinEss)})" : null,
        EssTail.Value < Limits.MinEss ? $"tail ESS {Ess(EssTail.Value)} (below {Text.Number(Limits.MinEss)})" : null,
    }.OfType<string>();

    public Finding ToFinding() => new(Name, Outcome, Undefined is null ? Rhat.Value : double.NaN)
    {
        EstimateLabel = "R-hat",
        RhatLimit = Limits.MaxRhat,
        Detail = Undefined is { } reason
            ? new Diagnostic(reason).ToString()
            : $"bulk ESS {Ess(EssBulk.Value)}, tail ESS {Ess(EssTail.Value)}",
    };
}

using McmcAssert.Configuration;
using McmcAssert.Running;
using McmcAssert.Verdicts;

namespace McmcAssert.Measuring;

/// <summary>
/// The frame that every check runs in. It settles the options, and turns the check's result, a sampler's fault or an
/// <see cref="UndecidableException"/> into a verdict that keeps whatever the check had set by then.
/// </summary>
internal sealed class CheckRun
{
    private readonly string check;
    private readonly double? alpha;

    public CheckRun(string check, double? alpha, McmcOptions? options, CallSite site)
    {
        var settings = Settings.Current;
        (this.check, Site, Options) = (check, site, options ?? new McmcOptions());
        this.alpha = alpha is { } level ? Require.Probability(level, nameof(alpha)) : null;
        RequiresGuarantee = Options.RequireGuarantee ?? settings.RequireGuarantee;
        Context = new RunContext(
            Options.Seed ?? settings.Seed ?? site.DefaultSeed,
            Options.MaxSteps ?? settings.MaxSteps ?? McmcOptions.DefaultMaxSteps,
            Options.MaxDegreeOfParallelism ?? Environment.ProcessorCount,
            Options.Progress,
            Options.CancellationToken);
    }

    public CallSite Site { get; }

    public McmcOptions Options { get; }

    public RunContext Context { get; }

    public bool RequiresGuarantee { get; }

    /// <summary>The assurance to report if the check ends without a plan.</summary>
    public Assurance Assurance { get; set; } = Assurance.Estimated;

    public Plan? Plan { get; set; }

    /// <summary>The deciding finding comes first. Set these before running too, so that an early end still shows the claim.</summary>
    public IReadOnlyList<Finding> Findings { get; set; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Set by checks of recorded draws, which take no steps and use no seed.</summary>
    public long? RecordedDraws { get; set; }

    /// <summary>Set by checks that honour <see cref="McmcOptions.StopEarly"/>, or explain themselves why they cannot.</summary>
    public bool HandlesStopEarly { get; set; }

    /// <summary>Adopts a plan, or ends the check before the main run if the plan is over budget or too weak.</summary>
    /// <param name="plan">The plan, with any pilot steps already taken.</param>
    /// <param name="otherRemedy">Called only on refusal, for words such as "use tol ≥ 0.02".</param>
    public void Adopt(Plan plan, Func<string?>? otherRemedy = null)
    {
        Plan = plan;
        RefuseUnlessGuaranteed(plan.Assurance);
        if (plan.TotalSteps > Context.MaxSteps || plan.TotalSteps == long.MaxValue)
        {
            var remedy = otherRemedy?.Invoke() is { } words ? $", or {words}" : "";
            throw new UndecidableException(
                $"the plan needs {Text.Count(plan.TotalSteps)} steps, and MaxSteps is {Text.Count(Context.MaxSteps)}. Raise MaxSteps{remedy}.");
        }

        Context.PlannedSteps = plan.TotalSteps;
    }

    public void RefuseUnlessGuaranteed(Assurance assurance, string? remedy = null)
    {
        if (RequiresGuarantee && assurance != Assurance.Guaranteed)
        {
            throw new UndecidableException(
                $"McmcRequireGuarantee is on, and this check would be only {assurance}. "
                + $"{remedy ?? "Declare what is estimated"}, or set RequireGuarantee = false in its options.");
        }
    }

    /// <summary>Runs the check. Its reason continues "McmcX failed: ", so it starts in lower case and ends with a full stop.</summary>
    public Verdict Judge(Func<(Outcome Outcome, string Reason)> decide)
    {
        try
        {
            var (outcome, reason) = decide();
            if (outcome == Outcome.Passed)
            {
                RefuseUnlessGuaranteed(Plan?.Assurance ?? Assurance);
            }

            return Conclude(outcome, reason);
        }
        catch (SamplerFaultException fault)
        {
            return Interrupt(Outcome.Failed, fault.Message, fault.InnerException);
        }
        catch (UndecidableException undecidable)
        {
            return Interrupt(Outcome.Inconclusive, undecidable.Message, null);
        }
    }

    private Verdict Interrupt(Outcome outcome, string reason, Exception? exception)
    {
        Findings = [.. Findings.Select(finding => finding with { Outcome = outcome, Lower = null, Upper = null })];
        return Conclude(outcome, reason, exception);
    }

    private Verdict Conclude(Outcome outcome, string reason, Exception? exception = null) => new()
    {
        Check = check,
        Outcome = outcome,
        Reason = reason,
        Findings = Findings,
        Assurance = Plan?.Assurance ?? Assurance,
        Alpha = alpha,
        Steps = RecordedDraws ?? Context.Steps,
        Seed = Context.Seed,
        UsesSeed = RecordedDraws is null,
        Plan = Plan,
        Notes = Options.StopEarly && !HandlesStopEarly ? [.. Notes, "StopEarly does not apply to this check."] : [.. Notes],
        Exception = exception,
        Site = Site,
    };
}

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
    private readonly bool? stopEarly;

    public CheckRun(string check, double? alpha, McmcOptions? options, CallSite site)
    {
        var settings = Settings.Current;
        (this.check, Site, Options) = (check, site, options ?? new McmcOptions());
        this.alpha = alpha is { } level ? Require.Probability(level, nameof(alpha)) : null;
        stopEarly = Options.ChosenStopEarly ?? settings.StopEarly;
        RequiresGuarantee = Options.RequireGuarantee ?? settings.RequireGuarantee;
        Context = new RunContext(
            Options.Seed ?? settings.Seed ?? site.DefaultSeed,
            Options.MaxSteps ?? settings.MaxSteps ?? McmcOptions.DefaultMaxSteps,
            Options.MaxDegreeOfParallelism ?? Environment.ProcessorCount,
            Options.Progress,
            Options.TimeLimit ?? settings.TimeLimit,
            Options.CancellationToken)
        {
            TimeSpent = Options.TimeSpent,
        };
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

    /// <summary>The draws that a pass would rest on, to say how rare a fault could have gone unseen.</summary>
    public long? DrawsSeen { get; set; }

    /// <inheritdoc cref="Verdict.Label"/>
    public string? Label { get; set; }

    /// <summary>Whether to stop as soon as the draws decide. A check that asks this honours the answer, or says why it cannot.</summary>
    /// <param name="byDefault">What holds where neither the options nor the settings say.</param>
    public bool StopsEarly(bool byDefault)
    {
        HandlesStopEarly = true;
        return stopEarly ?? byDefault;
    }

    /// <summary>Adds a note, unless it is null or already there.</summary>
    public void Note(string? note)
    {
        if (note is not null && !Notes.Contains(note))
        {
            Notes.Add(note);
        }
    }

    public void Note(IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            Note(note);
        }
    }

    /// <summary>Adopts a plan, or ends the check before the main run if the plan is over budget or too weak.</summary>
    /// <param name="plan">The plan, with any pilot steps already taken.</param>
    /// <param name="otherRemedy">Called only on refusal, for words such as "use a tol of 0.02 or more".</param>
    public void Adopt(Plan plan, Func<string?>? otherRemedy = null) => Adopt(plan, (double)plan.TotalSteps - plan.PilotSteps, otherRemedy);

    /// <inheritdoc cref="Adopt(Plan, Func{string})"/>
    /// <param name="stepsAhead">The most steps that are still to be taken.</param>
    public void Adopt(Plan plan, double stepsAhead, Func<string?>? otherRemedy)
    {
        Plan = plan;
        RefuseUnlessGuaranteed(plan.Assurance);
        if (stepsAhead > Context.Remaining || plan.TotalSteps == long.MaxValue)
        {
            var (limit, remedy) = (Vocabulary.Current.MaxSteps, otherRemedy?.Invoke() is { } words ? $", or {words}" : "");
            var needed = long.CreateSaturating((Int128)Context.Steps - plan.PilotSteps + plan.TotalSteps);
            throw new UndecidableException($"the plan needs {Text.Count(needed)} steps, and {limit} is {Text.Count(Context.MaxSteps)}. Raise {limit}{remedy}.");
        }

        Context.PlannedSteps = Context.Steps + (long)stepsAhead;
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
                var assurance = Plan?.Assurance ?? Assurance;
                RefuseUnlessGuaranteed(assurance);
                Note(assurance != Assurance.Guaranteed && DrawsSeen is { } draws ? Caveats.RareFault(draws) : null);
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
        catch (TimeLimitException late)
        {
            var (limit, allowed) = (Vocabulary.Current.TimeLimit, Text.Seconds(Context.TimeLimit!.Value.TotalSeconds));
            var reason = $"{limit} ({allowed}) ran out in the {late.Phase}, after {Text.Count(Context.Steps)} steps. No bias is ruled out. Raise {limit}.";
            return Interrupt(Outcome.Inconclusive, reason, null);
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
        Notes = [.. AllNotes()],
        Label = Label,
        Exception = exception,
        Site = Site,
    };

    private List<string> AllNotes()
    {
        lock (Context.SamplerNotes)
        {
            Note(Context.SamplerNotes.SelectMany(read => read()));
        }

        Note(Options.StopEarly && !HandlesStopEarly ? "StopEarly does not apply to this check." : null);
        return Notes;
    }
}

using System.Runtime.ExceptionServices;
using McmcAssert.Configuration;
using McmcAssert.Reporting;

namespace McmcAssert.Checks;

/// <summary>
/// The frame that every check runs in. It settles the options, and turns the check's result, or the reason for which it
/// ended, into a verdict that keeps whatever the check had set by then. The engine does not know it.
/// </summary>
internal sealed class CheckRun
{
    private readonly bool? stopEarly;
    private readonly List<string> caveats = [];
    private string check;
    private double? alpha;
    private IReadOnlyList<PilotRound?> pilots = [];

    // The draws that a pass would rest on, to say how rare a fault could have gone unseen.
    private long? drawsSeen;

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

    /// <summary>
    /// The deciding finding comes first. Set them before running too, so that an early end shows the claim.
    /// </summary>
    public IReadOnlyList<Finding> Findings { get; set; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Set by checks of recorded draws, which take no steps and use no seed.</summary>
    public long? RecordedDraws { get; set; }

    /// <summary>
    /// Set where the check honours <see cref="McmcOptions.StopEarly"/>, or says itself why it cannot.
    /// </summary>
    public bool HandlesStopEarly { get; set; }

    /// <summary>Set by a check that goes on after the user's code has thrown.</summary>
    public Exception? Exception { get; set; }

    /// <inheritdoc cref="Verdict.Label"/>
    public string? Label { get; set; }

    /// <summary>Whether to stop as soon as the draws decide. A check that asks this honours the answer.</summary>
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

    /// <summary>
    /// Has the engine measure some means, under the user's options. Its plan and notes become the verdict's.
    /// </summary>
    public Measured Measure(IMeasurement measurement, MeasurementRequest request)
    {
        var mayStopEarly = measurement.CanStopEarly && request.Stage is null;
        request = request with
        {
            StopsEarly = mayStopEarly && StopsEarly(byDefault: request.StopsEarly),
            RequiresGuarantee = RequiresGuarantee,
        };
        var journal = new Journal();
        try
        {
            var measured = measurement.Measure(request, Context, journal);
            journal.Notes.AddRange(measured.AllNotes);
            drawsSeen = measured.DrawsSeen;
            return measured;
        }
        finally
        {
            (Plan, Assurance) = (journal.Plan ?? Plan, journal.Assurance ?? Assurance);
            pilots = journal.Pilots;

            caveats.AddRange(journal.Notes.OfType<Caveat>().Select(NoteWording.Of));

            // Only somebody who asked to stop early is told why it did not happen.
            var notes = journal.Notes.Where(
                note => note is not Caveat && (note is not StopEarlyUnused || Options.StopEarly));
            Note(notes.Select(NoteWording.Of));
        }
    }

    /// <summary>
    /// Adopts a check's own plan, or ends the check before its run if the plan is over budget or too weak.
    /// </summary>
    /// <param name="plan">The plan, with any pilot steps already taken.</param>
    /// <param name="otherRemedy">Called only on refusal, for words such as "use a tol of 0.02 or more".</param>
    public void Adopt(Plan plan, Func<string?>? otherRemedy = null) =>
        Adopt(plan, (double)plan.TotalSteps - plan.PilotSteps, otherRemedy);

    /// <inheritdoc cref="Adopt(Plan, Func{string})"/>
    /// <param name="stepsAhead">The most steps that are still to be taken.</param>
    public void Adopt(Plan plan, double stepsAhead, Func<string?>? otherRemedy)
    {
        Plan = plan;
        RefuseUnlessGuaranteed(plan.Assurance);
        Context.Admit(plan, stepsAhead, () => otherRemedy?.Invoke() is { } words ? new StatedAdvice(words) : null);
    }

    public void RefuseUnlessGuaranteed(Assurance assurance, string? remedy = null)
    {
        if (RequiresGuarantee && assurance != Assurance.Guaranteed)
        {
            throw new UndecidableException(new NotGuaranteed(assurance, remedy));
        }
    }

    /// <summary>
    /// Runs the check. Its reason continues "McmcX failed: ", in lower case, and ends with a full stop.
    /// </summary>
    public Verdict Judge(Func<(Outcome Outcome, string Reason)> decide)
    {
        using var samplers = Context;
        try
        {
            var (outcome, reason) = decide();
            var assurance = Plan?.Assurance ?? Assurance;
            if (outcome == Outcome.Passed && assurance != Assurance.Guaranteed)
            {
                RefuseUnlessGuaranteed(assurance);
                Note(drawsSeen is { } draws ? NoteWording.Of(new RareFaultUnseen(draws)) : null);
            }

            return Conclude(outcome, WithCaveats(reason));
        }
        catch (Exception error) when (MachineFaults.Behind(error) is { } cause && cause != error)
        {
            ExceptionDispatchInfo.Throw(cause);
            throw;
        }
        catch (CheckEndedException ended)
        {
            Note(ended is SamplerFaultException { Replay: { } replay } && !Recurs(replay)
                ? NoteWording.Of(new FaultDidNotRecur())
                : null);
            var outcome = ended is SamplerFaultException ? Outcome.Failed : Outcome.Inconclusive;
            Findings = [.. Findings.Select(finding => finding with { Outcome = outcome, Lower = null, Upper = null })];
            return Conclude(outcome, Wording.Of(ended.Reason), ended.InnerException);
        }
    }

    /// <summary>False only if a chain that broke runs as far again without breaking.</summary>
    private bool Recurs(Action replay)
    {
        try
        {
            var isAffordable = Context.Steps <= Context.Remaining;
            if (isAffordable)
            {
                replay();
            }

            return !isAffordable;
        }
        catch (CheckEndedException)
        {
            return true;
        }
    }

    /// <summary>After <see cref="Judge"/>, the verdict of another check that the same runs have decided.</summary>
    public Verdict Beside(string otherCheck, double otherAlpha, (Outcome Outcome, string Reason) result)
    {
        (check, alpha) = (otherCheck, otherAlpha);
        return Conclude(result.Outcome, WithCaveats(result.Reason));
    }

    private string WithCaveats(string reason) => string.Join(' ', caveats.Distinct().Prepend(reason));

    private Verdict Conclude(Outcome outcome, string reason, Exception? exception = null)
    {
        Note(Context.Owned.OfType<ISampler>().SelectMany(sampler => sampler.Notes));
        Note(Options.StopEarly && !HandlesStopEarly ? "StopEarly does not apply to this check." : null);
        return new()
        {
            Check = check,
            Outcome = outcome,
            Reason = reason,
            Findings = outcome == Outcome.Inconclusive ? [.. Findings.Select(one => one.OrFrom(pilots))] : Findings,
            Assurance = Plan?.Assurance ?? Assurance,
            Alpha = alpha,
            Steps = RecordedDraws ?? Context.Steps,
            Seed = Context.Seed,
            UsesSeed = RecordedDraws is null,
            Plan = Plan,
            Notes = [.. Notes],
            Name = Options.Name,
            Elapsed = Context.Elapsed - Context.TimeSpent,
            Label = Label,
            Exception = exception ?? Exception,
            Site = Site,
        };
    }
}

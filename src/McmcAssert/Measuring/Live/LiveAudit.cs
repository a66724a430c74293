using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>Holds a live run against what its plan took for granted: independent chains, the pilot's estimates, and the declarations.</summary>
internal sealed class LiveAudit(CheckRun run, Preparation preparation)
{
    private IReadOnlyList<SamplerStudy> Studies => preparation.Studies;

    /// <exception cref="UndecidableException">The chains repeat each other.</exception>
    public void RequireIndependentChains(RunDraws draws) => Blame.Each(Studies.Count, i =>
    {
        var (tallies, source) = (draws.Samplers[i].Tallies, Studies[i].Source);
        if (IdenticalChains.RepeatEachOther(tallies, source))
        {
            throw new UndecidableException($"{IdenticalChains.Describe(tallies, source)}.{tallies[0].Replicate!.Circumstances}");
        }

        var ignoresRng = tallies.Any(tally => tally.Moved) && !tallies.Any(tally => tally.UsedRng);
        run.Note(ignoresRng ? "The sampler ignores its Rng, so the seed does not replay this run." : null);
    });

    /// <summary>For each sampler, the estimate that this run refutes, or null.</summary>
    public Refutation?[] Refutations(PlannedRun planned, RunDraws draws) =>
        [.. Studies.Select((study, i) => study.Examine(planned.Design.Schedules[i], planned.Claims, draws.Samplers[i].Tallies, draws.Samplers[i].Channels))];

    /// <summary>A false gap would refute every estimate that is paired with it, so it is audited before the second run.</summary>
    /// <exception cref="UndecidableException">The draws contradict a declared gap.</exception>
    public void RequireDeclaredGaps(PlannedRun planned, RunDraws draws, int runsSoFar) => Blame.Each(Studies.Count, i =>
    {
        if (runsSoFar == 1 && Audit(i, planned, draws, "early audit") is [var audit] && audit.GapObjection() is { } objection)
        {
            throw new UndecidableException(objection);
        }
    });

    /// <summary>Adds the objection, if the draws contradict a declaration.</summary>
    public Measured Review(PlannedRun planned, RunDraws draws, Measured measured, bool mayRunMore = true)
    {
        try
        {
            return AuditReport.Apply(run, measured, Blame.Each(Studies.Count, i => Audit(i, planned, draws, mayRunMore ? "audit" : null)));
        }
        catch (UndecidableException problem)
        {
            return measured with { Objection = problem.Message };
        }
        catch (TimeLimitException) when (measured.Outcome == Outcome.Failed)
        {
            return Review(planned, draws, measured, mayRunMore: false);
        }
    }

    /// <summary>None for a chain with a matrix, where nothing was taken on trust.</summary>
    /// <param name="phase">That of the fresh chains; null if there may be none.</param>
    private DeclarationAudit[] Audit(int sampler, PlannedRun planned, RunDraws draws, string? phase)
    {
        var (study, schedule, seen) = (Studies[sampler], planned.Design.Schedules[sampler], draws.Samplers[sampler]);
        if (study.Declared is null)
        {
            return [];
        }

        var fresh = phase is null ? null : new FreshChains(run.Context, study.Source, schedule, study.Phase(phase));
        var isLifeless = !study.NeedsPilot && !seen.Tallies.Any(tally => tally.Moved);
        var channels = isLifeless && fresh is not null ? fresh.SignOfLife(seen.Channels.Keys) : seen.Channels;

        // A check audits at most twice.
        return [new(schedule.Known, channels, preparation.Ledger.Safeguard / 2 / Studies.Count, fresh)];
    }
}

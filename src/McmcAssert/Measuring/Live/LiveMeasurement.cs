using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Measures one sampler, or the difference of two: pilot, plan, fresh main run and audit. A run that refutes an estimate
/// is discarded, and what it showed goes into the plan for the next.
/// </summary>
internal sealed class LiveMeasurement(params IReadOnlyList<DrawSource> samplers) : IMeasurement
{
    /// <summary>The plan of the first run, even if it is over budget.</summary>
    public Plan Plan(CheckRun run, MeasurementRequest request)
    {
        using var preparation = new Preparation(run, samplers, request);
        return preparation.Describe(preparation.First());
    }

    public Measured Measure(CheckRun run, MeasurementRequest request)
    {
        using var preparation = new Preparation(run, samplers, request);
        var (studies, audit) = (preparation.Studies, new LiveAudit(run, preparation));
        var planned = preparation.First();
        for (var number = 1; ; number++)
        {
            preparation.Adopt(planned);
            var main = new MainRun(run.Context, studies, planned, request.Observe);
            var draws = preparation.PilotPace.RulesOutAhead(planned.Design) ? main.Skip(preparation.PilotPace) : main.Run();
            audit.RequireIndependentChains(draws);
            if (draws.IsCutShort)
            {
                return new ShortRun(run, preparation, audit, request).Conclude(planned, draws);
            }

            var refutations = audit.Refutations(planned, draws);
            if (refutations.All(refutation => refutation is null))
            {
                return Conclude(run, request, audit, planned, draws);
            }

            audit.RequireDeclaredGaps(planned, draws, number);
            Discard(run, studies, planned, draws, refutations, number);
            planned = preparation.Further(number);
        }
    }

    private static void Discard(CheckRun run, IReadOnlyList<SamplerStudy> studies, PlannedRun planned, RunDraws draws, Refutation?[] refutations, int number) =>
        Blame.Each(studies.Count, i =>
        {
            var schedule = planned.Design.Schedules[i];
            studies[i].Discard(draws.Samplers[i].Tallies.Sum(tally => tally.Replicate!.Steps));
            if (refutations[i] is not { } refutation)
            {
                return;
            }

            if (number > AlphaLedger.MaxFurtherRuns)
            {
                throw new UndecidableException(
                    $"each longer run refuted what its pilot predicted ({refutation.Words}), so the chain has a slow mode or heavy tails. "
                    + "Declare a gap, or check a bounded function.");
            }

            run.Note($"A run was discarded because it refuted the estimate {refutation.Words}. Its steps count as pilot steps.");
            studies[i].Learn(refutation, schedule, draws.Samplers[i].Channels);
        });

    private Measured Conclude(CheckRun run, MeasurementRequest request, LiveAudit audit, PlannedRun planned, RunDraws draws)
    {
        var measured = new Measured([.. planned.Claims.Select((claim, i) => RunEstimates.Judge(claim, planned.Design, draws, draws.Decision?[i]))])
        {
            StoppedEarly = draws.Ending == Ending.StoppedEarly,
            AverageOf = channel => draws.Samplers[^1].Tallies.Channel(channel).Total.Mean,
        };
        run.Note(measured.StoppedEarly ? Caveats.StoppedEarly : null);
        measured = audit.Review(planned, draws, measured);
        if (measured is { Outcome: Outcome.Passed, Objection: null })
        {
            var trustsTheStart = planned.Design.Schedules.Any(schedule => schedule.Known.Start!.IsDeclaredStationary);
            run.Note(trustsTheStart && planned.Claims.Any(claim => claim.Boundaries.Count > 0) ? Caveats.StationaryStart : null);
            run.DrawsSeen = draws.Of(planned.Claims[0].Channel).Min(series => series.Total.Count);
        }

        return request.WantsEfficiency && measured.Objection is null
            ? EfficiencyRun.AddTo(measured, run, samplers[0], planned.Design.Schedules[0], request.Stage)
            : measured;
    }
}

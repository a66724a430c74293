using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Møller &amp; Mengersen's Method 2, made finite-sample. In a block of fixed length a stationary chain lies between the two copies, so
/// the lower average has an expectation of at most μ, and the upper one of at least μ. Blocks are independent and bounded, so
/// <see cref="BettingBound"/> gives an interval for μ that is valid whenever the run stops. It stops at a width below 2·tol.
/// </summary>
internal sealed class SandwichMeasurement<T>(Sandwich<T> sandwich, MonotoneStatistic<T> f) : IMeasurement
{
    private const int Streams = SandwichPlanner<T>.Streams;
    private const int WavesPerForecast = 8;

    // The mean distance between the two averages that the main run puts up with, in tolerances.
    private const double MaxGap = 0.5;

    // What each side's bets aim for, in tolerances: half of the width, less a little for the gap. An early decision needs less.
    private const double Margin = 0.95;
    private const double EarlyMargin = 1.4;

    public Measured Measure(CheckRun run, MeasurementRequest request)
    {
        run.Assurance = Assurance.Guaranteed;
        var claim = new AlphaLedger(request.Alpha, HasPilot: false, HasSafeguards: false).Allot(request.Claims(null)).Single();
        var stopsEarly = run.StopsEarly(request.StopsEarlyByDefault) && claim.Anchor is not null;
        run.Note(run.Options.StopEarly && !stopsEarly ? "StopEarly did not apply: it needs an expected value." : null);

        var runner = new SandwichRunner<T>(run.Context, sandwich, f, claim.Tolerance);
        var planner = new SandwichPlanner<T>(run.Context, runner, claim);
        var margin = stopsEarly ? EarlyMargin : Margin;
        run.Adopt(planner.Describe(planner.Blocks(margin)), () => planner.Advice(margin));

        (double Lower, double Upper) interval = planner.Pilot.Range;
        try
        {
            foreach (var (narrower, isPrecise) in Intervals(run, runner, planner, margin, claim.Tolerance))
            {
                interval = narrower;
                if (isPrecise)
                {
                    return new([MeasuredMean.ByTheFixedRule(claim, Middle(interval)) with { Interval = interval }]);
                }

                if (stopsEarly && claim.DecidedBy(interval.Lower, interval.Upper) is { } outcome)
                {
                    run.Note(Caveats.StoppedEarly);
                    return new([new(claim, Middle(interval), outcome) { Interval = interval }]) { StoppedEarly = true };
                }
            }

            return RanOut(Vocabulary.Current.MaxSteps, claim, interval);
        }
        catch (TimeLimitException)
        {
            return RanOut(Vocabulary.Current.TimeLimit, claim, interval);
        }
    }

    private static Moments Middle((double Lower, double Upper) interval) => Moments.Of(interval.Lower + (interval.Upper - interval.Lower) / 2);

    private static Measured RanOut(string limit, MeanClaim claim, (double Lower, double Upper) interval) =>
        new([MeasuredMean.FromTooFew(claim, Middle(interval), interval)])
        {
            Shortfall = $"{limit} ran out when the interval was [{Text.Resolved(interval.Lower, claim.Tolerance)}, "
                + $"{Text.Resolved(interval.Upper, claim.Tolerance)}], still wider than 2·tol. Raise {limit} or tol.",
        };

    private static (long Count, double Mean, double Variance) Batch(Moments side) => (side.Count, side.Mean, side.Deviation * side.Deviation);

    /// <summary>The interval after each wave of blocks, and whether it is narrower than two tolerances, for as long as the steps last.</summary>
    private static IEnumerable<((double Lower, double Upper), bool)> Intervals(
        CheckRun run, SandwichRunner<T> runner, SandwichPlanner<T> planner, double margin, double tol)
    {
        var (plan, pilot, skip, length, forecast) = (run.Plan!, planner.Pilot, planner.Skip, planner.Length, planner.Blocks(margin));
        var (fromBelow, fromAbove) = (planner.NewBound(), planner.NewBound());
        var (lowGuess, highGuess) = (planner.FirstGuess(pilot.AboveMin), planner.FirstGuess(pilot.BelowMax));
        for (BlockTally? seen = null; run.Context.Remaining / Streams / (skip + length) is >= 1 and var affordable;)
        {
            // A wave is never larger than the sample that its bets were chosen from.
            var done = (seen ?? pilot).Gap.Count;
            var perStream = (long)Math.Ceiling(Math.Min(done, Math.Max(forecast, done) / WavesPerForecast) / Streams);
            var wave = runner.Run("main", Math.Min(perStream, affordable), skip, length);
            fromBelow.Add(Batch(wave.AboveMin), lowGuess, margin);
            fromAbove.Add(Batch(wave.BelowMax), highGuess, margin);
            seen = seen is null ? wave : seen + wave;
            (lowGuess, highGuess) = (SandwichPlanner<T>.Guess(seen.AboveMin), SandwichPlanner<T>.Guess(seen.BelowMax));

            var meanSkip = LeastSteps.Ceiling((double)(run.Context.Steps - plan.PilotSteps) / seen.Gap.Count) - length;
            run.Plan = plan with { Chains = int.CreateSaturating(seen.Gap.Count), BurnIn = meanSkip };
            run.Note(meanSkip > plan.BurnIn ? "The copies met later than in the pilot, so later blocks skipped more steps. The plan shows the average." : null);
            skip *= wave.Gap.Mean > MaxGap ? 2 : 1;

            // The ends can cross only if one of them is wrong, which alpha allows for.
            var (lower, upper) = (pilot.Range.Min + tol * fromBelow.Lower, pilot.Range.Max - tol * fromAbove.Lower);
            yield return ((Math.Min(lower, upper), Math.Max(lower, upper)), fromBelow.Lower + fromAbove.Lower > planner.Width - 2);
        }
    }
}

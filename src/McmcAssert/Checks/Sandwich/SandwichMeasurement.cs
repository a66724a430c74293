namespace McmcAssert.Checks;

/// <summary>
/// Møller &amp; Mengersen's Method 2, made finite-sample. In a block of fixed length a stationary chain lies between
/// the two copies, so the lower average has an expectation of at most μ, and the upper one of at least μ. Blocks are
/// independent and bounded, so <see cref="BettingBound"/> gives an interval for μ that is valid whenever the run stops.
/// It stops at a width below 2·tol.
/// </summary>
internal sealed class SandwichMeasurement<T>(Sandwich<T> sandwich, MonotoneStatistic<T> f) : IMeasurement
{
    private const int Streams = SandwichPlanner<T>.Streams;
    // A run then overshoots its end by an eighth at most.
    private const int WavesPerForecast = 8;

    // The mean distance between the two averages that the main run puts up with, in tolerances.
    private const double MaxGap = 0.5;

    // What each side's bets aim for, in tolerances: half of the width, less a little for the gap. An early decision
    // needs less.
    private const double Margin = 0.95;
    private const double EarlyMargin = 1.4;

    public bool CanStopEarly => true;

    public Measured Measure(MeasurementRequest request, RunContext context, Journal journal)
    {
        journal.Assurance = Assurance.Guaranteed;
        var ledger = new AlphaLedger(request.Alpha, HasPilot: false, HasSafeguards: false);
        var claim = ledger.Allot(request.Claims(null)).Single();
        var stopsEarly = request.StopsEarly && claim.Anchor is not null;
        journal.Notes.AddRange(stopsEarly ? [] : [new StopEarlyUnused(WhyFixedLength.NoExpectedValue)]);
        var runner = new SandwichRunner<T>(context, sandwich, f, claim.Tolerance);
        var planner = new SandwichPlanner<T>(context, runner, claim);
        var margin = stopsEarly ? EarlyMargin : Margin;
        var plan = journal.Plan = planner.Describe(planner.Blocks(margin));
        context.Admit(plan, (double)plan.TotalSteps - plan.PilotSteps, () => planner.Advise(margin));

        (double Lower, double Upper) interval = planner.Pilot.Range;
        try
        {
            foreach (var (narrower, isPrecise) in Intervals(context, journal, runner, planner, margin, claim.Tolerance))
            {
                interval = narrower;
                if (isPrecise)
                {
                    return new([MeasuredMean.ByTheFixedRule(claim, Middle(interval)) with { Interval = interval }]);
                }

                if (stopsEarly && claim.DecidedBy(interval.Lower, interval.Upper) is { } outcome)
                {
                    return new([new(claim, Middle(interval), outcome) { Interval = interval }]) { StoppedEarly = true };
                }
            }

            return RanOut(Limit.Steps, claim, interval);
        }
        catch (TimeLimitException)
        {
            return RanOut(Limit.Time, claim, interval);
        }
    }

    private static Moments Middle((double Lower, double Upper) interval) =>
        Moments.Of(interval.Lower + (interval.Upper - interval.Lower) / 2);

    private static Measured RanOut(Limit limit, MeanClaim claim, (double Lower, double Upper) interval) =>
        new([MeasuredMean.FromTooFew(claim, Middle(interval), interval)])
        {
            Shortfall = new IntervalTooWide(limit, interval.Lower, interval.Upper, claim.Tolerance),
        };

    private static (long Count, double Mean, double Variance) Batch(Moments side) =>
        (side.Count, side.Mean, side.Deviation * side.Deviation);

    // The interval after each wave of blocks, and whether it is narrower than two tolerances, for as long as the steps
    // last.
    private static IEnumerable<((double Lower, double Upper), bool)> Intervals(
        RunContext context, Journal journal, SandwichRunner<T> runner, SandwichPlanner<T> planner,
        double margin, double tol)
    {
        var (plan, pilot, forecast) = (journal.Plan!, planner.Pilot, planner.Blocks(margin));
        var (skip, length) = (planner.Skip, planner.Length);
        var (fromBelow, fromAbove) = (planner.NewBound(), planner.NewBound());
        var (lowGuess, highGuess) = (planner.FirstGuess(pilot.AboveMin), planner.FirstGuess(pilot.BelowMax));
        for (BlockTally? seen = null; context.Remaining / Streams / (skip + length) is >= 1 and var affordable;)
        {
            // A wave is never larger than the sample that its bets were chosen from.
            var done = (seen ?? pilot).Gap.Count;
            var perStream = (long)Math.Ceiling(Math.Min(done, Math.Max(forecast, done) / WavesPerForecast) / Streams);
            var wave = runner.Run("main", Math.Min(perStream, affordable), skip, length);
            fromBelow.Add(Batch(wave.AboveMin), lowGuess, margin);
            fromAbove.Add(Batch(wave.BelowMax), highGuess, margin);
            seen = seen is null ? wave : seen + wave;
            (lowGuess, highGuess) = (SandwichPlanner<T>.Guess(seen.AboveMin), SandwichPlanner<T>.Guess(seen.BelowMax));

            var meanSkip = LeastSteps.Ceiling((double)(context.Steps - plan.PilotSteps) / seen.Gap.Count) - length;
            journal.Plan = plan with { Chains = int.CreateSaturating(seen.Gap.Count), BurnIn = meanSkip };
            journal.Notes.AddRange(meanSkip > plan.BurnIn ? [new CopiesMetLater()] : []);
            skip *= wave.Gap.Mean > MaxGap ? 2 : 1;

            // The ends can cross only if one of them is wrong, which alpha allows for.
            var (lower, upper) = (pilot.Range.Min + tol * fromBelow.Lower, pilot.Range.Max - tol * fromAbove.Lower);
            var isPrecise = fromBelow.Lower + fromAbove.Lower > planner.Width - 2;
            yield return ((Math.Min(lower, upper), Math.Max(lower, upper)), isPrecise);
        }
    }
}

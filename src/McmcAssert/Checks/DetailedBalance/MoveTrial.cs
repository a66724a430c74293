namespace McmcAssert.Checks.Moves;

/// <summary>The test of one move, from its first wave of tosses to its result.</summary>
internal sealed class MoveTrial
{
    private const int BatchesPerWave = 8;

    /// <summary>
    /// Batches start small, for slow moves, and grow so that a wave adds about a sixteenth to the steps.
    /// </summary>
    private const int SmallestBatch = 48;
    private const int LargestBatch = 512;

    /// <summary>
    /// A move that shows nothing in so many attempts would need more steps than anyone would wait for.
    /// </summary>
    private const int AttemptsForASign = 20_000;

    /// <summary>
    /// A large fault shows long before a pass, so a test that cannot pass still gets this many attempts.
    /// </summary>
    private const int AttemptsForAFault = 200_000;

    /// <summary>
    /// A diagnosis may bring the steps up to this: about five passes of a well-tuned move at a tol of 0.05.
    /// </summary>
    private const int StepsForADiagnosis = 100_000;

    /// <summary>
    /// The tosses that are kept for a diagnosis hold about this many coordinates at most, which is 64 MB.
    /// </summary>
    private const int CoordinatesKept = 2_000_000;

    private readonly BalanceFrame frame;
    private readonly MoveDesign design;
    private readonly double tol;
    private readonly TiltTest test;
    private readonly SequentialRun waves;
    private readonly SourceSchedule schedule;
    private readonly List<(int Source, Toss Toss)> kept = [];
    private Batch[] lastWave = [];
    private MoveResult? result;
    private FittedTerm? term;
    private bool replays = true;
    private long attempts;
    private long steps;
    private long judged;
    private long unjudged;

    public MoveTrial(BalanceFrame frame, string name, MoveDesign design, double tol)
    {
        (this.frame, this.design, this.tol) = (frame, design, tol);
        test = new(design.Features, tol, frame.Levels);
        waves = frame.Waves(name, test, BatchesPerWave);
        schedule = new(design.Sources, design.Features.Count);
    }

    /// <summary>
    /// An attempt that finds no start takes no step, so the budget of steps would never end such a test.
    /// </summary>
    private bool StartsAreScarce => attempts >= AttemptsForAFault && steps < attempts / 1000;

    private bool CanKeepMore => kept.Count < CoordinatesKept / Math.Max(20, design.Features.CoordinateNames.Count);

    /// <summary>Runs one more wave, and returns whether the test should go on.</summary>
    public bool TestFurther()
    {
        if (!RunWave(schedule.Choose(BatchesPerWave, test.Worth)))
        {
            return false;
        }

        result ??= waves.IsDecided ? null : ReasonToGiveUp();
        return result is null && !waves.IsDecided;
    }

    /// <summary>After a refutation, tosses on while that may single out a term that the move has wrong.</summary>
    public void Diagnose()
    {
        if (result is not null || !waves.IsRefuted)
        {
            return;
        }

        replays = Replays();
        while (replays)
        {
            var search = new TermSearch(design.Features, [.. kept.Select(one => one.Toss)], test.ChangedCoordinates());
            term = search.SingledOut;
            var mayGoOn = CanKeepMore && steps < StepsForADiagnosis;
            if (term is not null || !mayGoOn || !search.MaySucceed(growth: (double)StepsForADiagnosis / steps))
            {
                return;
            }

            // Each search refits every toss, so the next one waits until there are twice as many.
            var separation = new double[design.Sources.Count];
            kept.ForEach(one => separation[one.Source] += search.Separation(one.Toss));
            var worth = schedule.PerCost(separation);
            for (var goal = Math.Min(2 * steps, StepsForADiagnosis); steps < goal;)
            {
                var hasRun = RunWave(schedule.Choose(BatchesPerWave, worth));
                if (!hasRun || result is not null || StartsAreScarce)
                {
                    return;
                }
            }
        }
    }

    /// <param name="cause">What ended the check, in case that left this move undecided.</param>
    public MoveResult Conclude(Shortfall cause) => (result, test.EarlyOutcome) switch
    {
        ({ } settled, _) => settled,
        (_, Outcome.Failed) => Lean.Of(design.Features, test, [.. kept.Select(one => one.Toss)], term, replays),
        (_, Outcome.Passed) => new Balanced(
            steps, design.Features, test.LargestTilt, test.Excepted, (double)unjudged / (judged + unjudged),
            test.Suspect, [.. test.ChangedCoordinates()]),
        _ when judged == 0 && cause == Shortfall.OverBudget && attempts > 0 => WithoutTosses(),
        _ => Short(cause),
    };

    /// <summary>Returns false if no steps are left.</summary>
    private bool RunWave(int[] sources)
    {
        var wanted = Math.Clamp(attempts / (16 * BatchesPerWave), SmallestBatch, LargestBatch);
        var size = (int)Math.Min(wanted, frame.StepsLeft / BatchesPerWave);
        if (size == 0)
        {
            return false;
        }

        lastWave = BalanceFrame.NextWave(
            waves, waves.WaveSize, (i, key) => Draw(sources[i], size, key), batch => batch.Drawn.Steps);
        foreach (var batch in lastWave)
        {
            result ??= batch.Settled;
            (attempts, steps) = (attempts + size, steps + batch.Drawn.Steps);
            (judged, unjudged) = (judged + batch.Drawn.Tosses.Count, unjudged + batch.Drawn.Unjudged);
            schedule.Record(batch.Source, size, batch.Drawn.Steps, batch.Evidence.Information);
            kept.AddRange(CanKeepMore ? batch.Drawn.Tosses.Select(toss => (batch.Source, toss)) : []);
        }

        test.Add(lastWave.Select(batch => batch.Evidence));
        return true;
    }

    private Batch Draw(int source, int size, long key)
    {
        TossBatch drawn;
        MoveResult? settled = null;
        try
        {
            drawn = design.Sources[source].Draw(size, new Rng(key));
        }
        catch (MoveSettledException end)
        {
            (drawn, settled) = (new(Steps: size, Unjudged: 0, []), end.Result);
        }

        return new(source, size, key, drawn, TiltEvidence.Of(drawn.Tosses, design.Features, tol), settled);
    }

    /// <summary>
    /// Whether the last wave comes out the same backwards, on one thread. If not, the move has a state of its own.
    /// </summary>
    private bool Replays()
    {
        if (frame.StepsLeft < lastWave.Sum(batch => batch.Size))
        {
            return true;
        }

        Batch[] backwards = [.. lastWave.Reverse()];
        var again = BalanceFrame.NextWave(
            waves,
            batches: 1,
            (_, _) => Array.ConvertAll(backwards, batch => Draw(batch.Source, batch.Size, batch.Key)),
            wave => wave.Sum(batch => batch.Drawn.Steps))[0];
        return Odds(again).SequenceEqual(Odds(backwards));

        static IEnumerable<float> Odds(Batch[] wave) =>
            wave.SelectMany(batch => batch.Drawn.Tosses).Select(toss => (float)toss.LogOdds);
    }

    private Undecided? ReasonToGiveUp()
    {
        var showsNothing = attempts >= AttemptsForASign && !test.HasInformation;

        // The projection is rough, so only a pass that is well out of reach is given up.
        var isOutOfReach = attempts >= AttemptsForAFault && steps * test.GrowthToPass > 2.0 * (steps + frame.StepsLeft);
        return showsNothing || StartsAreScarce ? WithoutTosses() : isOutOfReach ? Short(Shortfall.OverBudget) : null;
    }

    private Undecided WithoutTosses() => new(
        steps <= attempts / 100 ? Shortfall.NoStartFound : unjudged > 0 ? Shortfall.NoMoveJudged : Shortfall.NeverMoved,
        steps);

    private Undecided Short(Shortfall cause) =>
        test.HasInformation ? new(cause, steps, steps * test.GrowthToPass, test.Slowest) : new(cause, steps);

    /// <param name="Key">With the source and the size, it replays the batch.</param>
    private sealed record Batch(
        int Source, int Size, long Key, TossBatch Drawn, TiltEvidence Evidence, MoveResult? Settled);
}

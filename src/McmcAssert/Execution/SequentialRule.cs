namespace McmcAssert.Execution;

/// <summary>
/// Fails as soon as any claim's good means are ruled out, and passes once every claim's bad means have been.
/// </summary>
/// <remarks>Neither its waves nor its decisions depend on the number of threads.</remarks>
internal sealed class SequentialRule
{
    // A wave goes this share of the way to the likely decision: few looks keep many cores busy, and few chains are run
    // in vain.
    private const double Stride = 0.7;

    // Keeps a forecast that has no end within an int.
    private const int MostPairsInAWave = 1 << 20;

    private readonly Score[][] scores;
    private readonly int earliest;
    private readonly int? fixedWave;
    private int chainsSeen;

    public SequentialRule(RunDesign design, IReadOnlyList<MeanClaim> claims)
    {
        var toPass = -Math.Log(AlphaLedger.OfPassingEarly(claims));
        scores = [.. claims.Select(claim =>
        {
            var schedule = design.Schedules[0];
            BoundaryTest[] tests = design.BetsOnRanges ? [.. BoundaryTest.Bets(claim, design.Schedules)]
                : design.Robust is { } tuning ? [.. BoundaryTest.Robust(claim, tuning)]
                : [.. BoundaryTest.TwoState(claim, schedule.Known, schedule.Draws)];
            var toFail = claim.KeepsEstimate
                ? double.PositiveInfinity
                : Math.Log(tests.Length / AlphaLedger.OfFailingEarly(claim));
            return Array.ConvertAll(tests, test => new Score(test, toPass, toFail));
        })];
        earliest = design.Schedules.Max(schedule => schedule.Known.EarliestStop);
        fixedWave = design.Robust is null ? Math.Max(1, design.Chains / PooledPlanner.Looks) : null;
    }

    /// <summary>The chains to run before the next look.</summary>
    public int NextWave => Math.Max(
        earliest - chainsSeen, fixedWave ?? 2 * (int)Math.Clamp(Stride * ChainsToDecide() / 2, 1, MostPairsInAWave));

    private IEnumerable<Score> All => scores.SelectMany(claim => claim);

    /// <summary>
    /// Takes the next chains in order. Gives each claim's outcome once the run can stop, and null until then.
    /// </summary>
    /// <param name="chains">By chain, then by claim.</param>
    public Outcome[]? Look(IEnumerable<Func<int, Moments>> chains)
    {
        foreach (var chain in chains)
        {
            chainsSeen++;
            for (var claim = 0; claim < scores.Length; claim++)
            {
                var average = chain(claim);
                foreach (var score in scores[claim])
                {
                    score.Add(average);
                }
            }
        }

        var canStop = OutcomeOf(All) != Outcome.Inconclusive;
        return canStop && chainsSeen >= earliest ? Array.ConvertAll(scores, OutcomeOf) : null;
    }

    private static Outcome OutcomeOf(IEnumerable<Score> tests) =>
        tests.Any(score => score.EarlyOutcome == Outcome.Failed) ? Outcome.Failed
        : tests.All(score => score.EarlyOutcome == Outcome.Passed) ? Outcome.Passed
        : Outcome.Inconclusive;

    private double ChainsToDecide() => chainsSeen == 0
        ? 0
        : Math.Min(All.Max(score => score.ChainsToPass(chainsSeen)), All.Min(score => score.ChainsToFail(chainsSeen)));

    /// <summary>The evidence so far on one boundary. A threshold that was once reached stays reached.</summary>
    private sealed class Score(BoundaryTest test, double toPass, double toFail) : SequentialTest
    {
        private double againstGood;
        private double againstBad;
        private bool isRefuted;
        private bool isCleared;

        protected override bool IsRefuted => isRefuted;

        protected override bool IsCleared => isCleared;

        public void Add(Moments chain)
        {
            againstGood += test.AgainstGood(chain);
            againstBad += test.AgainstBad(chain);
            isRefuted |= againstGood >= toFail;
            isCleared |= againstBad >= toPass;
        }

        public double ChainsToPass(int seen) =>
            isCleared ? 0 : (toPass - againstBad) / Math.Max(test.UsualGain, againstBad / seen);

        public double ChainsToFail(int seen) =>
            againstGood > 0 ? (toFail - againstGood) / (againstGood / seen) : double.PositiveInfinity;
    }
}

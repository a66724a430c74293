using McmcAssert.Estimators;
using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>Fails as soon as any claim's good means are ruled out, and passes once every claim's bad means have been.</summary>
internal sealed class SequentialRule : IStoppingRule
{
    // A wave goes this share of the way to the likely decision: few looks keep many cores busy, and few chains are run in vain.
    private const double Stride = 0.7;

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
            BoundaryTest[] tests = [.. design.Robust is { } tuning ? BoundaryTest.Robust(claim, tuning) : BoundaryTest.TwoState(claim, schedule.Known, schedule.Draws)];
            var toFail = claim.KeepsEstimate ? double.PositiveInfinity : Math.Log(tests.Length / AlphaLedger.OfFailingEarly(claim));
            return Array.ConvertAll(tests, test => new Score(test, toPass, toFail));
        })];
        earliest = RobustPlanner.EarliestStop(design.Schedules.Select(schedule => schedule.Known));
        fixedWave = design.Robust is null ? Math.Max(1, design.Chains / PooledPlanner.Looks) : null;
    }

    public int NextWave => Math.Max(earliest - chainsSeen, fixedWave ?? 2 * (int)Math.Clamp(Stride * ChainsToDecide() / 2, 1, 1 << 20));

    private IEnumerable<Score> All => scores.SelectMany(claim => claim);

    public Outcome[]? Look(IEnumerable<Moments[]> chains)
    {
        foreach (var chain in chains)
        {
            chainsSeen++;
            for (var claim = 0; claim < scores.Length; claim++)
            {
                Array.ForEach(scores[claim], score => score.Add(chain[claim]));
            }
        }

        var canStop = All.Any(score => score.HasFailed) || All.All(score => score.HasPassed);
        return canStop && chainsSeen >= earliest ? Array.ConvertAll(scores, OutcomeOf) : null;
    }

    private static Outcome OutcomeOf(Score[] claim) =>
        claim.Any(score => score.HasFailed) ? Outcome.Failed
        : claim.All(score => score.HasPassed) ? Outcome.Passed
        : Outcome.Inconclusive;

    private double ChainsToDecide() =>
        chainsSeen == 0 ? 0 : Math.Min(All.Max(score => score.ChainsToPass(chainsSeen)), All.Min(score => score.ChainsToFail(chainsSeen)));

    /// <summary>The evidence so far on one boundary. A threshold that was once reached stays reached.</summary>
    private sealed class Score(BoundaryTest test, double toPass, double toFail)
    {
        private double againstGood;
        private double againstBad;

        public bool HasFailed { get; private set; }

        public bool HasPassed { get; private set; }

        public void Add(Moments chain)
        {
            againstGood += test.AgainstGood(chain);
            againstBad += test.AgainstBad(chain);
            HasFailed |= againstGood >= toFail;
            HasPassed |= againstBad >= toPass;
        }

        public double ChainsToPass(int seen) => HasPassed ? 0 : (toPass - againstBad) / Math.Max(test.UsualGain, againstBad / seen);

        public double ChainsToFail(int seen) => againstGood > 0 ? (toFail - againstGood) / (againstGood / seen) : double.PositiveInfinity;
    }
}

using McmcAssert.Bounds;

namespace McmcAssert.Checks;

/// <summary>Decides whether independent ranks in [0, 1] have mean ½, or are 2·tol or more from it. It is one of several such tests.</summary>
/// <remarks>
/// False failures add up over the tests and their two sides. Misses do not, since a pass needs every test to clear both sides.
/// Half of alpha goes to betting bounds, which hold at all times, and half to Hoeffding's bound at the cap:
/// <code>
///                                     each side     in all
///   fails early though the mean is ½  alpha/(4·K)   alpha/2
///   fails at the cap though it is ½   alpha/(4·K)   alpha/2
///   clears a bias of 2·tol early      alpha/2       alpha/2
///   passes that bias at the cap       alpha/(4·K)   alpha/2 at most
/// </code>
/// </remarks>
internal sealed class MeanRankTest(double tol, double alpha, int tests)
{
    private const double UniformVariance = 1.0 / 12;

    private readonly Interval refuting = new(alpha / (4 * tests), 2 * tol);
    private readonly Interval clearing = new(alpha / 2, 2 * tol);
    private double sum;
    private double sumOfSquares;

    public long Count { get; private set; }

    public double Mean => sum / Count;

    /// <summary>Holds the true mean at all times, in all the tests at once, with probability 1 − alpha/2.</summary>
    public (double Lower, double Upper) Bounds => (refuting.Lower, refuting.Upper);

    /// <summary>What the ranks so far decide, if anything.</summary>
    public Outcome EarlyOutcome =>
        refuting.Lower > 0.5 || refuting.Upper < 0.5 ? Outcome.Failed
        : clearing.Lower > 0.5 - 2 * tol && clearing.Upper < 0.5 + 2 * tol ? Outcome.Passed
        : Outcome.Inconclusive;

    public Outcome OutcomeAtCap => Math.Abs(Mean - 0.5) <= tol ? Outcome.Passed : Outcome.Failed;

    /// <summary>Roughly how many ranks an early pass takes, if their mean is ½.</summary>
    public double RanksToPass => new BettingBound(range: 1, alpha / 2).ValuesNeeded((0.5, Guess.Variance), 2 * tol);

    /// <summary>The moments so far, with one uniform rank to start from.</summary>
    private (double Mean, double Variance) Guess
    {
        get
        {
            var mean = (0.5 + sum) / (Count + 1);
            return (mean, Math.Max(0, (0.25 + UniformVariance + sumOfSquares) / (Count + 1) - mean * mean));
        }
    }

    /// <summary>The ranks that bring exp(−2n·tol²) down to alpha/(4·K) (Hoeffding 1963, Theorem 1).</summary>
    public static double Cap(double tol, double alpha, int tests) => Math.Ceiling(Math.Log(4 * tests / alpha) / (2 * tol * tol));

    public void Add(double rank)
    {
        // The guess sets the stake, so it must come from earlier ranks alone.
        var (mean, variance) = Guess;
        refuting.Add(rank, mean, variance);
        clearing.Add(rank, mean, variance);
        (Count, sum, sumOfSquares) = (Count + 1, sum + rank, sumOfSquares + rank * rank);
    }

    /// <summary>The tightest bounds reached so far, each of which errs with probability at most <paramref name="level"/>.</summary>
    private sealed class Interval(double level, double margin)
    {
        private readonly BettingBound below = new(range: 1, level);
        private readonly BettingBound above = new(range: 1, level);

        public double Lower { get; private set; }

        public double Upper { get; private set; } = 1;

        public void Add(double rank, double mean, double variance)
        {
            below.Add((1, rank, 0), (mean, variance), margin);
            above.Add((1, 1 - rank, 0), (1 - mean, variance), margin);
            (Lower, Upper) = (Math.Max(Lower, below.Lower), Math.Min(Upper, 1 - above.Lower));
        }
    }
}

namespace McmcAssert.Execution;

/// <summary>
/// Decides whether independent values within a range have the expected mean, or one that is 2·tol or more from it.
/// </summary>
/// <remarks>
/// Betting bounds, which hold at all times, decide early. Hoeffding's bound decides at the cap. A false failure can
/// come from either side, so each side gets half of that level. A miss can come only from the side that the true mean
/// is on.
/// </remarks>
internal sealed class BoundedMeanTest : SequentialTest
{
    private const double UniformVariance = 1.0 / 12;

    private readonly double min;
    private readonly double width;

    // Everything below is in units in which the range is [0, 1].
    private readonly double expected;
    private readonly double tol;
    private readonly SequentialLevels levels;
    private readonly Interval refuting;
    private readonly Interval clearing;
    private double sum;
    private double sumOfSquares;

    public BoundedMeanTest(double expected, (double Min, double Max) range, double tol, SequentialLevels levels)
    {
        (min, width) = (range.Min, range.Max - range.Min);
        (this.expected, this.tol, this.levels) = ((expected - min) / width, tol / width, levels);
        refuting = new(levels.FailingEarly / 2, 2 * this.tol);
        clearing = new(levels.PassingEarly, 2 * this.tol);
    }

    public long Count { get; private set; }

    public double Mean => min + width * (sum / Count);

    /// <summary>
    /// Holds the true mean at all times, but for the chance <see cref="SequentialLevels.FailingEarly"/>.
    /// </summary>
    public (double Lower, double Upper) Bounds => (min + width * refuting.Lower, min + width * refuting.Upper);

    /// <summary>
    /// The count at which exp(−2n·tol²) is down to the level of one side (Hoeffding 1963, Theorem 1).
    /// </summary>
    public double Cap => Math.Ceiling(Math.Log(2 / levels.AtTheCap) / (2 * tol * tol));

    public Outcome OutcomeAtCap => Math.Abs(sum / Count - expected) <= tol ? Outcome.Passed : Outcome.Failed;

    /// <summary>Roughly how many values an early pass takes, if their mean is the expected one.</summary>
    public double ValuesToPass =>
        new BettingBound(range: 1, levels.PassingEarly).ValuesNeeded((expected, Guess.Variance), 2 * tol);

    protected override bool IsRefuted => refuting.Lower > expected || refuting.Upper < expected;

    protected override bool IsCleared => clearing.Lower > expected - 2 * tol && clearing.Upper < expected + 2 * tol;

    // The moments so far. They start from one value with the expected mean and a uniform's variance.
    private (double Mean, double Variance) Guess
    {
        get
        {
            var mean = (expected + sum) / (Count + 1);
            var meanSquare = (expected * expected + UniformVariance + sumOfSquares) / (Count + 1);
            return (mean, Math.Max(0, meanSquare - mean * mean));
        }
    }

    /// <summary>Adds a value, which the caller has checked to lie within the range.</summary>
    public void Add(double value)
    {
        var scaled = (value - min) / width;

        // The guess sets the stake, so it must come from earlier values alone.
        var (mean, variance) = Guess;
        refuting.Add(scaled, mean, variance);
        clearing.Add(scaled, mean, variance);
        (Count, sum, sumOfSquares) = (Count + 1, sum + scaled, sumOfSquares + scaled * scaled);
    }

    /// <summary>
    /// The tightest bounds reached so far, each of which errs with probability at most <paramref name="level"/>.
    /// </summary>
    private sealed class Interval(double level, double margin)
    {
        private readonly BettingBound below = new(range: 1, level);
        private readonly BettingBound above = new(range: 1, level);

        public double Lower { get; private set; }

        public double Upper { get; private set; } = 1;

        public void Add(double value, double mean, double variance)
        {
            below.Add((1, value, 0), (mean, variance), margin);
            above.Add((1, 1 - value, 0), (1 - mean, variance), margin);
            (Lower, Upper) = (Math.Max(Lower, below.Lower), Math.Min(Upper, 1 - above.Lower));
        }
    }
}

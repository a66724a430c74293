namespace McmcAssert.Checks.Moves;

/// <summary>
/// Decides from tosses whether a move is balanced, or balances a target that is tilted by 2·tol or more.
/// </summary>
/// <remarks>
/// Under balance each likelihood ratio is a martingale with mean 1, and so is their average. By Ville's inequality it
/// ever reaches 1/α with probability at most α, and that refutes the move. Under a tilt of θ ≥ 2·tol along a feature,
/// the reciprocal of the ratio for 2·tol is a supermartingale, since the logistic odds rise with θ. So that ratio ever
/// falls to α with probability at most α, and that clears the feature on that side. Everything else here only delays a
/// pass, which keeps both bounds.
/// </remarks>
internal sealed class TiltTest(FeatureSet features, double tol, SequentialLevels levels) : SequentialTest
{
    /// <summary>
    /// A pass waits while the bets together have at least doubled, since a fault may be about to show.
    /// </summary>
    private const double SuspectGain = 2;

    /// <summary>It waits for up to this many times the evidence. A steady gain reaches the limit by then.</summary>
    private const double LongestWait = 4;

    /// <summary>
    /// A few long jumps can clear every feature. A pass also needs the tosses that it would take if they changed a
    /// feature by this much in square, four times what independent draws do, so that other faults get a chance to show.
    /// </summary>
    private const double LargestUsualSquare = 8;

    private readonly TiltEvidence evidence = new(features.Count);
    private readonly bool[] isSideCleared = new bool[2 * features.Count];
    private int[] pending = [];
    private double varianceWhenCleared = double.PositiveInfinity;
    private bool isSuspect;
    private bool isRefuted;
    private bool isCleared;

    public bool HasInformation => features.Locations.Any(feature => evidence.Information[feature] > 0);

    /// <summary>Roughly how many times the tosses so far a pass takes.</summary>
    public double GrowthToPass => InformationToClear / Math.Min(
        LargestUsualSquare * evidence.Variance,
        pending.Select(feature => evidence.Information[feature]).DefaultIfEmpty(double.PositiveInfinity).Min());

    public Feature? Slowest =>
        pending.Length > 0 ? features[pending.MinBy(feature => evidence.Information[feature])] : null;

    /// <summary>The estimated tilt that is furthest from 0, among the features that a pass waits for.</summary>
    public double LargestTilt => Indices.Where(IsWaitedFor)
        .Select(feature => evidence.Score[feature] / evidence.Information[feature]).MaxBy(Math.Abs);

    /// <summary>The locations and spreads that the move changes, but that were not cleared.</summary>
    public IReadOnlyList<Feature> Excepted =>
    [
        .. Indices.Where(feature => features[feature].IsPromised && !IsFeatureCleared(feature))
            .Where(feature => evidence.Information[features.LocationOf(features[feature].First)] > 0)
            .Select(feature => features[feature]),
    ];

    public Feature? Suspect => isSuspect ? features[Indices.MaxBy(Gain)] : null;

    protected override bool IsRefuted => isRefuted;

    protected override bool IsCleared => isCleared;

    private IEnumerable<int> Indices => Enumerable.Range(0, features.Count);

    /// <summary>Under balance, the log ratio for θ falls by θ²/2 for each unit of information.</summary>
    private double InformationToClear => -Math.Log(levels.PassingEarly) / (2 * tol * tol);

    /// <summary>Adds a wave of batches, and then looks.</summary>
    public void Add(IEnumerable<TiltEvidence> wave)
    {
        foreach (var batch in wave)
        {
            evidence.Add(batch);
        }

        var logGain = LogMeanRatio();
        isRefuted |= logGain >= -Math.Log(levels.FailingEarly);
        isSuspect = logGain >= Math.Log(SuspectGain);
        for (var side = 0; side < isSideCleared.Length; side++)
        {
            var smallestBet = side / 2 * TiltEvidence.BetsPerFeature + side % 2;
            isSideCleared[side] |= evidence.LogRatios[smallestBet] <= Math.Log(levels.PassingEarly);
        }

        pending = [.. Indices.Where(feature => !IsFeatureCleared(feature) && IsWaitedFor(feature))];
        var hasEnoughTosses = LargestUsualSquare * evidence.Variance >= InformationToClear;
        if (pending.Length == 0 && hasEnoughTosses)
        {
            varianceWhenCleared = Math.Min(varianceWhenCleared, evidence.Variance);
            isCleared = !isSuspect || evidence.Variance >= LongestWait * varianceWhenCleared;
        }
    }

    /// <summary>The best log ratio among a feature's bets.</summary>
    public double Gain(int feature) =>
        evidence.LogRatios.Skip(feature * TiltEvidence.BetsPerFeature).Take(TiltEvidence.BetsPerFeature).Max();

    /// <summary>The coordinates that the move changes, with the strongest evidence first.</summary>
    public IEnumerable<int> ChangedCoordinates() => Indices
        .Where(feature => features[feature] is { Second: null, First.Coordinate: not null })
        .Where(feature => evidence.Information[feature] > 0)
        .OrderByDescending(Gain)
        .Select(feature => features[feature].First.Coordinate!.Value)
        .Distinct();

    /// <summary>
    /// How much some information would help, as the sum of its shares of what the open features have.
    /// </summary>
    public double Worth(double[] information) => (pending.Length > 0 ? pending : features.Locations)
        .Where(feature => evidence.Information[feature] > 0)
        .Sum(feature => information[feature] / evidence.Information[feature]);

    private bool IsFeatureCleared(int feature) => isSideCleared[2 * feature] && isSideCleared[2 * feature + 1];

    private bool IsWaitedFor(int feature) => features[feature].Wait is { } wait
        && wait.Yardsticks.All(other => evidence.Information[feature] >= wait.Share * evidence.Information[other]);

    private double LogMeanRatio()
    {
        var best = evidence.LogRatios.Max();
        return best + Math.Log(evidence.LogRatios.Average(logRatio => Math.Exp(logRatio - best)));
    }
}

namespace McmcAssert.Planning;

/// <summary>
/// Every split of alpha in a check on means. The parts add up to at most alpha, so by the union bound so do the errors.
/// </summary>
/// <remarks>
/// <code>
/// alpha
/// ├─ 1%   safeguards, which can end a check that is right. A fifth each:
/// │         limits on a mean for the gap's audit, the gap's audit, a variance against the run's own draws,
/// │         a variance against fresh chains, the look at the time limit
/// ├─ 1%   if there is a pilot: up to five further runs, a fifth each. One follows a contradicted estimate, or a
///         failure that longer chains did not confirm, so withholding a failure adds only that run's misses
/// └─ rest the main run, in equal parts for its claims. Of each claim's part (and so in a further run):
///    ├─ ½    if it stops early: the looks between chains
///    └─ rest the rule at the planned length, of which
///       ├─ 5%   if there is a burn-in: the chains not being quite stationary after it
///       └─ rest the bound's own tail
/// </code>
/// False failures of several claims add up. Misses do not: a pass needs every claim, so it is enough that the biased
/// one fails.
/// </remarks>
/// <param name="HasPilot">Whether an estimate can be refuted, and the run repeated.</param>
/// <param name="HasSafeguards">False where none can err: for recorded draws without a declared variance.</param>
internal sealed record AlphaLedger(double Alpha, bool HasPilot, bool HasSafeguards = true)
{
    /// <summary>Each run is at least twice as long as the last, so more would be past most budgets.</summary>
    public const int MaxFurtherRuns = 5;

    // A run grows only with ln(1/alpha), so small shares are cheap: this one costs the main run under 0.5%.
    private const double Reserve = 0.01;
    private const int Safeguards = 5;
    private const double LooksShare = 0.5;
    private const double BurnInShare = 0.05;

    // Keeps the logarithm of a share of the smallest alpha finite.
    private const double LeastAlpha = 1e-305;

    // A baseline's stored means and its fresh means each get this share, and its efficiency the rest.
    private const double BaselineMeansShare = 0.45;

    // The allowance and the run's error both grow with the root of ln(1/share), so an even split is near the best.
    private const double ReferenceShare = 0.5;

    /// <summary>The level of each safeguard, for all samplers and claims together.</summary>
    public double Safeguard => AllSafeguards / Safeguards;

    /// <summary>A run that is cut short has two looks: at its draws so far, and at one quick run.</summary>
    public double OfEachLateLook => Safeguard / 2;

    /// <summary>For recorded draws, to which only one safeguard applies.</summary>
    public double AllSafeguards => Reserve * Alpha;

    /// <summary>
    /// A check audits each of its samplers at most twice: after a first discarded run, and at its end.
    /// </summary>
    public double OfEachAudit(int samplers) => Safeguard / 2 / samplers;

    /// <summary>Each of several claims, any of which can fail a check that is right.</summary>
    public static double OfEach(double alpha, int claims) => alpha / claims;

    /// <summary>
    /// Against a reference that has an error of its own, half of alpha is the chance that any of its values is further
    /// from the truth than is allowed for. The other half is the alpha of the tree above.
    /// </summary>
    public static (double EachValue, double Run) OfReference(double alpha, int uncertainValues) => uncertainValues == 0
        ? (0, alpha)
        : (Math.Max(OfEach(ReferenceShare * alpha, uncertainValues), LeastAlpha), (1 - ReferenceShare) * alpha);

    public static (double Means, double Efficiency) OfBaseline(double alpha) =>
        (BaselineMeansShare * alpha, (1 - 2 * BaselineMeansShare) * alpha);

    /// <summary>
    /// The levels for each of several sequential tests on independent replicates, all of which must pass. False
    /// failures add up over the tests, and misses do not. Where a fixed rule decides at a cap, it shares both with the
    /// looks before it.
    /// </summary>
    public static SequentialLevels OfSequentialTests(double alpha, int tests, bool haveCap)
    {
        var ofLooks = haveCap ? LooksShare * alpha : alpha;
        return new(FailingEarly: ofLooks / tests, PassingEarly: ofLooks, AtTheCap: (alpha - ofLooks) / tests);
    }

    /// <summary>Each end of an interval, where that is all that a check has.</summary>
    public static double OfEachEnd(double alpha) => alpha / 2;

    /// <summary>
    /// Each end of the interval that is shown beside a run's verdict. It leaves room for the burn-in.
    /// </summary>
    public static double OfEachShownEnd(MeanClaim claim) => (1 - 2 * BurnInShare) / 2 * claim.Alpha;

    /// <summary>The claim as the rule at the cap of a sequential run has it.</summary>
    public static MeanClaim AtTheCap(MeanClaim claim) => claim with { Alpha = claim.Alpha * (1 - LooksShare) };

    /// <summary>The chance that the looks fail a good mean, for all of a claim's boundaries together.</summary>
    public static double OfFailingEarly(MeanClaim claim) => LooksShare * claim.Alpha;

    /// <summary>The chance that the looks pass a bad mean.</summary>
    public static double OfPassingEarly(IReadOnlyList<MeanClaim> claims) => LooksShare * claims.Count * claims[0].Alpha;

    /// <summary>
    /// The total variation that all chains' burn-ins may leave together, and what is then left for the bound's tail.
    /// </summary>
    public static (double BurnIn, double Tail) Split(double alpha, bool hasBurnIn) =>
        hasBurnIn ? (BurnInShare * alpha, alpha * (1 - BurnInShare)) : (0, alpha);

    /// <summary>Gives each claim its part for a run. The first run is number 0.</summary>
    public MeanClaim[] Allot(IReadOnlyList<MeanClaim> claims, int run = 0)
    {
        var share = run > 0 ? Reserve / MaxFurtherRuns : 1 - (HasSafeguards ? Reserve : 0) - (HasPilot ? Reserve : 0);
        var each = Math.Max(OfEach(Alpha, claims.Count) * share, LeastAlpha);
        return [.. claims.Select(claim => claim with { Alpha = each })];
    }
}

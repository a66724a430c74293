namespace McmcAssert.Piloting;

/// <summary>How large a pilot is.</summary>
/// <param name="BatchesInAll">Batches in all chains together, each several autocorrelation times long.</param>
/// <param name="MonitorAlarm">How often settled chains may look unsettled through the monitored functions.</param>
internal sealed record PilotSize(int Chains, int BatchesInAll, double MonitorAlarm)
{
    /// <summary>The draws in one sweep of an ensemble. Mixing is judged in sweeps.</summary>
    public int Walkers { get; init; } = 1;

    /// <summary>False for runs of a fixed length, which are judged whole.</summary>
    public bool MustMix { get; init; } = true;

    /// <summary>The largest relative error of n·Var that will do.</summary>
    public double GoodError { get; init; } = PilotPolicy.GoodError;

    public int BatchesPerChain => BatchesInAll / Chains;
}

/// <summary>
/// Every tuned constant of the pilot. One marked "Validity" makes an estimate safe, so a change needs a new
/// calibration. One marked "Cost" only changes how long a check takes, or how soon it gives up.
/// </summary>
internal static class PilotPolicy
{
    // ── Size ──

    // Validity. Sixteen starts show modes, and 128 batches measure n·Var to about an eighth.
    public static readonly PilotSize Full = new(Chains: 16, BatchesInAll: 128, MonitorAlarm: 0.003);

    // Validity. Whole runs are costly to start, so half as many are cut into as many batches.
    public static readonly PilotSize OfWholeRuns = Full with { Chains = 8 };

    // Cost. For draws that only shape a check. Its alarm is touchy, to see through an ensemble.
    public static readonly PilotSize Rough = new(Chains: 4, BatchesInAll: 32, MonitorAlarm: 0.05);

    // Validity. A sweep is many draws, so an ensemble gets fewer batches. Its margin grows to match.
    public static readonly PilotSize OfEnsembles = OfWholeRuns with { BatchesInAll = 32, GoodError = 0.45 };

    // Validity. Each run is one batch. Sixteen normal ones measure their variance to 0.37, for a margin of 2.3.
    public static readonly PilotSize OfFixedRuns = new(16, 16, 0) { MustMix = false, GoodError = 0.45 };

    // Cost. Enough parts of such a run to see that runs repeat each other.
    public const int BatchesOfAFixedRun = 4;

    // Validity. The first window that is judged, long enough for batches of 16 draws.
    public const long FirstLength = 128;

    // Validity. An ensemble's walkers look like independent draws until a run holds many sweeps.
    public const long FirstWholeRun = 512;

    // Cost. A first run is as long as its start is costly, up to this, and an eighth of the budget.
    public const long LongestFirstWholeRun = 1 << 16;
    public const double FirstRoundsInBudget = 8;

    // Cost. The shortest stretch in which the start is looked for.
    public const long FirstWindow = 16;

    // Cost. Enough looks at the state to tell a batch's mean from its noise.
    public const int SnapshotsPerBatch = 16;

    // Cost. A long round is cut up to this much finer, so that its extra draws buy a smaller margin.
    public const int FinestCut = 8;

    // Cost. With more channels than this, memory allows only a cut that is twice as fine.
    public const int ManyChannels = 64;

    // ── When chains have settled ──

    // Validity. Autocorrelation times in a batch of a settled chain. Such batches understate n·Var by 8%.
    public const int TimesPerBatch = 6;

    // Validity. What that understatement lets longer batches exceed them by.
    public const double ExpectedGrowth = 1.1;

    // Cost. How often settled chains may look unsettled through their channels. That doubles the pilot.
    public const double ChannelAlarm = 0.01;

    // Validity. Monitored values are clipped at this many quartile ranges, so tails are not taken for drift.
    public const double MonitorReach = 3;

    // Cost. One snapshot in this many gives a median. It is prime, to be out of step with short cycles.
    public const int MedianStride = 13;

    // Validity. A relative error of n·Var that will do. Normal batches give 0.125, and one outlier 1.
    public const double GoodError = 0.3;

    // Validity. The error that is put up with, at a margin of 3, when the pilot can go no further.
    public const double TolerableError = 0.6;

    // ── Ensembles that were not declared, and sorted runs ──

    // Validity. Over a few snapshots, walkers that take turns have an autocorrelation time of 1 ± 0.08.
    public const int NeighboursInABatch = 4;
    public const double IndependentTime = 1.4;

    // Validity. A walker must come round again for its echo to be heard. This finds up to 3,584 of them.
    public const long DrawsToFindWalkers = 1 << 12;

    // Cost. Every coordinate shows the period, so a few are enough.
    public const int ColumnsToFindWalkers = 3;

    // Cost. Standard errors by which the same draws must differ between runs of two lengths, in this many rounds.
    public const double SortedScore = 6;
    public const int SortedRounds = 2;

    // ── When to give up ──

    // Cost. An ensemble gets this many sweeps in all, and a fixed length this many runs, which are all kept.
    public const long PatienceInSweeps = 1 << 16;
    public const int MostFixedRuns = 1 << 14;

    // Cost. Chains that show no sign of settling get 1% of the budget, but within these limits.
    public const int BudgetsPerPatience = 100;
    public const long LeastPatience = 8_000_000;
    public const long MostPatience = 1_000_000_000;

    // Cost. Chains that do not move at all are given up this many times sooner.
    public const int ImpatienceIfStuck = 16;

    // Cost. Unsettled chains within these limits on their share and growth need a few more doublings.
    public static readonly (double Share, double Growth) Promising = (0.6, 5);

    // Cost. Within these they need one more. Whole runs start afresh, so others are quadrupled.
    public static readonly (double Share, double Growth) NearlySettled = (1.6 / TimesPerBatch, 3);

    // Cost, and only of words. A settled statistic can look unsettled in a late round, but by no more.
    public const double GrowthByChance = 4;

    // Cost, and only of words. A chain mixes by itself if its batches hold this many times.
    public const double TimesToMixAlone = 4;

    // ── The burn-in ──

    // Validity. Autocorrelation times dropped beyond what is seen. Each takes about e² off what is left.
    public const int TimesToForget = 8;

    // Validity. The main run has more chains than the pilot, so some of them show their start for longer.
    public const double BurnInMargin = 1.5;

    // Validity. A start can linger in a mode that is too faint for the pilot to see.
    public const long LeastBurnIn = 64;

    // Cost. How often a start is seen where there is none. That only lengthens the burn-in.
    public const double StartAlarm = 0.003;

    // Cost. Standard errors by which chains must share a late deviation, or it is one chain's excursion.
    public const double SharedDeviation = 3;

    // ── The variance ──

    // Validity. What no length of pilot takes off the margin on a variance.
    public const double LeastMargin = 1.05;

    // Validity. For the bias of batches that are only just long enough. It falls as they grow.
    public const double BiasAllowance = 0.15;

    // Validity. Standard errors in a margin. An estimate is then too small about once in a thousand.
    public const double MarginErrors = 3;

    // Validity. Longer batches take over where chance gives their excess this seldom.
    public const double GrowthAlarm = 0.02;

    // Validity. No chain is planned as more than this many times as precise as independent draws.
    public const double MostAntitheticGain = 10;

    // Validity. Earlier windows are noisier, so they count where their deviation is this much larger.
    public const double ExcursionFactor = 2;

    // Validity. After an excursion that left n·Var's root this much larger, the plain variance is no guide.
    public const double PlainVarianceLimit = 4;

    // Validity. What was seldom seen may have this many more visits, which are missed once in twenty.
    public const double UnseenVisits = 3;

    // Validity. The least pilot cannot see a faint mode of a hundred draws. Chains this long show it.
    public const long ShortestChain = 384;

    // Validity. A sequential run takes this many chains, so that they can still contradict an estimate.
    public const int EarliestStop = 8;

    // ── The gap ──

    // Cost. Snapshots of each chain for Gyori & Paulin's estimator.
    public const int TraceLength = 256;

    // Validity. It works where neighbouring snapshots are clearly, but not almost perfectly, correlated.
    public static readonly (double Least, double Most) TraceGap = (0.03, 0.6);

    // Cost. A spacing that misses that range is changed by this factor, at most this often.
    public const int TraceRetuning = 6;
    public const int TraceAttempts = 6;

    // Validity. The estimator errs high, by a third on its authors' own example, so its result is halved.
    public const double GapMargin = 2;

    // ── A larger pilot, for a smaller margin ──

    // Cost. Doubling the pilot takes about this share off the part of the margin that it can reach.
    public const double GainPerDoubling = 0.2;

    // Cost. That forecast is rough, so it must beat the cost by this factor.
    public const double LeastPayoff = 1.5;

    // Cost. A margin this close to that of a perfect pilot is not worth a doubling.
    public const double NegligibleMargin = 0.05;

    // Cost. Past this many times its settled length, a pilot's batches are as fine as they get.
    public const int MostEnlargement = 64;

    // Cost. A plan within this factor of the budget may fit at a smaller margin, so it gets that share more.
    public const double JustOverBudget = 4;

    // Validity. Excess variance may be a slow mode. The next pilot and burn-in get this part of a chain.
    public const int PartOfAContradictingChain = 4;

    /// <summary>The factor on an estimated variance: an allowance for bias, and some standard errors.</summary>
    /// <param name="length">The batches' length, as a multiple of the least that is long enough.</param>
    public static double Margin(double relativeError, double length = 1) =>
        LeastMargin + BiasAllowance / length + MarginErrors * relativeError;
}

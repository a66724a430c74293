namespace McmcAssert.Execution;

/// <summary>
/// What one chain adds to the log evidence on one boundary of a claim. Summed over independent chains, the evidence
/// against a mean that is the true one ever reaches ln(1/a) with probability at most a (Ville's inequality).
/// </summary>
/// <param name="AgainstGood">Evidence against every mean that has to pass.</param>
/// <param name="AgainstBad">Evidence against every mean that has to fail.</param>
/// <param name="UsualGain">What a chain adds to the latter if the mean is only just good.</param>
internal sealed record BoundaryTest(
    Func<Moments, double> AgainstGood, Func<Moments, double> AgainstBad, double UsualGain)
{
    /// <summary>
    /// From the lemma of <see cref="RobustMean"/>, tuned for the distance between the good mean and the bad one.
    /// </summary>
    public static IEnumerable<BoundaryTest> Robust(MeanClaim claim, RobustTuning tuning)
    {
        var apart = 2 * tuning.Reach;
        var mean = tuning.For(apart);
        return claim.Boundaries.Select(boundary =>
        {
            return new BoundaryTest(
                chain => mean.Evidence(PastTheCut(chain) - 0.5),
                chain => mean.Evidence(-PastTheCut(chain) - 0.5),
                mean.Rate);

            // In these units a good mean is at most −½, and a bad one at least ½.
            double PastTheCut(Moments chain) =>
                boundary.Outward * (chain.From(claim.Anchor!.Value) / claim.Tolerance - boundary.Cut) / apart;
        });
    }

    /// <summary>
    /// For runs of a fixed length, whose averages lie within the ranges. Its tests learn from each chain.
    /// </summary>
    public static IEnumerable<BoundaryTest> Bets(MeanClaim claim, IReadOnlyList<RunSchedule> schedules)
    {
        var ranges = schedules.Select(schedule => schedule.Known.Channels[claim.Channel].Range!.Value).ToList();
        var (min, max) = ranges is [var before, var after]
            ? (after.Min - before.Max, after.Max - before.Min)
            : (ranges[0].Min, ranges[0].Max);
        var (low, high) = (claim.SignedUnits(min - claim.Anchor!.Value), claim.SignedUnits(max - claim.Anchor.Value));
        return claim.Boundaries.Select(line =>
        {
            var againstGood = new BettingEvidence(line.IsCeiling ? line.Good - low : high - line.Good, high - low);
            var againstBad = new BettingEvidence(line.IsCeiling ? high - line.Bad : line.Bad - low, high - low);
            return new BoundaryTest(
                run => againstGood.Add(line.Outward * (Position(run) - line.Good)),
                run => againstBad.Add(line.Outward * (line.Bad - Position(run))),
                againstBad.BestGain);
        });

        // Rounding must not carry an average out of its range.
        double Position(Moments run) => Math.Clamp(claim.SignedUnits(run.From(claim.Anchor.Value)), low, high);
    }

    /// <summary>
    /// For a mean q, exp(θ·sum − n·ln w(θ, q)) has an expectation of at most 1 (León &amp; Perron). The best θ is that
    /// for the other mean.
    /// </summary>
    public static IEnumerable<BoundaryTest> TwoState(MeanClaim claim, BoundInputs known, long draws)
    {
        var (min, max, _) = known.Channels[claim.Channel].Range!.Value;
        return PooledPlanner.MeansToTellApart(claim, known).Select(means =>
        {
            var (againstGood, againstBad) = (Against(means.Good, means.Bad), Against(means.Bad, means.Good));
            return new BoundaryTest(
                chain => chain.Count * againstGood(Scaled(chain)),
                chain => chain.Count * againstBad(Scaled(chain)),
                draws * againstBad(means.Good));
        });

        double Scaled(Moments chain) => chain.From(min) / (max - min);

        Func<double, double> Against(double mean, double other)
        {
            var tilt = TwoStateBound.BestTilt(mean, other, known.Dependence!.Lambda);
            var growth = TwoStateBound.LogGrowth(tilt, mean, known.Dependence.Lambda);
            return average => tilt * average - growth;
        }
    }
}

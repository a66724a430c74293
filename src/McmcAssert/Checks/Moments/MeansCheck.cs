namespace McmcAssert.Checks;

/// <summary>The check on many means of one chain, from one pilot and one run.</summary>
/// <param name="claims">One for each of the source's first statistics, in order.</param>
/// <param name="plural">What the means are called together.</param>
internal sealed class MeansCheck(DrawSource source, IReadOnlyList<MeanClaim> claims, string plural) : IClaimGroup
{
    /// <inheritdoc cref="PilotGoal.MayBeConstant"/>
    public Predicate<int>? MayBeConstant { get; init; }

    /// <summary>
    /// The part of a mean's error that is its own, where another mean's error spills into it. It decides which one
    /// leads.
    /// </summary>
    public Func<MeasuredMean, Measured, double>? OwnError { get; init; }

    public IReadOnlyList<Finding> Pending => [.. claims.Select(Stated)];

    public Verdict Judge(CheckRun run, double alpha) => ClaimGroups.Judge(run, source, this, alpha);

    public MeasurementRequest Request(double alpha)
    {
        var request = MeasurementRequest.For(alpha, claims);
        return request with { StopsEarly = true, Goal = request.Goal with { MayBeConstant = MayBeConstant } };
    }

    public IReadOnlyList<Finding> Findings(Measured measured) =>
        [.. Ranked(measured).Select(mean => mean.Fill(Stated(mean.Claim)))];

    public string Describe(Measured measured)
    {
        var worst = Ranked(measured)[0];
        var (name, why) = (source.NameOf(worst.Claim.Channel), MeanCheck.Describe(worst, measured, "expected value"));
        return worst.Outcome == Outcome.Passed && claims.Count > 1
            ? $"all {Text.Count(claims.Count)} {plural} agree with their expected values. For {name}, which is "
                + $"furthest off, {why}"
            : $"for {name}, {why}{measured.OtherFailures(plural)}";
    }

    private List<MeasuredMean> Ranked(Measured measured) =>
        measured.WorstFirst(mean => OwnError?.Invoke(mean, measured) ?? mean.Error);

    private Finding Stated(MeanClaim claim) =>
        new(source.NameOf(claim.Channel), Outcome.Inconclusive, double.NaN)
        {
            Expected = claim.Anchor,
            Tolerance = claim.Tolerance,
            Channel = claim.Channel,
        };
}

namespace McmcAssert.Checks;

/// <summary>The check on many means of one chain, from one pilot and one run.</summary>
/// <param name="claims">One for each of the source's statistics, in order.</param>
/// <param name="plural">What the means are called together.</param>
internal sealed class MeansCheck(DrawSource source, IReadOnlyList<MeanClaim> claims, string plural)
{
    /// <inheritdoc cref="PilotGoal.MayBeConstant"/>
    public Predicate<int>? MayBeConstant { get; init; }

    /// <summary>
    /// The part of a mean's error that is its own, where another mean's error spills into it. It decides which one
    /// leads.
    /// </summary>
    public Func<MeasuredMean, Measured, double>? OwnError { get; init; }

    public Verdict Judge(CheckRun run, double alpha)
    {
        var request = MeasurementRequest.For(alpha, claims);
        request = request with { StopsEarly = true, Goal = request.Goal with { MayBeConstant = MayBeConstant } };
        run.Findings = [.. claims.Select(Pending)];
        return run.Judge(() =>
        {
            var measured = run.Measure(new LiveMeasurement(source), request);
            var ranked = measured.WorstFirst(mean => OwnError?.Invoke(mean, measured) ?? mean.Error);
            run.Findings = [.. ranked.Select(mean => mean.Fill(Pending(mean.Claim)))];
            return measured.Conclude(() => Describe(ranked[0], measured));
        });
    }

    private Finding Pending(MeanClaim claim) =>
        new(source.NameOf(claim.Channel), Outcome.Inconclusive, double.NaN)
        {
            Expected = claim.Anchor,
            Tolerance = claim.Tolerance,
        };

    private string Describe(MeasuredMean worst, Measured measured)
    {
        var (name, why) = (source.NameOf(worst.Claim.Channel), MeanCheck.Describe(worst, measured, "expected value"));
        return worst.Outcome == Outcome.Passed && claims.Count > 1
            ? $"all {Text.Count(claims.Count)} {plural} agree with their expected values. For {name}, which is "
                + $"furthest off, {why}"
            : $"for {name}, {why}{measured.OtherFailures(plural)}";
    }
}

namespace McmcAssert.Measuring;

/// <summary>
/// Withholds a failure of recorded draws that visited their rare values only a few times. Those visits set the estimate
/// of the variance, and when they happen to be brief, the mean and its error are both too small.
/// </summary>
internal static class RareValues
{
    // Values are rare if their side of the mean gets its variance from under this share of the draws. Normal: a sixth.
    private const double RareShare = 0.1;

    // With fewer independent visits than this, none of the long ones need have come up.
    private const double EnoughVisits = 25;

    /// <summary>A reason, if unseen visits could bring the mean back to what has to pass.</summary>
    /// <param name="samplers">One, or the two whose difference is the mean.</param>
    public static TooFewVisits? Excuse(
        MeasuredMean mean, (double Lower, double Upper)? interval, RecordedInputs[] samplers)
    {
        var (lower, upper) = interval ?? (mean.Value, mean.Value);
        foreach (var (index, known) in samplers.Index().Where(one => !one.Item.Declared.Covers(0)))
        {
            // What raises the first of two samplers lowers their difference.
            var isSubtracted = index < samplers.Length - 1;
            var areHigh = (mean.Error < 0) != isSubtracted;
            var (share, reach) = Side(known, areHigh);
            var visits = share * known.EffectiveDraws;

            // ln(1/alpha) visits can all be missed, and enough draws let each last at most one part in
            // MinEffectiveDraws.
            var unseen = reach * Math.Min(1, -Math.Log(mean.Claim.Alpha) / RecordedInputs.MinEffectiveDraws);
            if (share < RareShare && visits < EnoughVisits && !mean.Claim.IsRefutedBy(lower - unseen, upper + unseen))
            {
                return new(known.Draws.Name, visits, areHigh);
            }
        }

        return null;
    }

    /// <summary>
    /// The share of the draws that carry the variance on one side of the mean, (Σd²)²/(n·Σd⁴), and the furthest of
    /// them.
    /// </summary>
    private static (double Share, double Reach) Side(RecordedInputs known, bool isHigh)
    {
        var total = known.Series.Total;
        var reach = isHigh ? -total.From(total.Max) : total.From(total.Min);
        double squares = 0, fourths = 0;
        foreach (var value in known.Chains.SelectMany(chain => chain))
        {
            var distance = Math.Max(0, (isHigh ? -1 : 1) * total.From(value) / reach);
            squares += distance * distance;
            fourths += Math.Pow(distance, 4);
        }

        return (squares * squares / fourths / total.Count, reach);
    }
}

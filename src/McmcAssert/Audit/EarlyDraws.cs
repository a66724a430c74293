namespace McmcAssert.Audit;

/// <summary>
/// Finds whether a failed run of a fixed length owes its error to its first draws. It only words advice.
/// </summary>
internal static class EarlyDraws
{
    // A batch is off if it is beyond what has to pass by this many standard errors across runs, and half a tolerance.
    private const double StandardErrors = 3;

    // The start goes on below the noise, and some runs take longer than these did.
    private const int WarmUpMargin = 2;

    // Runs whose halves differ by this many standard errors have not forgotten their start.
    private const double ClearDrift = 4;

    /// <summary>Null where dropping more draws would not help.</summary>
    public static Note? Explain(IReadOnlyList<MeasuredMean> failed, RunLength length, int stepsPerDraw)
    {
        var ends = failed.Select(mean => EndOfTheStart(mean.Claim, mean.Draws[0])).ToList();
        if (ends.Contains(null))
        {
            return failed.Any(mean => Math.Abs(mean.Draws[0].Drift(2)) > ClearDrift) ? new RunsStillDrift() : null;
        }

        var off = (long)Math.Ceiling(ends.Max()!.Value * length.Draws);
        var enough = Math.Min(int.MaxValue, length.BurnIn + WarmUpMargin * off);
        return new FirstDrawsAtFault(off * stepsPerDraw, enough * stepsPerDraw, enough);
    }

    /// <summary>The share of a run that is off, if that is its beginning and the rest shows no such error.</summary>
    private static double? EndOfTheStart(MeanClaim claim, Series series)
    {
        var batches = series.BatchesPerChain;
        var end = Enumerable.Range(0, batches).FirstOrDefault(
            first => !IsOff(first, 1) && !IsOff(first, batches - first));
        var restIsBetter = end > 0
            && claim.Excess(series.Part(end, batches - end).Total) < claim.Excess(series.Total) / 2;
        return restIsBetter && !IsOff(end, batches - end) ? (double)end / batches : null;

        bool IsOff(int first, int count)
        {
            var part = series.Part(first, count);
            var error = part.Spread(1).Deviation / Math.Sqrt(part.Total.Count);
            return claim.Excess(part.Total) > Math.Max(StandardErrors * error, claim.Tolerance / 2);
        }
    }
}

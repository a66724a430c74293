using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>Estimates a spectral gap by Gyori &amp; Paulin's method, on further draws of a settled pilot.</summary>
internal static class PilotGap
{
    /// <param name="time">The longest autocorrelation time that was measured.</param>
    /// <returns>Null if the pilot cannot go on, or no spacing suits the estimator.</returns>
    public static Dependence? From(Pilot pilot, DrawSource source, double time)
    {
        var spacing = pilot.Settled.Length / (2 * TraceLength);
        for (var attempt = 0; attempt < TraceAttempts; attempt++)
        {
            // An odd power keeps negative eigenvalues negative.
            spacing |= 1;
            if (pilot.Trace(TraceLength, spacing) is not { } trace
                || MonitoredFunction.From(trace, source).Min(f => GapEstimator.Pooled(f.Values)) is not { } thinned)
            {
                return null;
            }

            if (thinned < TraceGap.Least)
            {
                spacing *= TraceRetuning;
            }
            else if (thinned > TraceGap.Most && spacing > 1)
            {
                spacing /= TraceRetuning;
            }
            else
            {
                var gap = 1 - Math.Pow(Math.Max(0, 1 - thinned), 1.0 / spacing);
                return WithMargin(gap, time, source.Facts.IsReversible);
            }
        }

        return null;
    }

    /// <summary>Since σ² ≤ V(2 − γ)/γ, a measured autocorrelation time caps the gap as well.</summary>
    public static Dependence WithMargin(double gap, double time, bool isReversible)
    {
        var safe = Math.Min(gap, 2 / (1 + time)) / GapMargin;
        var input = PlanInputs.HalvedGap(safe, isReversible);
        return isReversible ? Dependence.FromGap(safe, input) : Dependence.FromLambda(1 - safe, input);
    }
}

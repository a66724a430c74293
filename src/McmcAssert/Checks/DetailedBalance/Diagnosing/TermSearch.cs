using MathNet.Numerics;

namespace McmcAssert.Checks.Moves;

/// <summary>Fits the usual terms to a refuted move's tosses, and names one only if it alone explains them.</summary>
/// <remarks>It describes a failure and never decides one, so it spends no alpha.</remarks>
internal sealed class TermSearch
{
    /// <summary>Terms are tried for this many coordinates, those with the strongest evidence.</summary>
    private const int MostCoordinates = 4;

    /// <summary>The best term must be e⁷, about 1,000, times as likely as the next.</summary>
    private const double Margin = 7;

    /// <summary>Its size must be this many standard errors from 0, so that it can be quoted.</summary>
    private const double LeastErrors = 8;

    /// <summary>
    /// With the right term, what is left of a feature is this many standard errors off 1 time in 2,000.
    /// </summary>
    private const double LargestMisfit = 3.5;

    /// <summary>
    /// A gross fault fails on a few tosses, which a wrong term fits too. The fitted odds must leave as much variance as
    /// 10,000 fair tosses, so that a further tilt of about 0.05 would show.
    /// </summary>
    private const double LeastVariance = 2500;

    /// <summary>With the right term, a toss with log odds below this comes up less than 1 time in a million.</summary>
    private const double ImpossibleLogOdds = -14;

    private readonly Toss[] tosses;
    private readonly Candidate? best;
    private readonly Candidate? next;
    private readonly double misfit;
    private readonly double fittedVariance;

    /// <summary>The regression of the next term's changes on the best one's, and the share that it leaves.</summary>
    private readonly (double Slope, double ShareLeft) overlap;

    public TermSearch(FeatureSet features, Toss[] tosses, IEnumerable<int> suspects)
    {
        this.tosses = tosses;
        int[] changed = [.. suspects];
        var terms = changed.Take(MostCoordinates)
            .SelectMany(coordinate => Term.OfCoordinate(coordinate, features.CoordinateNames[coordinate]))
            .Concat(Term.OfState(changed));
        var candidates = new List<Candidate>();
        foreach (var term in terms)
        {
            var changes = Array.ConvertAll(tosses, term.Change);
            var unit = PilotSample.RootMeanSquare(changes);
            if (!Array.TrueForAll(changes, double.IsFinite) || unit == 0)
            {
                continue;
            }

            var candidate = new Candidate(
                term, TiltFit.Of(tosses, changes), Array.ConvertAll(changes, change => change / unit), unit);
            if (!candidates.Exists(candidate.IsSameAs))
            {
                candidates.Add(candidate);
            }
        }

        var ranked = candidates.OrderByDescending(candidate => candidate.Fit.Gain).ToList();
        (best, next) = (ranked.ElementAtOrDefault(0), ranked.ElementAtOrDefault(1));
        (misfit, fittedVariance) = best is null ? (double.PositiveInfinity, 0) : Misfit(features, best);
        overlap = best is null || next is null ? (0, 1) : Regress(next, best);
    }

    public FittedTerm? SingledOut
    {
        get
        {
            if (best is null)
            {
                return null;
            }

            var isMeasured = Math.Abs(best.Fit.Size) >= LeastErrors * best.Fit.Error;
            var explainsAll = misfit <= LargestMisfit && fittedVariance >= LeastVariance;
            return LeadsClearly && isMeasured && explainsAll ? new(best.Term, best.Fit) : null;
        }
    }

    private bool LeadsClearly => best?.Fit.Gain - (next?.Fit.Gain ?? 0) >= Margin;

    /// <summary>Whether this many times the tosses might single a term out.</summary>
    public bool MaySucceed(double growth)
    {
        // Tosses that are chosen for it tell two terms apart better than those so far, hence the generous share.
        var mayFit = misfit <= 1.5 * LargestMisfit && fittedVariance * growth >= LeastVariance / 2;
        return best is not null && mayFit && best.Fit.Gain * overlap.ShareLeft * growth >= Margin / 8;
    }

    /// <summary>
    /// What a toss tells about the difference between the two best terms, or about the fit once that is clear.
    /// </summary>
    public double Separation(Toss toss)
    {
        if (LeadsClearly)
        {
            return (toss with { LogOdds = toss.LogOdds + best!.Fit.Size * best.Term.Change(toss) }).Variance;
        }

        var difference = next is null ? best!.Change(toss) : next.Change(toss) - overlap.Slope * best!.Change(toss);
        return toss.Variance * Math.Min(difference * difference, 16 * overlap.ShareLeft);
    }

    private (double Slope, double ShareLeft) Regress(Candidate response, Candidate predictor)
    {
        double xx = 0, xy = 0, yy = 0;
        for (var i = 0; i < tosses.Length; i++)
        {
            var (weight, x, y) = (tosses[i].Variance, predictor.Changes[i], response.Changes[i]);
            (xx, xy, yy) = (xx + weight * x * x, xy + weight * x * y, yy + weight * y * y);
        }

        return xx > 0 && yy > 0 ? (xy / xx, 1 - xy / xx * (xy / yy)) : (0, 1);
    }

    /// <summary>
    /// The largest score statistic for adding a feature to the term, and the variance of the fitted tosses.
    /// </summary>
    private (double Score, double Variance) Misfit(FeatureSet features, Candidate candidate)
    {
        var changes = new double[features.Count];
        var sums = new (double Score, double Information, double WithTerm)[features.Count];
        var (ofTerm, total) = (0.0, 0.0);
        for (var i = 0; i < tosses.Length; i++)
        {
            var term = candidate.Changes[i];
            var logOdds = tosses[i].LogOdds + candidate.Fit.Size * candidate.Unit * term;
            if (logOdds < ImpossibleLogOdds)
            {
                return (double.PositiveInfinity, 0);
            }

            var against = SpecialFunctions.Logistic(-logOdds);
            var variance = against * (1 - against);
            (ofTerm, total) = (ofTerm + variance * term * term, total + variance);
            features.Changes(tosses[i], changes);
            for (var feature = 0; feature < changes.Length; feature++)
            {
                var change = Math.Clamp(changes[feature], -TiltEvidence.LargestChange, TiltEvidence.LargestChange);
                sums[feature].Score += against * change;
                sums[feature].Information += variance * change * change;
                sums[feature].WithTerm += variance * change * term;
            }
        }

        // The fit has used up the part of each feature that goes with the term. The 1 keeps a tiny rest from counting.
        var scores =
            sums.Select(sum => sum.Score / Math.Sqrt(1 + sum.Information - sum.WithTerm * sum.WithTerm / ofTerm));
        return (scores.Max(Math.Abs), total);
    }

    /// <param name="Changes">In each toss, divided by <paramref name="Unit"/>, which is their root mean square.</param>
    private sealed record Candidate(Term Term, TiltFit Fit, double[] Changes, double Unit)
    {
        public double Change(Toss toss) => Term.Change(toss) / Unit;

        /// <summary>
        /// Whether one term is a multiple of the other, as x² and the log density are for a standard normal.
        /// </summary>
        public bool IsSameAs(Candidate other) =>
            Math.Abs(Changes.Zip(other.Changes, (a, b) => a * b).Average()) > 1 - 1e-12;
    }
}

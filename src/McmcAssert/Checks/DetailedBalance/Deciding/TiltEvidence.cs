using MathNet.Numerics;

namespace McmcAssert.Checks.Moves;

/// <summary>The log likelihood ratios of some tosses, for a fixed set of bets against detailed balance.</summary>
/// <remarks>
/// A bet on feature φ with size θ says that the log odds are o + θ·Δφ and not o. It needs only that Δφ changes sign
/// with the order of the pair. The sizes are ±2·tol·(1, 2, 4, 8, 16). The last bets are on surprises: they say that a
/// small share of tosses are fair whatever their odds, which catches a move that goes where it could never come back
/// from.
/// </remarks>
internal sealed class TiltEvidence(int features)
{
    /// <summary>A feature's bets alternate in sign, and double in size from one pair to the next.</summary>
    public const int BetsPerFeature = 10;

    /// <summary>
    /// A change counts as no more than this in the information, since one toss can tell only so much.
    /// </summary>
    public const double LargestChange = 4;

    /// <summary>While exponents are below this, the ratios can be multiplied, with no logarithm for each.</summary>
    private const double LargestExponent = 100;

    private static readonly double[] SurpriseShares = [0.001, 0.01, 0.1];

    public double[] LogRatios { get; } = new double[features * BetsPerFeature + SurpriseShares.Length];

    /// <summary>
    /// For each feature, the slope of the log likelihood in θ at 0. It only describes, and never decides.
    /// </summary>
    public double[] Score { get; } = new double[features];

    /// <summary>For each feature, the variance of that slope. It only steers.</summary>
    public double[] Information { get; } = new double[features];

    /// <summary>The sum of the tosses' variances, which is a quarter of their number where the odds are even.</summary>
    public double Variance { get; private set; }

    public static TiltEvidence Of(IEnumerable<Toss> tosses, FeatureSet features, double tol)
    {
        var evidence = new TiltEvidence(features.Count);
        var changes = new double[features.Count];
        var divisors = new double[features.Count * BetsPerFeature];
        Array.Fill(divisors, 1);
        foreach (var toss in tosses)
        {
            features.Changes(toss, changes);
            evidence.Add(toss, changes, 2 * tol, divisors);
        }

        for (var bet = 0; bet < divisors.Length; bet++)
        {
            evidence.LogRatios[bet] -= divisors[bet] == 1 ? 0 : Math.Log(divisors[bet]);
        }

        return evidence;
    }

    public void Add(TiltEvidence other)
    {
        AddTo(LogRatios, other.LogRatios);
        AddTo(Score, other.Score);
        AddTo(Information, other.Information);
        Variance += other.Variance;

        static void AddTo(double[] sums, double[] terms) =>
            System.Numerics.Tensors.TensorPrimitives.Add(sums, terms, sums);
    }

    private void Add(Toss toss, double[] changes, double smallestSize, double[] divisors)
    {
        var (p, q) = (SpecialFunctions.Logistic(toss.LogOdds), SpecialFunctions.Logistic(-toss.LogOdds));
        Variance += p * q;
        for (var feature = 0; feature < changes.Length; feature++)
        {
            if (changes[feature] == 0)
            {
                continue;
            }

            var clipped = Math.Clamp(changes[feature], -LargestChange, LargestChange);
            Score[feature] += q * clipped;
            Information[feature] += p * q * clipped * clipped;

            var (first, tilt) = (feature * BetsPerFeature, smallestSize * changes[feature]);
            if (Math.Abs(toss.LogOdds) < LargestExponent && 16 * Math.Abs(tilt) < LargestExponent)
            {
                Multiply(first, Math.Exp(tilt), p, q, divisors);
                continue;
            }

            for (var bet = first; bet < first + BetsPerFeature; bet += 2, tilt *= 2)
            {
                LogRatios[bet] += toss.LogRatio(tilt);
                LogRatios[bet + 1] += toss.LogRatio(-tilt);
            }
        }

        for (var i = 0; i < SurpriseShares.Length; i++)
        {
            var share = SurpriseShares[i];
            LogRatios[divisors.Length + i] += Logs.Sum(
                Math.Log(1 - share), Math.Log(share / 2) - Logs.Logistic(toss.LogOdds));
        }
    }

    /// <summary>σ(o + t) / σ(o) is 1 / (p + q·exp(−t)), and squaring the exponential doubles the size.</summary>
    private void Multiply(int first, double growth, double p, double q, double[] divisors)
    {
        var decay = 1 / growth;
        for (var bet = first; bet < first + BetsPerFeature; bet += 2, growth *= growth, decay *= decay)
        {
            Divide(bet, p + q * decay);
            Divide(bet + 1, p + q * growth);
        }

        void Divide(int bet, double factor)
        {
            if ((divisors[bet] *= factor) is < 1e-200 or > 1e200)
            {
                LogRatios[bet] -= Math.Log(divisors[bet]);
                divisors[bet] = 1;
            }
        }
    }
}

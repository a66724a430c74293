namespace McmcAssert.Estimators;

/// <summary>Geyer's (1992, section 3.3) −γ₀ + 2·ΣΓₖ, with Γₖ = γ₂ₖ + γ₂ₖ₊₁.</summary>
internal static class GeyerSum
{
    public static double Of(double[] centred, InitialSequence sequence)
    {
        var autocovariances = new Autocovariances(centred, centred.Length);
        var pairs = new List<double>();

        // The 0 that ends the sequence stays in it, since it pulls the convex minorant down.
        for (var lag = 0; lag + 1 < centred.Length && pairs is not [.., 0]; lag += 2)
        {
            var pair = Math.Max(0, autocovariances[lag] + autocovariances[lag + 1]);
            pairs.Add(sequence == InitialSequence.Positive || lag == 0 ? pair : Math.Min(pair, pairs[^1]));
        }

        return 2 * (sequence == InitialSequence.Convex ? SumOfConvexMinorant(pairs) : pairs.Sum()) - autocovariances[0];
    }

    private static double SumOfConvexMinorant(List<double> values)
    {
        var corners = new List<int>();
        for (var next = 0; next < values.Count; next++)
        {
            while (corners is [.., var a, var b]
                && (values[b] - values[a]) * (next - b) >= (values[next] - values[b]) * (b - a))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(next);
        }

        // The trapezoids between corners count each end of the sequence by half.
        return corners.Zip(corners.Skip(1), (a, b) => (values[a] + values[b]) * (b - a) / 2)
            .Sum() + (values[0] + values[^1]) / 2;
    }
}

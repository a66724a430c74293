using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>R-hat and ESS of one quantity over half-chains of equal length (Vehtari et al. 2021, section 3).</summary>
internal sealed class SplitChains
{
    private readonly ReadOnlyMemory<double> centred;
    private readonly int length;
    private readonly double within, pooled;

    /// <summary>Centres each half-chain of <paramref name="values"/> in place. Their scale must be near 1.</summary>
    public SplitChains(Memory<double> values, int length)
    {
        (centred, this.length) = (values, length);
        var means = new double[values.Length / length];
        for (var i = 0; i < means.Length; i++)
        {
            means[i] = Scaling.Centre(values.Span.Slice(i * length, length));
        }

        // W and var⁺ of the paper.
        Scaling.Centre(means);
        var variance = TensorPrimitives.SumOfSquares<double>(values.Span) / values.Length;
        within = variance * length / (length - 1);
        pooled = variance + TensorPrimitives.SumOfSquares<double>(means) / (means.Length - 1);
    }

    /// <summary>√(var⁺/W). It is infinite if the half-chains are stuck at different values.</summary>
    public Diagnostic Rhat() => pooled > 0 ? new(Math.Sqrt(pooled / within)) : new(UndefinedReason.Tied);

    /// <summary>
    /// N/τ̂ by Geyer's monotone sequence, capped at N·log₁₀N because the estimate is unstable on antithetic chains.
    /// </summary>
    public Diagnostic Ess() =>
        pooled > 0
            ? new(centred.Length / Math.Max(AutocorrelationTime(), 1 / Math.Log10(centred.Length)))
            : new(UndefinedReason.Tied);

    private double AutocorrelationTime()
    {
        var autocovariances = new Autocovariances(centred, length);
        double Correlation(int lag) => 1 - (within - autocovariances[lag]) / pooled;

        double even = 1, pair = even + Correlation(1), smallest = pair, sum = 0;
        if (pair <= 0)
        {
            // A chain that alternates exactly leaves nothing to sum. Stan's cautious value stands in.
            return 2;
        }

        for (var lag = 2; lag < length - 3 && pair > 0; lag += 2)
        {
            smallest = Math.Min(smallest, pair);
            sum += smallest;
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        // Counting the next even lag averages two truncation points, which steadies the estimate (section 3.2).
        return 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
    }
}

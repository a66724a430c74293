namespace McmcAssert.Estimators;

/// <summary>√(b·Var(mean of b draws)), estimated from the batches of length b.</summary>
/// <param name="RelativeError">The standard error of <c>Deviation²</c>, as a share of it.</param>
internal readonly record struct BatchSpread(double Deviation, double RelativeError, double BatchLength, int Batches)
{
    /// <summary>The factor by which chance alone overstates <c>Deviation²</c> about once in 10⁸: Wilson and Hilferty's χ² quantile.</summary>
    public double ChanceFactor => Math.Pow(1 - RelativeError * RelativeError / 9 + 5.6 * RelativeError / 3, 3);
}

/// <summary>One channel of several independent chains, as the moments of each chain's consecutive batches.</summary>
internal sealed class Series
{
    private readonly IReadOnlyList<Moments[]> batches;

    public Series(IReadOnlyList<Moments[]> batches)
    {
        this.batches = batches;
        Moments[] chains = [.. batches.Select(chain => Moments.Merge(chain))];
        (Chains, Total) = (chains, Moments.Merge(chains));
    }

    public IReadOnlyList<Moments> Chains { get; }

    public Moments Total { get; }

    public int BatchesPerChain => batches[0].Length;

    /// <summary>The chain whose mean is the median; for an odd number of chains.</summary>
    public Moments MedianChain => Chains.OrderBy(chain => chain.From(Total.Origin)).ElementAt(Chains.Count / 2);

    /// <summary>Cuts each chain of values into equally many batches, whose lengths differ by at most 1.</summary>
    public static Series Of(IEnumerable<double[]> chains, int batchesPerChain) => new(
    [
        .. chains.Select(chain => Enumerable.Range(0, batchesPerChain)
            .Select(i => Moments.Of(chain.AsSpan((int)Cut(chain.Length, i, batchesPerChain)..(int)Cut(chain.Length, i + 1, batchesPerChain))))
            .ToArray()),
    ]);

    /// <summary>Where part <paramref name="index"/> begins when a length is cut into equal parts.</summary>
    public static long Cut(long length, int index, int parts) => (long)((Int128)length * index / parts);

    /// <summary>The spread about the grand mean with each chain cut into <paramref name="parts"/>, so that chains that disagree show in it.</summary>
    public BatchSpread Spread(int parts)
    {
        var (size, count) = (BatchesPerChain / parts, parts * batches.Count);
        var length = (double)Total.Count / count;
        double squares = 0, fourths = 0;
        foreach (var chain in batches)
        {
            for (var part = 0; part < parts && Total.Deviation > 0; part++)
            {
                var batch = Moments.Merge(chain.AsSpan(part * size, size));
                var offset = (batch.From(Total.Origin) - Total.Offset) / Total.Deviation;
                var square = offset * offset * batch.Count;
                (squares, fourths) = (squares + square, fourths + square * square);
            }
        }

        // The error is never taken to be less than it would be for normal batch means.
        var kurtosis = squares > 0 ? Math.Max(3, count * fourths / (squares * squares)) : 3;
        var freedom = Math.Max(1, count - 1);
        return new(Total.Deviation * Math.Sqrt(squares / freedom), Math.Sqrt((kurtosis - 1) / freedom), length, count);
    }

    /// <summary>The spread at each batch length from the shortest up, for as long as a few batches are left.</summary>
    public IEnumerable<BatchSpread> Spreads()
    {
        for (var parts = BatchesPerChain; parts >= 1 && parts * batches.Count >= 8; parts /= 2)
        {
            yield return Spread(parts);
        }
    }

    /// <summary>
    /// An estimate of σ: the spread of the shortest batches that span 16 autocorrelation times, unless longer ones
    /// clearly show more. Null if the chains are too short to have such batches.
    /// </summary>
    public BatchSpread? LongRunSpread()
    {
        BatchSpread? chosen = null;
        foreach (var spread in Spreads())
        {
            var better = chosen is { } shorter
                ? spread.Deviation > shorter.Deviation * Math.Sqrt(spread.ChanceFactor)
                : spread.BatchLength >= 16 * Math.Max(1, Time(spread));
            chosen = better ? spread : chosen;
        }

        return chosen;
    }

    /// <summary>The autocorrelation time σ²/V that a spread implies.</summary>
    public double Time(BatchSpread spread) => Total.Deviation > 0 ? Math.Pow(spread.Deviation / Total.Deviation, 2) : 0;

    /// <summary>Each chain by itself.</summary>
    public IEnumerable<Series> Split() => batches.Select(chain => new Series([chain]));
}

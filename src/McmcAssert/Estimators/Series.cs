namespace McmcAssert.Estimators;

/// <summary>√(b·Var(mean of b draws)), estimated from the batches of length b.</summary>
/// <param name="RelativeError">The standard error of <c>Deviation²</c>, as a share of it.</param>
internal readonly record struct BatchSpread(double Deviation, double RelativeError, double BatchLength, int Batches)
{
    /// <summary>
    /// The factor by which chance alone overstates <c>Deviation²</c> about once in 10⁸: Wilson and Hilferty's χ²
    /// quantile.
    /// </summary>
    public double ChanceFactor => Math.Pow(1 - RelativeError * RelativeError / 9 + 5.6 * RelativeError / 3, 3);

    /// <summary>The factor by which three standard errors overstate <c>Deviation²</c>.</summary>
    public double NoiseFactor => 1 + 3 * RelativeError;

    /// <summary>What is left of the deviation once that noise is taken off.</summary>
    public double AtLeast => Deviation / Math.Sqrt(NoiseFactor);
}

/// <summary>One channel of several independent chains, as the moments of each chain's consecutive batches.</summary>
internal sealed class Series
{
    private readonly IReadOnlyList<BatchTable> chains;
    private readonly int channel;
    private readonly int firstBatch;

    /// <summary>A view of the tables, which all channels share. It copies nothing, since there may be many.</summary>
    public Series(IReadOnlyList<BatchTable> chains, int channel)
        : this(chains, channel, 0, chains[0].Count)
    {
    }

    private Series(IReadOnlyList<BatchTable> chains, int channel, int firstBatch, int batches)
    {
        (this.chains, this.channel, this.firstBatch, BatchesPerChain) = (chains, channel, firstBatch, batches);
        Total = Moments.Merge(Chains);
    }

    public int ChainCount => chains.Count;

    /// <summary>Each chain's moments, computed anew on every call.</summary>
    public Moments[] Chains => [.. chains.Select(chain => Merge(chain, 0, BatchesPerChain))];

    public Moments Total { get; }

    public int BatchesPerChain { get; }

    /// <summary>Cuts each chain of values into equally many batches, whose lengths differ by at most 1.</summary>
    public static Series Of(IEnumerable<double[]> chains, int batchesPerChain)
    {
        return new([.. chains.Select(chain => BatchTable.Of(Batches(chain)))], channel: 0);

        IEnumerable<Moments[]> Batches(double[] chain) => Enumerable.Range(0, batchesPerChain).Select(Moments[] (i) =>
            [Moments.Of(chain.AsSpan(Start(chain, i)..Start(chain, i + 1)))]);

        int Start(double[] chain, int batch) => (int)Cut(chain.Length, batch, batchesPerChain);
    }

    /// <summary>Counts of batches are powers of two, so that batches can be merged in pairs.</summary>
    public static int PowerOfTwoUpTo(double limit) => 1 << int.Log2((int)Math.Clamp(limit, 1, 1 << 30));

    /// <summary>Where part <paramref name="index"/> begins when a length is cut into equal parts.</summary>
    public static long Cut(long length, int index, int parts) => (long)((Int128)length * index / parts);

    /// <summary>
    /// The spread about the grand mean with each chain cut into <paramref name="parts"/>, so that chains that disagree
    /// show in it.
    /// </summary>
    public BatchSpread Spread(int parts)
    {
        var (size, count) = (BatchesPerChain / parts, parts * chains.Count);
        var length = (double)Total.Count / count;
        double squares = 0, fourths = 0;
        foreach (var chain in chains)
        {
            for (var part = 0; part < parts && Total.Deviation > 0; part++)
            {
                var batch = Merge(chain, part * size, size);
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
        for (var parts = BatchesPerChain; parts >= 1 && parts * chains.Count >= 8; parts /= 2)
        {
            yield return Spread(parts);
        }
    }

    /// <summary>
    /// An estimate of σ: the spread of the shortest batches that are long enough, unless longer ones clearly show more.
    /// Null if the chains are too short to have such batches.
    /// </summary>
    /// <remarks>
    /// With an autocorrelation time τ above 1, batches of length b understate σ² by about τ/b of it. With τ below 1
    /// they overstate it by up to V/b, which is 1/(τb) of it. So b must be 16 times both τ and 1/τ.
    /// </remarks>
    public BatchSpread? LongRunSpread()
    {
        BatchSpread? chosen = null;
        foreach (var spread in Spreads())
        {
            var better = chosen is { } shorter
                ? spread.Deviation > shorter.Deviation * Math.Sqrt(spread.ChanceFactor)
                : spread.BatchLength >= 16 * Math.Max(Time(spread), Time(spread) > 0 ? 1 / Time(spread) : 0);
            chosen = better ? spread : chosen;
        }

        return chosen;
    }

    /// <summary>Of the batches with at least this length, those that show the most variance beyond doubt.</summary>
    public BatchSpread WidestSpread(long fromLength) =>
        Spreads().Where(spread => spread.BatchLength >= fromLength).DefaultIfEmpty().MaxBy(spread => spread.AtLeast);

    /// <summary>The autocorrelation time σ²/V that a spread implies.</summary>
    public double Time(BatchSpread spread) => Total.Deviation > 0 ? Math.Pow(spread.Deviation / Total.Deviation, 2) : 0;

    /// <summary>
    /// Whether all chains have the same batches, up to a rounding or a start that has all but died away.
    /// </summary>
    public bool ChainsCoincide()
    {
        // The scale is that of the batches compared. Against a huge value elsewhere, they would all look alike.
        var half = BatchesPerChain / 2;
        var compared = Merge(chains[0], half, BatchesPerChain - half);
        var resolution = 1e-3 * compared.Deviation / Math.Sqrt(Merge(chains[0], BatchesPerChain - 1, 1).Count);
        var laterHalf = Enumerable.Range(half, BatchesPerChain - half);
        return compared.Varies
            && chains.All(chain => laterHalf.All(i => Coincide(Merge(chain, i, 1), Merge(chains[0], i, 1))));

        bool Coincide(Moments a, Moments b) =>
            Math.Abs(a.From(b.Origin) - b.Offset) <= resolution
            && Math.Abs(a.Origin - b.Origin) <= resolution
            && Math.Abs(a.Deviation - b.Deviation) <= resolution;
    }

    /// <summary>
    /// How far the first of <paramref name="parts"/> equal parts of the chains lies from the rest of them, in standard
    /// errors across chains.
    /// </summary>
    public double Drift(int parts)
    {
        if (parts > BatchesPerChain || ChainCount < 2 || !Total.Varies)
        {
            return 0;
        }

        var size = BatchesPerChain / parts;
        var differences = Moments.Of([.. chains.Select(Difference)]);

        // A few skewed differences can lie close together by chance, so the spread of all the parts is a floor.
        var part = Spread(parts);
        var expected = part.Deviation * Math.Sqrt(parts / (parts - 1.0) / part.BatchLength);
        var error = Math.Max(differences.Deviation, expected) / Math.Sqrt(ChainCount - 1);
        return error > 0 ? differences.Mean / error : 0;

        double Difference(BatchTable chain)
        {
            var rest = Merge(chain, size, BatchesPerChain - size);
            return Merge(chain, 0, size).From(rest.Origin) - rest.Offset;
        }
    }

    /// <summary>The same batches of every chain.</summary>
    public Series Part(int first, int count) => new(chains, channel, firstBatch + first, count);

    public Series LaterHalf() => Part(BatchesPerChain / 2, BatchesPerChain - BatchesPerChain / 2);

    /// <summary>Each chain by itself.</summary>
    public IEnumerable<Series> Split() =>
        chains.Select(chain => new Series([chain], channel, firstBatch, BatchesPerChain));

    private Moments Merge(BatchTable chain, int first, int count) => chain.Merge(channel, firstBatch + first, count);
}

namespace McmcAssert.Sampling;

/// <summary>Evenly spaced looks at one chain.</summary>
internal sealed class Snapshots(long spacing)
{
    // More statistics than this are measured anyway, and would crowd out the coordinates.
    private const int MostStatistics = 16;

    public long Spacing { get; } = spacing;

    /// <summary>The draws until the next look.</summary>
    public long Due { get; set; } = spacing;

    /// <summary>Each holds the statistics if they are few, and then the coordinates.</summary>
    public List<double[]> Rows { get; } = [];

    /// <summary>If set, it receives what the source keeps of each state.</summary>
    public List<object>? Kept { get; init; }

    /// <summary>How many statistics begin a row.</summary>
    public static int StatisticsOf(DrawSource source) =>
        source.Statistics.Count <= MostStatistics ? source.Statistics.Count : 0;
}

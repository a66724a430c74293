namespace McmcAssert.Estimators;

/// <summary>
/// The usual summary of one variable. Its mean, SD and quantiles use every draw, and are NaN if one is not finite.
/// </summary>
public sealed record DrawSummary
{
    internal DrawSummary(PooledDraws draws)
    {
        (Count, DrawsPerChain, Mean, StandardDeviation) =
            (draws.Count, draws.Shortest, draws.Mean, draws.StandardDeviation);
        (Quantile5, Median, Quantile95) = (draws.Quantile(0.05), draws.Quantile(0.5), draws.Quantile(0.95));
        (Rhat, EssBulk) = draws.RhatAndEssBulk();
        (EssTail, EssMean) = (draws.EssTail(), draws.EssMean());
        (McseMean, ParetoK) = (draws.McseMean(EssMean), draws.ParetoK(EssTail));
    }

    /// <summary>The number of draws in all chains together.</summary>
    public int Count { get; }

    /// <summary>
    /// The length of the shortest chain. R-hat, ESS and MCSE use this many draws from the start of each.
    /// </summary>
    public int DrawsPerChain { get; }

    /// <summary>The mean of the draws.</summary>
    public double Mean { get; }

    /// <summary>Their standard deviation, with divisor n − 1.</summary>
    public double StandardDeviation { get; }

    /// <summary>The 5% quantile, linearly interpolated as in R and Stan.</summary>
    public double Quantile5 { get; }

    /// <summary>The 50% quantile.</summary>
    public double Median { get; }

    /// <summary>The 95% quantile.</summary>
    public double Quantile95 { get; }

    /// <inheritdoc cref="Diagnostics.McseMean"/>
    public Diagnostic McseMean { get; }

    /// <inheritdoc cref="Diagnostics.EssBulk"/>
    public Diagnostic EssBulk { get; }

    /// <inheritdoc cref="Diagnostics.EssTail"/>
    public Diagnostic EssTail { get; }

    /// <inheritdoc cref="Diagnostics.EssMean"/>
    public Diagnostic EssMean { get; }

    /// <inheritdoc cref="Diagnostics.Rhat"/>
    public Diagnostic Rhat { get; }

    /// <inheritdoc cref="Diagnostics.ParetoK"/>
    public Diagnostic ParetoK { get; }
}

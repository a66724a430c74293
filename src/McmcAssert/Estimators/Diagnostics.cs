using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// R-hat, effective sample sizes (ESS) and Monte Carlo standard errors (MCSE) of Vehtari, Gelman, Simpson, Carpenter
/// &amp; Bürkner (2021), as Stan and R's posterior compute them. All rest on limit theorems, and none can see a mode
/// that no chain reached.
/// </summary>
/// <remarks>
/// Give one or more independent chains without warm-up. Unless a method says otherwise, each is split in two, leaving
/// out the middle draw of an odd length. If lengths differ, the halves come from as many of each chain's first draws as
/// the shortest has. R-hat needs 4 draws a chain, and the others 12. The last digit can differ between processors.
/// </remarks>
public static class Diagnostics
{
    /// <summary>Mean, SD, quantiles, MCSE, ESS and R-hat from one sort, which is faster than asking for each.</summary>
    /// <exception cref="ArgumentException">There are no draws, or a chain is null.</exception>
    public static DrawSummary Summarize(params IReadOnlyList<double[]> chains) => new(PooledDraws.Of(chains));

    /// <inheritdoc cref="Summarize(IReadOnlyList{double[]})"/>
    public static DrawSummary Summarize(IReadOnlyList<ReadOnlyMemory<double>> chains) => new(new PooledDraws(chains));

    /// <summary>
    /// The larger of the rank-normalised split R-hats of the draws and of their distances from the median, so that it
    /// sees chains that differ in location or in scale. It should be below 1.01, and is infinite for chains stuck at
    /// different values.
    /// </summary>
    public static Diagnostic Rhat(params IReadOnlyList<double[]> chains) => PooledDraws.Of(chains).Rhat();

    /// <summary>
    /// The classic split R-hat, without ranks. It needs a finite variance, and is blind to chains that differ only in
    /// scale.
    /// </summary>
    public static Diagnostic RhatBasic(params IReadOnlyList<double[]> chains) => PooledDraws.Of(chains).RhatBasic();

    /// <summary>
    /// The ESS of the rank-normalised draws, which tells how well the centre is explored. It needs no finite moments.
    /// </summary>
    public static Diagnostic EssBulk(params IReadOnlyList<double[]> chains) => PooledDraws.Of(chains).EssBulk();

    /// <summary>
    /// The smaller ESS of the 5% and 95% quantiles. It is <see cref="UndefinedReason.Tied"/> if the latter is the
    /// largest draw.
    /// </summary>
    public static Diagnostic EssTail(params IReadOnlyList<double[]> chains) => PooledDraws.Of(chains).EssTail();

    /// <summary>The ESS of the mean. It needs a finite variance.</summary>
    public static Diagnostic EssMean(params IReadOnlyList<double[]> chains) => PooledDraws.Of(chains).EssMean();

    /// <summary>The standard error of the mean: the SD over the root of the mean's ESS.</summary>
    public static Diagnostic McseMean(params IReadOnlyList<double[]> chains)
    {
        var draws = PooledDraws.Of(chains);
        return draws.McseMean(draws.EssMean());
    }

    /// <summary>The standard error of the SD. It needs a finite fourth moment.</summary>
    public static Diagnostic McseStandardDeviation(params IReadOnlyList<double[]> chains) =>
        PooledDraws.Of(chains).McseStandardDeviation();

    /// <summary>
    /// The standard error of the <paramref name="q"/> quantile, from order statistics and with no density estimate.
    /// </summary>
    public static Diagnostic McseQuantile(IReadOnlyList<double[]> chains, double q) =>
        PooledDraws.Of(chains).McseQuantile(Require.Probability(q));

    /// <summary>
    /// The Pareto k of the heavier tail (Vehtari et al. 2024). Moments of order 1/k and above may not exist, so past
    /// 0.5 an MCSE of the mean cannot be trusted. It is undefined where a tail holds many ties, as in most discrete
    /// variables.
    /// </summary>
    public static Diagnostic ParetoK(params IReadOnlyList<double[]> chains)
    {
        var draws = PooledDraws.Of(chains);
        return draws.ParetoK(draws.EssTail());
    }

    /// <summary>
    /// Nested R-hat (Margossian et al. 2024), for many short chains, down to one draw each. It compares superchains:
    /// groups of equal size whose chains share a start and are otherwise independent. Chains are neither split nor
    /// ranked.
    /// </summary>
    /// <param name="superchains">For each chain, any number that it shares with the others of its superchain.</param>
    /// <exception cref="ArgumentException">There are not two or more superchains of equal size.</exception>
    public static Diagnostic RhatNested(IReadOnlyList<double[]> chains, IReadOnlyList<int> superchains) =>
        NestedChains.Rhat(chains, superchains);

    /// <summary>
    /// The energy Bayesian fraction of missing information (Betancourt 2016) of one Hamiltonian chain: Σ(Eₙ − Eₙ₋₁)² /
    /// Σ(Eₙ − Ē)². Below 0.3, new momenta change the energy too little for the chain to explore the tails.
    /// </summary>
    /// <param name="energy">The Hamiltonian at each draw, such as Stan's <c>energy__</c>.</param>
    public static Diagnostic Ebfmi(ReadOnlySpan<double> energy)
    {
        var centred = new double[energy.Length];
        if ((energy.Length < PooledDraws.MinDrawsForRhat ? UndefinedReason.TooShort : Scaling.Standardise(energy, centred).Defect) is { } reason)
        {
            return new(reason);
        }

        var jumps = TensorPrimitives.Distance<double>(centred.AsSpan(1), centred.AsSpan(..^1));
        return new(jumps * jumps / TensorPrimitives.SumOfSquares<double>(centred));
    }

    /// <summary>
    /// The ESS of several means together (Vats, Flegal &amp; Jones 2019), from batches of ⌊√n⌋ draws. It needs finite
    /// variances and many more batches than variables. It is <see cref="UndefinedReason.NotPositive"/> if a variable is
    /// a linear function of others, as in a simplex.
    /// </summary>
    /// <param name="variables">
    /// For each variable, its chains. The draws at one place in them must belong together.
    /// </param>
    /// <exception cref="ArgumentException">There is no variable, or they differ in their number of chains.</exception>
    public static Diagnostic EssMultivariate(params IReadOnlyList<IReadOnlyList<double[]>> variables) =>
        MultivariateEss.Of(variables);

    /// <summary>
    /// The <see cref="EssMultivariate"/> at which the 1 − <paramref name="alpha"/> confidence region of the means has
    /// shrunk to <paramref name="precision"/> times the target's spread, both measured by the p-th root of a volume.
    /// </summary>
    public static double EssMultivariateNeeded(int variables, double precision = 0.05, double alpha = 0.05) =>
        MultivariateEss.Needed(Require.AtLeast(variables, 1), Require.Positive(precision), Require.Probability(alpha));

    /// <summary>
    /// The autocovariances of one chain at lags 0 to <paramref name="maxLag"/>, with divisor n, in at most n·log n
    /// time.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A draw is not finite, or the lag is not below the number of draws.
    /// </exception>
    public static double[] Autocovariance(ReadOnlySpan<double> draws, int maxLag)
    {
        var (values, unit) = ScaledAutocovariance(draws, maxLag);
        return Array.ConvertAll(values, value => value * unit * unit);
    }

    /// <summary>
    /// The autocovariances over the variance, at any scale of the draws. For constant draws they are NaN.
    /// </summary>
    /// <inheritdoc cref="Autocovariance" path="/exception"/>
    public static double[] Autocorrelation(ReadOnlySpan<double> draws, int maxLag)
    {
        var (values, _) = ScaledAutocovariance(draws, maxLag);
        return Array.ConvertAll(values, value => value / values[0]);
    }

    private static (double[] Values, double Unit) ScaledAutocovariance(ReadOnlySpan<double> draws, int maxLag)
    {
        Require.That(maxLag >= 0 && maxLag < draws.Length, maxLag, "0 or more, and below the number of draws "
            + $"({Text.Count(draws.Length)})");
        var (centred, unit) = Scaling.Standardised(draws);
        return (new Autocovariances(centred, centred.Length).First(maxLag + 1), unit);
    }
}

namespace McmcAssert.Checks;

/// <summary>
/// A mean vector and a covariance matrix as claims about means: of each coordinate, and then of each product of two
/// coordinates' distances from their expected means.
/// </summary>
internal sealed class MomentClaims
{
    // Relative to the two deviations. A matrix that was computed is seldom symmetric to the last digit.
    private const double Rounding = 1e-9;

    // These have 125,750 moments, each of which takes some kilobytes and is computed at every draw.
    private const int MostCoordinates = 500;

    private readonly double[] mean;
    private readonly double[,] covariance;
    private readonly double[] deviations;
    private readonly (int Row, int Column)[] pairs;

    /// <exception cref="ArgumentException">No distribution has these moments, or their sizes differ.</exception>
    public MomentClaims(IReadOnlyList<double> mean, double[,] covariance)
    {
        ArgumentNullException.ThrowIfNull(mean);
        ArgumentNullException.ThrowIfNull(covariance);
        var size = mean.Count;
        if (size == 0 || !mean.All(double.IsFinite))
        {
            throw new ArgumentException("mean needs at least one entry, and all must be finite.", nameof(mean));
        }

        if (size > MostCoordinates)
        {
            throw new ArgumentException(
                $"MomentsWithin takes at most {MostCoordinates} coordinates, and mean has {Text.Count(size)}. "
                + "Check the "
                + "means, the variances and chosen covariances with EstimatesWithin instead.",
                nameof(mean));
        }

        if (covariance.GetLength(0) != size || covariance.GetLength(1) != size)
        {
            throw new ArgumentException(
                $"covariance must be {size} × {size} to match mean, but is {covariance.GetLength(0)} × "
                + $"{covariance.GetLength(1)}.",
                nameof(covariance));
        }

        (this.mean, this.covariance) = ([.. mean], (double[,])covariance.Clone());
        deviations = [.. Enumerable.Range(0, size).Select(i => Math.Sqrt(covariance[i, i]))];
        pairs = [.. from row in Enumerable.Range(0, size) from column in Enumerable.Range(row, size - row) orderby row != column select (row, column)];
        if (pairs.Select(Flaw).FirstOrDefault(flaw => flaw is not null) is { } first)
        {
            throw new ArgumentException($"covariance {first}.", nameof(covariance));
        }
    }

    public int Size => mean.Length;

    /// <param name="coordinatesOf">Creates, for each chain, the function that gives a state's coordinates.</param>
    public MeansCheck For<T>(
        Chain<T> chain, IReadOnlyList<string> defaultNames, Func<Func<T, double[]>> coordinatesOf, double tol)
    {
        ArgumentNullException.ThrowIfNull(chain);
        Require.Positive(tol);
        var names = chain.CoordinateNames ?? defaultNames;
        if (names.Count != Size)
        {
            throw new ArgumentException(
                $"The chain names {names.Count} coordinates, but mean has {Size}.", nameof(chain));
        }

        string[] moments = [.. names.Select(name => $"the mean of {name}"), .. pairs.Select(pair => Name(pair, names))];
        var source = DrawSource.OfVector<T>(chain, [.. moments.Select(name => (name, new StatisticFacts()))], _ =>
        {
            var coordinates = coordinatesOf();
            return (state, values) => Evaluate(coordinates(state), values);
        });
        MeanClaim[] claims =
        [
            .. mean.Select((value, i) => MeanClaim.Around(i, value, tol * deviations[i])),
            .. pairs.Select((pair, i) => MeanClaim.Around(
                Size + i, covariance[pair.Row, pair.Column], 2 * tol * deviations[pair.Row] * deviations[pair.Column])),
        ];

        // A product can be constant while its coordinates move, as the square of a spin is.
        return new(source, [.. claims.Select(claim => claim with { StatedTolerance = tol })], "moments")
        {
            MayBeConstant = channel => channel >= Size,
            OwnError = OwnError,
        };
    }

    private static string Name((int Row, int Column) pair, IReadOnlyList<string> names) =>
        pair.Row == pair.Column
            ? $"the variance of {names[pair.Row]}"
            : $"the covariance of {names[pair.Row]} and {names[pair.Column]}";

    private string? Flaw((int Row, int Column) pair)
    {
        var (i, j) = pair;
        var (entry, scale) = ($"[{i}, {j}] is {Text.Number(covariance[i, j])}", deviations[i] * deviations[j]);
        return i == j ? (scale is > 0 and < double.PositiveInfinity ? null : "needs a positive, finite variance for "
            + $"each coordinate, but {entry}")
            : !(Math.Abs(covariance[i, j] - covariance[j, i]) <= Rounding * scale)
                ? $"must be symmetric, but {entry} and [{j}, {i}] is {Text.Number(covariance[j, i])}"
            : Math.Abs(covariance[i, j]) > (1 + Rounding) * scale ? $"implies a correlation beyond ±1: {entry}"
            : null;
    }

    private void Evaluate(double[] state, Span<double> values)
    {
        if (state?.Length != Size)
        {
            throw new SamplerFaultException(state is null ? "the state is null." : $"the state has {state.Length} "
                + $"coordinates, but mean has {Size}.");
        }

        state.CopyTo(values);
        var products = values[Size..];
        for (var i = 0; i < pairs.Length; i++)
        {
            var (row, column) = pairs[i];
            products[i] = (state[row] - mean[row]) * (state[column] - mean[column]);
        }
    }

    // Shifts of two coordinates add their product to the covariance that is measured about the expected means.
    private double OwnError(MeasuredMean moment, Measured measured) => moment.Claim.Channel - Size is >= 0 and var i
        ? moment.Error - measured.Means[pairs[i].Row].Error * measured.Means[pairs[i].Column].Error
        : moment.Error;
}

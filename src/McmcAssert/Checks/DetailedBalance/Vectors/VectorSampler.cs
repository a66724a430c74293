namespace McmcAssert.Checks.Moves;

/// <summary>
/// The user's log density, start and moves on vectors, called in batches and with their faults named.
/// </summary>
internal sealed class VectorSampler(
    ILogDensity<double[]> logDensity, Func<Rng, double[]> start, IReadOnlyList<IVectorMove> moves,
    IReadOnlyList<string>? names)
{
    public IReadOnlyList<string> MoveNames { get; } = [.. moves.Select(move => move.Name)];

    public IReadOnlyList<string> NamesFor(int dimension) =>
        names ?? [.. Enumerable.Range(0, dimension).Select(i => FormattableString.Invariant($"x[{i}]"))];

    /// <summary>The starts of the pilot's chains.</summary>
    /// <exception cref="ArgumentException">One is outside the support, or their lengths do not fit.</exception>
    public Point[] Starts(int count, Rng rng)
    {
        double[][] states = [.. Enumerable.Range(0, count).Select(_ => DrawStart(rng))];
        if (states.Any(state => state.Length == 0 || state.Length != states[0].Length))
        {
            throw BalanceWording.StartsOfManyLengths(nameof(start));
        }

        if (names is not null && names.Count != states[0].Length)
        {
            throw BalanceWording.WrongNumberOfNames(nameof(names), names.Count, states[0].Length);
        }

        var (values, errors) = Evaluate(states);
        return Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var outside
            ? throw BalanceWording.StartOutsideSupport(nameof(start), states[outside], values[outside], errors[outside])
            : [.. states.Zip(values, (state, value) => new Point(state, state, value))];
    }

    /// <summary>
    /// The log density at points of the check's own choosing, which may make no sense to the model. Where it throws or
    /// is not finite, the point counts as outside the support. That is safe, since a move to such a point fails.
    /// </summary>
    public double[] LogDensities(double[][] points) =>
        Array.ConvertAll(Evaluate(points).Values, value => double.IsFinite(value) ? value : double.NegativeInfinity);

    /// <summary>Moves once from each point. Where the state stays as it is, the result is the same object.</summary>
    /// <exception cref="MoveSettledException">The move threw, or gave a state that is not in the support.</exception>
    public Point[] Step(int move, Point[] from, Rng rng)
    {
        var results = Apply(move, Array.ConvertAll(from, point => point.Values), rng);
        int[] moved =
            [.. Enumerable.Range(0, from.Length).Where(i => !results[i].AsSpan().SequenceEqual(from[i].Values))];
        var (values, errors) = Evaluate(Array.ConvertAll(moved, i => results[i]));
        Point[] to = [.. from];
        for (var k = 0; k < moved.Length; k++)
        {
            var (before, after) = (from[moved[k]].Values, results[moved[k]]);
            if (!double.IsFinite(values[k]))
            {
                var left =
                    new LeftSupport(StateText.Of(before), StateText.Of(after), Statistic: null, values[k], errors[k]);
                throw new MoveSettledException(move, left);
            }

            to[moved[k]] = new(after, after, values[k]);
        }

        return to;
    }

    private double[] DrawStart(Rng rng)
    {
        try
        {
            return start(rng) is { } state ? [.. state] : [];
        }
        catch (Exception error)
        {
            throw new ModelFaultException(nameof(start), state: null, value: null, error);
        }
    }

    private double[][] Apply(int move, double[][] states, Rng rng)
    {
        var results = new double[]?[states.Length];
        try
        {
            moves[move].Apply(states, results, rng);
        }
        catch (MoveException error)
        {
            throw new MoveSettledException(
                move, new MoveThrew(StateText.Of(states[error.Index]), error.InnerException!));
        }

        foreach (var (state, result) in states.Zip(results))
        {
            if (result?.Length != state.Length)
            {
                var from = StateText.Of(state);
                Broken fault = result is null
                    ? new ReturnedNull(from)
                    : new ChangedLength(from, result.Length, state.Length);
                throw new MoveSettledException(move, fault);
            }
        }

        return results!;
    }

    /// <summary>The value is NaN where the log density threw, and at a point that is not finite.</summary>
    private (double[] Values, Exception?[] Errors) Evaluate(double[][] points)
    {
        var (values, errors) = (new double[points.Length], new Exception?[points.Length]);
        for (var done = 0; done < points.Length;)
        {
            try
            {
                logDensity.Evaluate(points.AsSpan(done), values.AsSpan(done));
                done = points.Length;
            }
            catch (LogDensityException error)
            {
                done += error.Index;
                (values[done], errors[done]) = (double.NaN, error.InnerException);
                done++;
            }
        }

        for (var i = 0; i < points.Length; i++)
        {
            values[i] = Array.TrueForAll(points[i], double.IsFinite) ? values[i] : double.NaN;
        }

        return (values, errors);
    }
}

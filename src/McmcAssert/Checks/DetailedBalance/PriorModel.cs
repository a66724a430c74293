namespace McmcAssert.Checks.Moves;

/// <summary>
/// Moves on states of any type. Starts are drawn from the prior, so the ratio ρ is just the likelihood.
/// </summary>
internal sealed class PriorModel<T>(
    Func<Rng, T> prior, Func<T, double> logLikelihood, Move<T>[] moves, Statistic<T>[] statistics) : IMoveModel
{
    private const int PilotChains = 16;

    /// <summary>The second half gives a few hundred states, which measure a spread to about a tenth.</summary>
    private const int PilotSweeps = 96;

    /// <summary>The sharper the likelihood, the more candidates it takes to find a start with even odds.</summary>
    private static readonly int[] Candidates = [1, 8, 64];

    public IReadOnlyList<string> MoveNames { get; } = [.. moves.Select(move => move.Name)];

    public bool HasPrior => true;

    public MoveDesign?[] Design(StepMeter meter, Rng rng, Action<int, MoveResult> settle)
    {
        var designs = new MoveDesign?[moves.Length];
        var working = Enumerable.Range(0, moves.Length).ToList();
        while (working.Count > 0)
        {
            try
            {
                var chains = Pilot(working, meter, rng);
                if (chains.Count == 0)
                {
                    working.ForEach(move => settle(move, new Undecided(Shortfall.NoStartFound, Steps: 0)));
                    break;
                }

                // The chains start apart, so the spread between them is the only guard against a slow move's narrow
                // view.
                var pilot = new PilotSample(chains, mostBetweenChains: double.MaxValue);
                var features = new FeatureBuilder(pilot, [.. statistics.Select(statistic => statistic.Name)])
                    .ForStatistics();
                working.ForEach(move => designs[move] = new(features, Sources(move)));
                break;
            }
            catch (MoveSettledException end)
            {
                settle(end.Move, end.Result);
                working.Remove(end.Move);
            }
        }

        return designs;
    }

    private TossSource[] Sources(int move) =>
        [.. Candidates.Select(count => new TossSource(count, (attempts, rng) => Draw(move, count, attempts, rng)))];

    private List<List<Point>> Pilot(List<int> working, StepMeter meter, Rng rng)
    {
        var chains = new List<List<Point>>();

        // Where the likelihood is 0 on most of the prior, it takes several attempts to find a start.
        for (var attempt = 0; chains.Count < PilotChains && attempt < 16 * PilotChains; attempt++)
        {
            meter.Spend(0);
            if (Start(Candidates[^1], rng) is not var (state, point, _))
            {
                continue;
            }

            chains.Add([]);
            for (var sweep = 0; sweep < PilotSweeps; sweep++)
            {
                meter.Spend(working.Count);
                working.ForEach(move => (state, point) = Step(move, state, point, rng));
                chains[^1].AddRange(sweep >= PilotSweeps / 2 ? [point] : []);
            }
        }

        return chains;
    }

    private TossBatch Draw(int move, int candidates, int attempts, Rng rng)
    {
        var (steps, unjudged, tosses) = (0, 0, new List<Toss>());
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            if (Start(candidates, rng) is not var (state, from, logOthers))
            {
                continue;
            }

            steps++;
            var (_, to) = Step(move, state, from, rng);
            if (to.LogDensity == from.LogDensity && to.Values.AsSpan().SequenceEqual(from.Values))
            {
                continue;
            }

            if (Toss.Of(from, to, (from.LogDensity, to.LogDensity), logOthers) is { } toss)
            {
                tosses.Add(toss);
            }
            else
            {
                unjudged++;
            }
        }

        return new(steps, unjudged, tosses);
    }

    /// <summary>Picks a start among draws from the prior; null if the likelihood is 0 at all of them.</summary>
    private (T State, Point Point, double LogOthers)? Start(int candidates, Rng rng)
    {
        var (states, logRatios) = (new T[candidates], new double[candidates]);
        for (var i = 0; i < candidates; i++)
        {
            states[i] = DrawFromPrior(rng);
            var (value, error) = Try(logLikelihood, states[i]);
            logRatios[i] = value < double.PositiveInfinity
                ? value
                : throw new ModelFaultException("logLikelihood", StateText.Of(states[i]), value, error);
        }

        var (index, logOthers) = Toss.Pick(logRatios, rng);
        if (index < 0)
        {
            return null;
        }

        var state = states[index];
        var values =
            Measure(state, (name, value, error) => new ModelFaultException(name, StateText.Of(state), value, error));
        return (state, new(values, values, logRatios[index]), logOthers);
    }

    private T DrawFromPrior(Rng rng)
    {
        T state;
        try
        {
            state = prior(rng);
        }
        catch (Exception error)
        {
            throw new ModelFaultException(nameof(prior), state: null, value: null, error);
        }

        return state ?? throw new ModelFaultException(nameof(prior), state: null, value: null, inner: null);
    }

    /// <summary>
    /// The move may change the state in place, so a message also shows the statistics from before it.
    /// </summary>
    private (T State, Point Point) Step(int move, T state, Point before, Rng rng)
    {
        T next;
        try
        {
            next = moves[move].Step(state, rng);
        }
        catch (Exception error)
        {
            throw new MoveSettledException(move, new MoveThrew(From(), error));
        }

        if (next is null)
        {
            throw new MoveSettledException(move, new ReturnedNull(From()));
        }

        var (logDensity, thrown) = Try(logLikelihood, next);
        var values = double.IsFinite(logDensity) ? Measure(next, Outside) : throw Outside(null, logDensity, thrown);
        return (next, new(values, values, logDensity));

        Exception Outside(string? statistic, double value, Exception? error) =>
            new MoveSettledException(move, new LeftSupport(From(), StateText.Of(next), statistic, value, error));

        string From() =>
            BalanceWording.StateWithStatistics(state, statistics.Select(one => one.Name).Zip(before.Values));
    }

    private double[] Measure(T state, Func<string, double, Exception?, Exception> fault) =>
        Array.ConvertAll(statistics, statistic =>
        {
            var (value, error) = Try(statistic.Function, state);
            return double.IsFinite(value) ? value : throw fault(statistic.Name, value, error);
        });

    private static (double Value, Exception? Error) Try(Func<T, double> function, T state)
    {
        try
        {
            return (function(state), null);
        }
        catch (Exception error)
        {
            return (double.NaN, error);
        }
    }
}

namespace McmcAssert.Checks;

/// <summary>One trial of the user's move: the statistics before and after it, and its acceptance.</summary>
/// <param name="ChangesLength">Whether it made an array longer or shorter.</param>
internal sealed record TrialMove(double[] From, double[] To, double Acceptance, bool ChangesLength);

/// <summary>The user's symmetric move, with the statistics that it is watched through.</summary>
internal sealed record SymmetricMove<T>(LogDensity<T> Density, Func<T, Rng, T> Move, Statistic<T>[] Statistics)
{
    // One try of a local move seldom changes a given statistic, and a few more cost little.
    private const int TriesOfAPilotDraw = 4;

    /// <summary>Tries the move while the pilot holds a draw, which may not be one that can be copied.</summary>
    public TrialMove[] TrySeveral(T draw, Rng rng) =>
        [.. Enumerable.Range(0, TriesOfAPilotDraw).Select(_ => Try(draw, rng))];

    public TrialMove Try(T draw, Rng rng)
    {
        var (here, from) = (Density.AtDraw(draw), Values(draw));
        T proposal;
        try
        {
            proposal = Move(Chain.Unshared(draw), rng);
        }
        catch (Exception error)
        {
            throw new SamplerFaultException(
                $"the move threw {error.GetType().Name} at the draw {StateText.Of(draw)}: {error.Message}", error);
        }

        // A statistic need not make sense outside the support.
        var acceptance = Barker.Acceptance(Density.AtNeighbour(proposal) - here);
        var to = acceptance > 0 ? Values(proposal) : from;
        return typeof(T).IsPrimitive || Values(draw).AsSpan().SequenceEqual(from)
            ? new(from, to, acceptance, (draw as Array)?.Length != (proposal as Array)?.Length)
            : throw new UndecidableException("the move changed the sampler's state in place. Only an array is copied "
                + "for it, so make it return a new state.");
    }

    private double[] Values(T state) => Array.ConvertAll(Statistics, statistic =>
    {
        double value;
        try
        {
            value = statistic.Function(state);
        }
        catch (Exception error)
        {
            throw new SamplerFaultException(
                $"{statistic.Name} threw {error.GetType().Name} at {StateText.Of(state)}: {error.Message}", error);
        }

        return double.IsFinite(value) ? value : throw new SamplerFaultException(
            $"{statistic.Name} returned {Text.Number(value)} at {StateText.Of(state)}.");
    });
}

/// <summary>
/// The probes of a state of any type: the location and spread of each statistic under the user's move, and the energy.
/// </summary>
internal sealed class StatisticProbes<T> : IProbeSet<T>
{
    private readonly SymmetricMove<T> move;
    private readonly RobustScale[] scales;

    /// <exception cref="UndecidableException">The move never changes one of the statistics.</exception>
    public StatisticProbes(SymmetricMove<T> move, IReadOnlyList<TrialMove> trials)
    {
        this.move = move;
        scales = [.. move.Statistics.Select(
            (statistic, i) => trials.Any(trial => trial.Acceptance > 0 && trial.From[i] != trial.To[i])
            ? ScaleOf(trials, i)
            : throw new UndecidableException(
                $"the move never changed {statistic.Name} within the support in {Text.Count(trials.Count)} tries, so "
                + "it says nothing about it. "
                + "Choose a move that does, or leave the statistic out."))];
        Probes =
        [
            .. scales.SelectMany((_, i) => ProbesOf(i, trials)),
            new(ProbeKind.Energy, "log density", Barker.EnergyRange)
            {
                Describe = mean => FaultWording.Temperature(mean, ratio: null),
            },
        ];
        Remarks = TargetWording.OfStatistics(scales.Length, trials.Any(trial => trial.ChangesLength));
    }

    public IReadOnlyList<Probe> Probes { get; }

    public int CostPerDraw => 2;

    public ProbeRemarks Remarks { get; }

    public VectorStatistic<T> Open(Rng rng) => (draw, values) =>
    {
        var (from, to, acceptance, _) = move.Try(draw, rng);
        values.Clear();
        for (var i = 0; i < scales.Length; i++)
        {
            MoveProbe.Fill(acceptance, scales[i].Standardise(from[i]), scales[i].Standardise(to[i]), values[(2 * i)..]);
        }

        values[2 * scales.Length] = Barker.Energy(acceptance);
    };

    public string Describe(IReadOnlyList<ProbeReading> readings)
    {
        var leading = ProbeReading.Leading(readings);
        return leading.Probe.Describe!(leading.Mean);
    }

    // A statistic that the sampler never changes takes its width from the move, whose probes then show that.
    private static RobustScale ScaleOf(IReadOnlyList<TrialMove> trials, int i) =>
        RobustScale.Of(trials.Select(trial => trial.From[i])) switch
        {
            { Width: 0 } constant =>
                constant with { Width = trials.Max(trial => Math.Abs(trial.To[i] - trial.From[i])) },
            var scale => scale,
        };

    private Probe[] ProbesOf(int i, IReadOnlyList<TrialMove> trials)
    {
        var (name, scale) = (move.Statistics[i].Name, scales[i]);
        MoveTrial[] moves = [.. trials.Select(trial =>
            new MoveTrial(scale.Standardise(trial.From[i]), scale.Standardise(trial.To[i]), trial.Acceptance))];
        var values = trials.Select(trial => trial.From[i]).ToHashSet();
        return values.Count == 2 && trials.All(trial => values.Contains(trial.To[i]))
            ? MoveProbe.ForBinary(name, i, values.Max(), moves)
            : MoveProbe.For(name, "", i, scale.Width, moves);
    }
}

using McmcAssert.Commands;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The runs of one phase of a check, as the chains of one set of draws.</summary>
/// <param name="Stride">1 unless the runs were thinned to fit.</param>
internal sealed record PhaseDraws(string Phase, DrawSet Draws, int Stride);

/// <summary>
/// Keeps the draws of a check's last pilot round for the report, or of its first runs if it needs no pilot. Safe for
/// many threads.
/// </summary>
internal sealed class PilotRuns
{
    // As many as a pilot of whole runs has.
    private const int MostRuns = 8;

    // These keep a round to 32 MB, unless it has thousands of variables.
    private const int MostNumbersInARun = 500_000;
    private const int FewestDrawsKept = 200;

    private readonly Lock gate = new();
    private readonly Dictionary<int, (Round Round, int Index)> awaitedBySeed = [];
    private readonly List<Round> rounds = [];

    /// <summary>Told of each run before it starts.</summary>
    public void Expect(int seed, string phase, int index)
    {
        lock (gate)
        {
            if (rounds.Find(known => known.Phase == phase) is null
                && (rounds.Count == 0 || phase.Contains("pilot", StringComparison.Ordinal)))
            {
                // The round before is kept too, since this one may be cut short.
                rounds.RemoveRange(0, Math.Max(0, rounds.Count - 1));
                rounds.Add(new(phase));
            }

            if (index < MostRuns && rounds[^1].Phase == phase)
            {
                awaitedBySeed[seed] = (rounds[^1], index);
            }
        }
    }

    public void Add(RunKey key, RunOutput output, IReadOnlyList<string> variables)
    {
        lock (gate)
        {
            if (awaitedBySeed.Remove(key.Seed, out var place))
            {
                place.Round.Runs[place.Index] = KeptRun.Of(output, variables, key.Draws);
            }
        }
    }

    /// <summary>Hands over what was kept, if anything, and starts afresh for the next check.</summary>
    public PhaseDraws? Take()
    {
        lock (gate)
        {
            var fullest = Enumerable.Reverse(rounds).MaxBy(round => round.Runs.Count);
            rounds.Clear();
            awaitedBySeed.Clear();
            return fullest is { Runs.Count: > 0 } ? Join(fullest.Phase, [.. fullest.Runs.Values]) : null;
        }
    }

    private static PhaseDraws Join(string phase, KeptRun[] runs)
    {
        var variables = runs[0].Names.Select(name => new RecordedDraws(name, runs.Select(run => run.Variables[name])));
        var hasFlags = runs.All(run => run.Diverged is not null);
        var hasEnergy = runs.All(run => run.Energy is not null);
        var draws = new DrawSet(variables)
        {
            DivergenceFlags = hasFlags ? [[.. runs.Select(run => run.Diverged!)]] : [],
            Energy = hasEnergy ? [.. runs.Select(run => run.Energy!)] : null,
        };
        return new(phase, draws, runs.Max(run => run.Stride));
    }

    private sealed record Round(string Phase)
    {
        public SortedDictionary<int, KeptRun> Runs { get; } = [];
    }

    /// <summary>A run's first chain. Its others, such as the walkers of an ensemble, may depend on that one.</summary>
    private sealed record KeptRun(
        IReadOnlyList<string> Names,
        Dictionary<string, double[]> Variables,
        double[]? Diverged,
        double[]? Energy,
        int Stride)
    {
        public static KeptRun Of(RunOutput output, IReadOnlyList<string> variables, int asked)
        {
            var (draws, length) = (output.Draws, (asked - 1) / output.Chains + 1);
            var stride = (length - 1) / Math.Max(FewestDrawsKept, MostNumbersInARun / variables.Count) + 1;
            var flags = draws.DivergenceFlags.Select(flag => Thinned(flag[0])).ToList();

            // The changes of a thinned energy would look larger than they are.
            return new(
                variables,
                variables.ToDictionary(name => name, name => Thinned(draws[name].Values[0])),
                flags.Count > 0 ? flags.Aggregate((some, more) => [.. some.Zip(more, Math.Max)]) : null,
                stride == 1 && draws.Energy is [var energy, ..] ? Thinned(energy) : null,
                stride);

            double[] Thinned(double[] chain) => [.. chain.TakeLast(length).Where((_, draw) => draw % stride == 0)];
        }
    }
}

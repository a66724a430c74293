using System.Collections.Concurrent;
using McmcAssert.Piloting;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>A worker's sampler as a chain. A state holds the coordinates, and then the statistics at them.</summary>
internal sealed class ServedChain
{
    // The usual length of a pilot's first runs, since JAX and its kin compile again for each new length.
    private const int TrialDraws = 2 * (int)PilotPolicy.FirstWholeRun;

    private readonly Caller caller;
    private readonly SamplerRequest sampler;
    private readonly IReadOnlyList<string> statisticNames;

    // A finished chain's number goes to the next one, so the worker keeps only as many as run at once.
    private readonly ConcurrentStack<int> freeNumbers = [];
    private readonly int width;
    private int numbersUsed;
    private bool diverged;

    /// <summary>Makes one start or one short run, which shows what a state holds.</summary>
    /// <exception cref="WorkerException">The sampler raised an exception.</exception>
    public ServedChain(Caller caller, CheckRequest request, int trialSeed)
    {
        (this.caller, sampler, statisticNames) =
            (caller, CheckRequest.Needed(request.Sampler), request.Statistics ?? []);
        var draws = (sampler.RunLength + sampler.BurnIn) ?? TrialDraws;
        var trial = sampler.Steps
            ? AskForStart(caller, chain: 0, trialSeed)
            : caller.Ask("draws", $"{trialSeed} {draws}", (rows, columns) => rows == draws && columns > 0).Whole();
        var dimension = trial.Rows[0].Length - (sampler.Steps ? 0 : statisticNames.Count);
        width = dimension + statisticNames.Count;
        Chain = Describe(Recipe(), dimension, request.Names ?? trial.Details.Names);
        Statistics = [.. statisticNames.Select((name, i) => new Statistic<double[]>(name, row => row[dimension + i]))];
    }

    public Chain<double[]> Chain { get; }

    public IReadOnlyList<Statistic<double[]>> Statistics { get; }

    /// <summary>Starts the worker's chain of this number afresh. The reply's one row is its first state.</summary>
    public static Reply AskForStart(Caller caller, int chain, long seed) =>
        caller.Ask("start", $"{chain} {seed}", (rows, columns) => rows == 1 && columns > 0).Whole();

    private Chain<double[]> Recipe() => sampler.Steps
        ? McmcAssert.Chain.FromSampler(rng => new RunningChain(this, rng), running => running.Next())
        : McmcAssert.Chain.FromRuns<double[]>(
            (seed, draws, _) => Run(seed, draws),
            new WholeRuns
            {
                WarmUp = Require.AtLeast(sampler.WarmUp, 0, "warm_up"),
                StartCost = Require.AtLeast(sampler.StartCost, 0, "start_cost"),
                Notes = () => diverged ? ["Some transitions diverged, so the draws may be biased."] : [],
            });

    private Chain<double[]> Describe(Chain<double[]> chain, int dimension, string[]? names)
    {
        if (names is not null)
        {
            chain = names.Length == dimension
                ? chain.WithCoordinateNames(names)
                : throw new ArgumentException($"There are {names.Length} names for {dimension} coordinates.");
        }

        if (width > dimension)
        {
            chain = chain.WithCoordinates(row => StateProbe.Coordinates(row[..dimension]));
        }

        // A step moves one state, so there is no ensemble to look for.
        chain = (sampler.Steps ? 1 : sampler.Walkers) is { } walkers ? chain.WithWalkers(walkers) : chain;
        return sampler.RunLength is { } draws ? chain.WithRunLength(draws, sampler.BurnIn) : chain;
    }

    private double[][] Run(int seed, int draws)
    {
        var reply = caller.Ask("draws", $"{seed} {draws}", (rows, columns) => rows == draws && columns == width);
        diverged |= reply.Details.Diverged;
        return reply.Whole().Rows;
    }

    /// <summary>Reads one chain ahead in blocks. Its draws do not depend on where the blocks end.</summary>
    private sealed class RunningChain : IDisposable
    {
        // A block is this share of the steps so far, so about 3% more are taken than used.
        private const int StepsPerStepAhead = 16;

        // The round trip then costs less than the steps, however quick they are.
        private const int LeastBlock = 16;
        private const int MostNumbersInABlock = 1 << 16;

        private readonly ServedChain source;
        private readonly int number;
        private Reply block = new([], ReplyDetails.None);
        private int read;
        private long steps;

        public RunningChain(ServedChain source, Rng rng)
        {
            this.source = source;
            number = source.freeNumbers.TryPop(out var free) ? free : Interlocked.Increment(ref source.numbersUsed);
            AskForStart(source.caller, number, rng.NextInt64());
        }

        public double[] Next()
        {
            while (read == block.Rows.Length)
            {
                // An exception counts only once the check reaches its step.
                block.Whole();
                var most = Math.Max(1, MostNumbersInABlock / source.width);
                var count = Math.Min(most, Math.Max(LeastBlock, steps / StepsPerStepAhead));
                block = source.caller.Ask(
                    "step", $"{number} {count}",
                    (rows, columns) => rows > 0 && rows <= count && columns == source.width);
                (read, steps) = (0, steps + block.Rows.Length);
            }

            return block.Rows[read++];
        }

        public void Dispose() => source.freeNumbers.Push(number);
    }
}

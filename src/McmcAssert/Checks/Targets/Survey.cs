using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>
/// The first part of the pilot: a few short chains, whose draws shape the probes. It can be rough, since any shape gives means of 0.
/// So it asks for a quarter of the draws that a pilot does.
/// </summary>
/// <param name="keep">Turns a state into something that outlasts the next step.</param>
/// <param name="numbersOf">The numbers of a kept draw that must have mixed.</param>
internal sealed class Survey<T, TKept>(
    RunContext context, Chain<T> chain, Func<T, double> logDensity, Func<T, Rng, TKept> keep, Func<TKept, double[]> numbersOf) : IDisposable
{
    private const string Phase = "survey";
    private const int Chains = 4;
    private const int Batches = 8;
    private const long FirstLength = 128;
    private const int KeptPerChain = 256;
    private const int IndependentDrawsPerNumber = 8;

    // A false alarm only doubles the survey. The walkers of an ensemble look independent until this test sees through them.
    private const double FalseAlarm = 0.05;

    /// <summary>The steps after which a pilot takes over, to find the length that is needed or say why there is none.</summary>
    private const long Patience = 500_000;

    private readonly DrawSource source = DrawSource.OfVector<T>(chain, [], _ => (_, _) => { });
    private readonly DrawStream<T>?[] streams = new DrawStream<T>?[Chains];
    private Replicate[]? replicates;
    private long position;
    private int rounds;
    private int numbers;

    /// <summary>Evenly spaced draws from the second half of each chain.</summary>
    public IReadOnlyList<TKept> Draws { get; private set; } = [];

    /// <summary>The longest autocorrelation time that was seen, in draws.</summary>
    public double Time { get; private set; } = 1;

    /// <summary>The draws in each half of a chain.</summary>
    public long Length { get; private set; }

    private bool AreWholeRuns => source.Facts.Runs is not null;

    /// <exception cref="UndecidableException">The chains do not settle.</exception>
    public void Settle()
    {
        var length = AreWholeRuns ? 4 * FirstLength : FirstLength;
        while (IsModest(length) && Run(length) is [_, ..] watched)
        {
            if (IsEnough(watched))
            {
                return;
            }

            // Whole runs start afresh, so a round that was far too short is followed by a much longer one.
            length *= AreWholeRuns && watched.Exists(one => one.Share > 2.0 / Mixing.TimesPerBatch) ? 4 : 2;
        }

        SettleByPilot();
    }

    /// <summary>Takes eight times the draws, unless that is dear.</summary>
    public bool TryLengthen()
    {
        var isModest = IsModest(8 * Length);
        if (isModest)
        {
            Run(8 * Length, kept: 8 * Draws.Count / Chains);
        }

        return isModest;
    }

    public void Dispose() => Array.ForEach(streams, stream => stream?.Dispose());

    private double StepsFor(long length) => Chains * source.StepsFor(2.0 * length - position);

    private bool IsModest(long length) =>
        context.Steps + StepsFor(length) <= Math.Min(Patience + 8.0 * Chains * source.StepsFor(0), context.MaxSteps / 4.0)
        && 2 * length <= RunCosts.Of(source, numbers).LongestChain;

    private bool IsEnough(List<Mixing> watched) =>
        watched.TrueForAll(one => one.IsSettled && Draws.Count >= Math.Max(1, one.Time) * IndependentDrawsPerNumber * numbers);

    private void SettleByPilot()
    {
        var watched = DrawSource.OfVector<T>(chain, [("the log density", new())], _ => (state, values) => values[0] = logDensity(state));

        // The log density serves only to show chains that repeat each other. No declaration can take this pilot's place.
        var purpose = new PilotPurpose(Measured: [], Estimated: []) { Obstacle = (_, _) => null };
        using var pilot = new Pilot(context, watched, purpose, $"{Phase}, at length");
        pilot.Settle(minLength: 1);
        var length = Math.Max(pilot.Round.Length, 2 * Length);
        if (StepsFor(length) > context.Remaining)
        {
            var limit = Vocabulary.Current.MaxSteps;
            throw new UndecidableException($"the pilot alone needs more steps than {limit} ({Text.Count(context.MaxSteps)}) allows. Raise {limit}.");
        }

        Run(length);
    }

    /// <summary>Runs to twice <paramref name="length"/>, and says how well each number that varies has mixed.</summary>
    private List<Mixing> Run(long length, int kept = KeptPerChain)
    {
        if (replicates is null || AreWholeRuns)
        {
            replicates = context.Replicates(rounds++ == 0 ? Phase : $"{Phase}, round {rounds}", Chains);
        }

        var wanted = Math.Max(kept, 4 * Planner.PowerOfTwoUpTo(2.0 * IndependentDrawsPerNumber * numbers / Chains));
        var spacing = Math.Max(1, length / wanted);
        var byChain = context.Map(replicates, replicate => Read(replicate, length, spacing));
        (Draws, Length, position) = ([.. byChain.SelectMany(draws => draws)], length, AreWholeRuns ? 0 : 2 * length);
        numbers = numbersOf(Draws[0]).Length;

        var functions = MonitoredFunction.From([.. byChain.Select(draws => draws.ConvertAll(numbersOf.Invoke))], source).ToList();
        var watched = functions.ConvertAll(f => new Mixing(f.Name, Series.Of(f.Values, Batches), Batches, FalseAlarm / functions.Count));
        Time = watched.Select(one => one.Time * spacing).Append(1).Max();
        return watched;
    }

    private List<TKept> Read(Replicate replicate, long length, long spacing)
    {
        var stream = streams[replicate.Index] ?? (DrawStream<T>)source.Open(replicate, 2 * length);
        using var wholeRun = AreWholeRuns ? stream : null;
        streams[replicate.Index] = AreWholeRuns ? null : stream;

        var (draws, rng) = (new List<TKept>(), new Rng(context.Seed, $"{replicate.Phase}: draws after {length}", replicate.Index));
        stream.Skip(length - position + length % spacing);
        for (long i = 0; i < length / spacing; i++)
        {
            stream.Skip(spacing);
            try
            {
                draws.Add(keep(stream.State, rng));
            }
            catch (SamplerFaultException fault)
            {
                throw new SamplerFaultException($"{fault.Message.TrimEnd('.')} ({replicate.Locate(0)}).{replicate.Circumstances}", fault.InnerException);
            }
        }

        return draws;
    }
}

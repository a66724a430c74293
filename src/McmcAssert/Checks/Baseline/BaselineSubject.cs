using McmcAssert.Baselines;

namespace McmcAssert.Checks;

/// <summary>A sampler or its recorded draws, as a baseline needs them.</summary>
/// <param name="Names">Of the channels that are stored, which come first.</param>
/// <param name="Fingerprint">Gives the same number for the same sampler, and most likely another for any other.</param>
internal sealed record BaselineSubject(IMeasurement Measurement, IReadOnlyList<string> Names, Func<ulong> Fingerprint)
{
    private const int FingerprintDraws = 256;

    public string? CostUnit { get; private init; }

    /// <summary>Call it before measuring. Its result gives the cost of a step, once there is a measurement.</summary>
    public Func<RunContext, Func<Measured, double>>? StartCounting { get; private init; }

    public static BaselineSubject Of(IReadOnlyList<RecordedDraws> variables, IMeasurement measurement) => new(
        measurement, [.. variables.Select(variable => variable.Name)],
        () => Hash(variables.SelectMany(variable => variable.Values).Select(chain => Moments.Of(chain))));

    public static BaselineSubject Of<T>(Chain<T> chain, IReadOnlyList<Statistic<T>> statistics)
    {
        var source = DrawSource.Of(chain, statistics);
        var subject = new BaselineSubject(
            new LiveMeasurement(source), [.. statistics.Select(statistic => statistic.Name)], () => FirstDraws(source))
        {
            CostUnit = chain.Cost?.Unit,
        };
        return chain.Cost switch
        {
            { OfStep: { } ofStep } => subject with
            {
                Measurement = new LiveMeasurement(
                    DrawSource.Of(chain, [.. statistics, new($"the cost in {chain.Cost.Unit}", ofStep)])),
                StartCounting = _ => measured => measured.AverageOf(statistics.Count),
            },
            { Total: { } total } => subject with
            {
                StartCounting = context =>
                {
                    var (costBefore, stepsBefore) = (total(), context.Steps);
                    return _ => (total() - costBefore) / (context.Steps - stepsBefore);
                },
            },
            _ => subject,
        };
    }

    /// <summary>Measures the means, and with them the cost if the chain reports one.</summary>
    /// <exception cref="UndecidableException">The reported cost is not positive.</exception>
    public (Measured Measured, StepCost? Cost) Measure(CheckRun run, MeasurementRequest request)
    {
        var costOf = StartCounting?.Invoke(run.Context);
        var measured = run.Measure(Measurement, request);
        if (costOf is null || measured.Shortfall is not null)
        {
            return (measured, null);
        }

        var perStep = costOf(measured);
        return perStep is > 0 and < double.PositiveInfinity
            ? (measured, new(CostUnit!, perStep))
            : throw new UndecidableException(
                $"the chain reported {Text.Number(perStep)} {CostUnit} for each step. Check what WithCost was given.");
    }

    private static ulong FirstDraws(DrawSource source)
    {
        using var context = new RunContext(
            seed: 0, long.MaxValue, threads: 1, progress: null, timeLimit: null, CancellationToken.None);
        try
        {
            var (burnIn, draws) = source.Facts.RunLength is { } run
                ? (run.BurnIn, run.Draws)
                : (0, FingerprintDraws * (source.Facts.Walkers ?? 1));
            var tally = Runner.Run(source, context.Replicates("fingerprint", 1), burnIn, draws, batches: 1)[0];
            return Hash(Enumerable.Range(0, source.ChannelCount).Select(tally.Total));
        }
        catch (Exception error) when (error is SamplerFaultException or UndecidableException)
        {
            // The check itself will meet this fault, and report it.
            return 0;
        }
    }

    private static ulong Hash(IEnumerable<Moments> summaries) =>
        summaries.Aggregate(0UL, (hash, summary) =>
            StableHash.Mix(StableHash.Mix(hash ^ Bits(summary.Mean)) ^ Bits(summary.Deviation)));

    private static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value);
}

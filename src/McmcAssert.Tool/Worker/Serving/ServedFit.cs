using System.Diagnostics;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>
/// A worker's prior, data model and fit. Parameters and data may be any objects, so the worker keeps the latest of
/// each, and sends only the statistics' values. That is enough on one thread, which fits each data set before the next.
/// </summary>
internal sealed class ServedFit(Caller caller, IReadOnlyList<string> names)
{
    /// <summary>Stands for the true parameter. A draw of a fit is the statistics' values at it.</summary>
    private static readonly double[] Truth = [];

    private Data? latest;

    public IReadOnlyList<Statistic<(double[] Parameter, Data Data)>> Statistics { get; } =
    [
        .. names.Select((name, i) => new Statistic<(double[] Parameter, Data Data)>(
            name, pair => (pair.Parameter.Length == 0 ? pair.Data.AtTheTruth : pair.Parameter)[i])),
    ];

    public double[] DrawParameter(Rng rng)
    {
        latest = null;
        caller.Ask("prior", $"{rng.NextInt64()}", (rows, _) => rows == 0).Whole();
        return Truth;
    }

    public Data Simulate(Rng rng) => latest = new(AskForValues("data", $"{rng.NextInt64()}", count: 1)[0]);

    public double[][] Fit(Data data, int seed, int draws) => ReferenceEquals(data, latest)
        ? AskForValues("fit", $"{seed} {draws}", draws)
        : throw new UnreachableException("The worker no longer has these data.");

    private double[][] AskForValues(string verb, string arguments, int count) =>
        caller.Ask(verb, arguments, (rows, columns) => rows == count && columns == names.Count).Whole().Rows;

    /// <param name="AtTheTruth">The statistics of these data and the parameter that they came from.</param>
    internal sealed record Data(double[] AtTheTruth);
}

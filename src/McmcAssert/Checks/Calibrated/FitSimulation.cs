using MathNet.Numerics.Statistics;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>What one simulated data set showed of one statistic.</summary>
/// <param name="Location">The share of draws below the true value, with ties counting half.</param>
/// <param name="Spread">The share of draws nearer than the true value to the other fit's median, likewise.</param>
/// <param name="PriorDistance">The share of draws nearer than the true value to the prior's median, likewise.</param>
/// <param name="Varies">Whether any draw differed from the true value.</param>
/// <param name="UsesData">Whether other data changed the true value.</param>
internal readonly record struct FitRank(
    double Location, double Spread, double PriorDistance, bool Varies, bool UsesData);

/// <summary>The ranks of one data set, by statistic.</summary>
/// <param name="FitsAreCopies">
/// Whether the two fits gave the same varying values, as they do when the seed is ignored.
/// </param>
internal sealed record FitRanks(FitRank[] ByStatistic, bool FitsAreCopies);

/// <summary>
/// Simulates a data set, fits it twice, and ranks the truth among the draws (Talts et al. 2018; Modrák et al. 2023).
/// </summary>
internal abstract class FitSimulation(IReadOnlyList<string> names, int draws)
{
    public IReadOnlyList<string> Names { get; } = names;

    public int Draws { get; } = draws;

    /// <summary>Each statistic at a new draw of the parameter and the data, without a fit.</summary>
    public abstract double[] DrawFromPrior(Replicate replicate);

    /// <param name="priorMedians">One for each statistic, from draws other than this replicate's.</param>
    public abstract FitRanks Run(Replicate replicate, double[] priorMedians);

    /// <summary>
    /// Given the data, the truth is a posterior draw independent of both fits. So it is exchangeable with any one draw
    /// of a correct fit, and each share has mean ½. That holds too for its distance from any centre that depends on
    /// neither of them: the other fit's median, or the prior's.
    /// </summary>
    protected static (double Location, double Spread, double PriorDistance) Rank(
        double truth, double[] first, double[] second, double priorMedian)
    {
        var location = ShareBelow(first, truth, value => value) + ShareBelow(second, truth, value => value);
        var spread = ShareNearer(first, second.Median()) + ShareNearer(second, first.Median());
        var priorDistance = ShareNearer(first, priorMedian) + ShareNearer(second, priorMedian);
        return (location / 2, spread / 2, priorDistance / 2);

        double ShareNearer(double[] values, double centre) =>
            ShareBelow(values, truth, value => Math.Abs(value - centre));
    }

    private static double ShareBelow(double[] values, double truth, Func<double, double> key) =>
        values.Average(value => (1 + Math.Sign(key(truth).CompareTo(key(value)))) / 2.0);
}

internal sealed class FitSimulation<TParameter, TData>(
    Func<Rng, TParameter> prior, Func<TParameter, Rng, TData> data, Func<TData, int, int, IEnumerable<TParameter>> fit,
    Statistic<(TParameter Parameter, TData Data)>[] statistics, int draws)
    : FitSimulation([.. statistics.Select(statistic => statistic.Name)], draws)
{
    public override double[] DrawFromPrior(Replicate replicate)
    {
        var place = $"draw {Text.Count(replicate.Index + 1)} from the prior";
        var parameter = Guarded("prior", $"in {place}", () => prior(replicate.Rng));
        return Values(parameter, Guarded("data", $"in {place}", () => data(parameter, replicate.Rng)), $"in {place}");
    }

    public override FitRanks Run(Replicate replicate, double[] priorMedians)
    {
        var (rng, place) = (replicate.Rng, $"data set {Text.Count(replicate.Index + 1)}");
        var parameter = Guarded("prior", $"in {place}", () => prior(rng));

        // The other data come first, in case the simulation reuses an array.
        var otherData = Guarded("data", $"in {place}", () => data(parameter, rng));
        var withOtherData = Values(parameter, otherData, $"at the true parameter of {place}");
        var observed = Guarded("data", $"in {place}", () => data(parameter, rng));
        var truth = Values(parameter, observed, $"at the true parameter of {place}");

        var (first, second) = (Fit(observed, replicate, place, 1), Fit(observed, replicate, place, 2));
        var ranks = new FitRank[statistics.Length];
        for (var i = 0; i < ranks.Length; i++)
        {
            var (location, spread, priorDistance) = Rank(truth[i], first[i], second[i], priorMedians[i]);
            var varies = first[i].AsSpan().ContainsAnyExcept(truth[i])
                || second[i].AsSpan().ContainsAnyExcept(truth[i]);
            ranks[i] = new(location, spread, priorDistance, varies, UsesData: withOtherData[i] != truth[i]);
        }

        var moves = first.Any(values => values.AsSpan().ContainsAnyExcept(values[0]));
        return new(ranks, FitsAreCopies: moves && first.Zip(second, Enumerable.SequenceEqual).All(same => same));
    }

    private static TResult Guarded<TResult>(string culprit, string place, Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not SamplerFaultException)
        {
            throw Threw(culprit, place, error);
        }
    }

    private static SamplerFaultException Threw(string culprit, string place, Exception error) =>
        new($"{culprit} threw {error.GetType().Name} {place}: {error.Message}", error);

    /// <summary>
    /// Each statistic's values along one fit. A draw is measured as it comes, so a lazy fit may reuse its array, or
    /// never end.
    /// </summary>
    private double[][] Fit(TData observed, Replicate replicate, string dataSet, int number)
    {
        var seed = RunSeeds.Of(replicate.Context.Seed, serial: 2 * replicate.Index + number);
        var place = $"in the fit of {dataSet} with seed {seed}";
        var table = Array.ConvertAll(statistics, _ => new double[Draws]);
        var returned = Guarded("fit", $"on {dataSet} with seed {seed}", () =>
        {
            var fitted = fit(observed, seed, Draws) ?? throw new SamplerFaultException($"null was returned {place}.");
            var taken = 0;
            foreach (var draw in fitted.Take(Draws))
            {
                if (draw is null)
                {
                    throw new SamplerFaultException($"draw {Text.Count(taken + 1)} is null {place}.");
                }

                for (var i = 0; i < statistics.Length; i++)
                {
                    table[i][taken] = Value(statistics[i], draw, observed, place);
                }

                taken++;
            }

            return fitted is IReadOnlyCollection<TParameter> all ? all.Count : taken;
        });
        if (returned != Draws)
        {
            throw new SamplerFaultException(
                $"{Text.Count(returned)} draws were returned {place}, and {Text.Count(Draws)} were asked for. "
                + "Return just that many, after the warm-up.");
        }

        replicate.Count(Draws);
        return table;
    }

    private double[] Values(TParameter parameter, TData observed, string place) =>
        Array.ConvertAll(statistics, statistic => Value(statistic, parameter, observed, place));

    private static double Value(
        Statistic<(TParameter, TData)> statistic, TParameter parameter, TData observed, string place)
    {
        double value;
        try
        {
            value = statistic.Function((parameter, observed));
        }
        catch (Exception error)
        {
            throw Threw(statistic.Name, place, error);
        }

        return double.IsFinite(value)
            ? value
            : throw new SamplerFaultException(
                $"{statistic.Name} returned {Text.Number(value)} for the parameter "
                + $"{StateText.Of(parameter)}, {place}.");
    }
}

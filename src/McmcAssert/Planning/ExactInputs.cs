using McmcAssert.Bounds;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Computes every input from a transition matrix.</summary>
internal static class ExactInputs
{
    private const double Rounding = 1e-9;

    // σ² takes a linear solve for each channel, which past this size costs more time than its shorter run saves.
    private const int MostStatesForSigma = 512;

    public static BoundInputs From(DrawSource source, FiniteChain matrix)
    {
        if (Contradiction(source.Facts, matrix) is { } contradiction)
        {
            throw new UndecidableException($"the matrix contradicts the {contradiction}. A matrix needs no declarations.");
        }

        var dependence = matrix.SpectralGap is { } gap
            ? Dependence.FromGap(gap, Exact("spectral gap", Text.Number(gap)))
            : Dependence.FromLambda(matrix.Lambda, Exact("spectral gap", $"{Text.Number(1 - matrix.Lambda)} of (P + P*)/2"));
        double[][] byState = [.. Enumerable.Range(0, matrix.StateCount).Select(source.ValuesAt)];
        ChannelInputs[] channels = [.. Enumerable.Range(0, source.ChannelCount)
            .Select(channel => Channel(source.NameOf(channel), Array.ConvertAll(byState, values => values[channel]), matrix))];
        return new(dependence, StartOf(matrix, source.Facts.StartState), channels)
        {
            Costs = RunCosts.Of(source),
            Matrix = matrix,
            Basis = source.Facts.MatrixInput,
        };
    }

    private static string? Contradiction(ChainFacts facts, FiniteChain matrix) => facts switch
    {
        { IsReversible: true } when !matrix.IsReversible => "declared reversibility",
        { SpectralGap: { } gap } when gap - Rounding > matrix.SpectralGap =>
            $"declared spectral gap {Text.Number(gap)}: its gap is {Text.Number(matrix.SpectralGap.Value)}",
        { AbsoluteGap: { } gap } when gap - Rounding > matrix.AbsoluteSpectralGap =>
            $"declared absolute gap {Text.Number(gap)}: its absolute gap is {Text.Number(matrix.AbsoluteSpectralGap)}",
        { PseudoGap: { } gap } when gap - Rounding > matrix.PseudoSpectralGap =>
            $"declared pseudo gap {Text.Number(gap)}: its pseudo gap is {Text.Number(matrix.PseudoSpectralGap)}",
        { MixingTime: { } time } when time < matrix.MixingTime =>
            $"declared mixing time {Text.Count(time)}: it needs {Text.Count(matrix.MixingTime)} steps",
        _ => null,
    };

    private static Start StartOf(FiniteChain matrix, int? state)
    {
        if (state is not { } first)
        {
            return new(null, Exact("start", "stationary"));
        }

        var logNq = Math.Max(0, -Math.Log(matrix.StationaryLaw[first]));
        return new(
            distance => matrix.IsReversible && double.IsFinite(logNq)
                ? BurnIn.Reversible(matrix.AbsoluteSpectralGap, logNq, distance)
                : BurnIn.FromMixingTime(matrix.MixingTime, distance),
            Exact("start", $"at state {first}"));
    }

    private static ChannelInputs Channel(string name, double[] values, FiniteChain matrix)
    {
        var (min, max) = (values.Min(), values.Max());
        var width = max > min ? max - min : 1;
        return new(name)
        {
            Range = (min, max, DeclaredInputs.RangeInput(name, min, max, InputSource.Exact)),
            ExactMean = min + width * matrix.Mean(Scaled),
            ExactValues = values,
            Spread = Spread("variance", matrix.Variance(Scaled)),
            AsymptoticSpread = matrix.IsReversible && matrix.StateCount <= MostStatesForSigma ? Spread("asymptotic variance", matrix.AsymptoticVariance(Scaled)) : null,
        };

        double Scaled(int state) => (values[state] - min) / width;

        DeviationBound Spread(string quantity, double variance) => DeviationBound.Of(quantity, name, width * Math.Sqrt(Math.Max(0, variance)), InputSource.Exact);
    }

    private static PlanInput Exact(string name, string value) => new(name, value, InputSource.Exact);
}

namespace McmcAssert.Planning;

/// <summary>Computes every input from a transition matrix.</summary>
internal static class ExactInputs
{
    // A declared gap that was copied from the computed one must not be contradicted by its last digits.
    private const double Rounding = 1e-9;

    // σ² takes a linear solve for each channel, which past this size costs more time than its shorter run saves.
    private const int MostStatesForSigma = 512;

    public static BoundInputs From(DrawSource source, FiniteChain matrix)
    {
        if (Contradiction(source.Facts, matrix) is { } contradiction)
        {
            throw new UndecidableException(contradiction);
        }

        var dependence = matrix.SpectralGap is { } gap
            ? Dependence.FromGap(gap, PlanInputs.ExactGap(gap, isReversible: true))
            : Dependence.FromLambda(matrix.Lambda, PlanInputs.ExactGap(1 - matrix.Lambda, isReversible: false));
        double[][] byState = [.. Enumerable.Range(0, matrix.StateCount).Select(source.ValuesAt)];
        var channels = Enumerable.Range(0, source.ChannelCount)
            .Select(i => Channel(source.NameOf(i), Array.ConvertAll(byState, values => values[i]), matrix));
        return new(dependence, StartOf(matrix, source.Facts.StartState), [.. channels])
        {
            Costs = source.Costs,
            Matrix = matrix,
            Basis = source.Facts.MatrixInput,
        };
    }

    private static MatrixContradicts? Contradiction(ChainFacts facts, FiniteChain matrix) => facts switch
    {
        { IsReversible: true } when !matrix.IsReversible => new(MatrixFact.Reversibility),
        { SpectralGap: { } gap } when gap - Rounding > matrix.SpectralGap =>
            new(MatrixFact.SpectralGap, gap, matrix.SpectralGap.Value),
        { AbsoluteGap: { } gap } when gap - Rounding > matrix.AbsoluteSpectralGap =>
            new(MatrixFact.AbsoluteGap, gap, matrix.AbsoluteSpectralGap),
        { PseudoGap: { } gap } when gap - Rounding > matrix.PseudoSpectralGap =>
            new(MatrixFact.PseudoGap, gap, matrix.PseudoSpectralGap),
        { MixingTime: { } time } when time < matrix.MixingTime => new(MatrixFact.MixingTime, time, matrix.MixingTime),
        _ => null,
    };

    private static Start StartOf(FiniteChain matrix, int? state)
    {
        if (state is not { } first)
        {
            return new(null, PlanInputs.StationaryStart(InputSource.Exact));
        }

        var logNq = Math.Max(0, -Math.Log(matrix.StationaryLaw[first]));
        return new(
            distance => matrix.IsReversible && double.IsFinite(logNq)
                ? BurnIn.Reversible(matrix.AbsoluteSpectralGap, logNq, distance)
                : BurnIn.FromMixingTime(matrix.MixingTime, distance),
            PlanInputs.StartAtState(first));
    }

    private static ChannelInputs Channel(string name, double[] values, FiniteChain matrix)
    {
        var (min, max) = (values.Min(), values.Max());
        var width = max > min ? max - min : 1;
        var wantsSigma = matrix.IsReversible && matrix.StateCount <= MostStatesForSigma;
        return new(name)
        {
            Range = (min, max, PlanInputs.Range(name, min, max, InputSource.Exact)),
            ExactMean = min + width * matrix.Mean(Scaled),
            ExactValues = values,
            Spread = Spread(VarianceKind.OfOneDraw, matrix.Variance(Scaled)),
            AsymptoticSpread = wantsSigma ? Spread(VarianceKind.Asymptotic, matrix.AsymptoticVariance(Scaled)) : null,
        };

        double Scaled(int state) => (values[state] - min) / width;

        DeviationBound Spread(VarianceKind kind, double variance) =>
            DeviationBound.Of(kind, name, width * Math.Sqrt(Math.Max(0, variance)), InputSource.Exact);
    }
}

using MathNet.Numerics.Distributions;
using McmcAssert.Bounds;

namespace McmcAssert.Calibration;

/// <summary>Random-walk Metropolis on the line, and its kernel on a grid, from which its true gap and variances follow.</summary>
/// <param name="Range">Holds all but a negligible part of the target.</param>
internal sealed record RandomWalk(Func<double, double> LogDensity, double Step, (double Min, double Max) Range)
{
    public Chain<double> From(Func<Rng, double> start) => Chain.Create(start, (x, rng) =>
    {
        var y = x + Step * rng.NextGaussian();
        return Math.Log(rng.NextDouble()) < LogDensity(y) - LogDensity(x) ? y : x;
    });

    public FiniteChain OnGrid(int cells)
    {
        var kernel = new double[cells, cells];
        for (var from = 0; from < cells; from++)
        {
            kernel[from, from] = 1;
            for (var to = 0; to < cells; to++)
            {
                var (x, y) = (Middle(from, cells), Middle(to, cells));
                var move = (Range.Max - Range.Min) / cells * Normal.PDF(x, Step, y) * Math.Min(1, Math.Exp(LogDensity(y) - LogDensity(x)));
                kernel[from, to] += move;
                kernel[from, from] -= move;
            }
        }

        return new(kernel);
    }

    /// <summary>σ², the limit of n·Var(average of n draws).</summary>
    public double AsymptoticVariance(Func<double, double> f)
    {
        const int Cells = 480;
        return OnGrid(Cells).AsymptoticVariance(cell => f(Middle(cell, Cells)));
    }

    private double Middle(int cell, int cells) => Range.Min + (cell + 0.5) * (Range.Max - Range.Min) / cells;
}

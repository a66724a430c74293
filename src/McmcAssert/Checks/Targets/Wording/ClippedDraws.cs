using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Checks;

/// <summary>
/// The moments of a pilot's draws, clipped so that heavy tails do not decide them. It sizes a small fault for any shape
/// of target, by weighting the draws so that the probes' means go back to 0, as a control variate does, and comparing
/// the moments.
/// </summary>
internal sealed class ClippedDraws
{
    // Keeps the weights tame where two probes are nearly the same function.
    private const double Ridge = 0.01;

    private readonly double[][] columns;
    private readonly double[] even;

    public ClippedDraws(IReadOnlyList<double[]> draws)
    {
        Scales = [.. Enumerable.Range(0, draws[0].Length).Select(c => RobustScale.Of(draws.Select(draw => draw[c])))];
        columns = [.. Scales.Select((scale, c) => draws.Select(
            draw => scale.Width > 0 ? RobustScale.Clip(scale.Standardise(draw[c])) : 0).ToArray())];
        even = [.. draws.Select(_ => 1.0 / draws.Count)];
    }

    public RobustScale[] Scales { get; }

    public double Deviation(int c) => Unit(c) * Math.Sqrt(Covariance(c, c, even));

    public double Correlation(int a, int b) => Correlation(a, b, even);

    /// <param name="probes">
    /// Some probes' values at the pilot's draws, each with the mean that the main run measured.
    /// </param>
    /// <returns>Null if no weighting of these draws resembles the target.</returns>
    public FaultSizes? Reweighted(IReadOnlyList<(double[] Values, double Mean)> probes)
    {
        var centred = probes.Select(probe => CreateVector.DenseOfArray(probe.Values) - probe.Values.Average()).ToList();
        var design = CreateMatrix.DenseOfColumnVectors(centred.Select(column => column / column.L2Norm()));
        var means = CreateVector.DenseOfEnumerable(probes.Select((probe, i) => probe.Mean / centred[i].L2Norm()));
        var gram = design.TransposeThisAndMultiply(design) + Ridge * CreateMatrix.DenseIdentity<double>(probes.Count);
        double[] weights = [.. CreateVector.DenseOfArray(even) - design * gram.Solve(means)];
        var sizes = new FaultSizes(
            [.. columns.Select((_, c) => Unit(c) * (Mean(c, even) - Mean(c, weights)))],
            [.. columns.Select((_, c) => WidthRatio(c, weights))],
            (a, b) => FaultSizes.Fisher(Correlation(a, b, even)) - FaultSizes.Fisher(Correlation(a, b, weights)));
        return sizes.Shifts.Concat(sizes.WidthRatios).All(double.IsFinite) ? sizes : null;
    }

    // A change of scale acts only on the draws that are not clipped, so it is measured against their share of the
    // variance.
    private double WidthRatio(int c, double[] weights)
    {
        var mean = Mean(c, even);
        var unclipped = columns[c].Average(value => Math.Abs(value) < 1 ? (value - mean) * (value - mean) : 0);
        return unclipped > 0
            ? Math.Sqrt(unclipped / (unclipped + Covariance(c, c, weights) - Covariance(c, c, even)))
            : 1;
    }

    private double Unit(int c) => RobustScale.Reach * Scales[c].Width;

    private double Mean(int c, double[] weights) => TensorPrimitives.Dot<double>(columns[c], weights);

    private double Correlation(int a, int b, double[] weights) =>
        Covariance(a, b, weights) / Math.Sqrt(Covariance(a, a, weights) * Covariance(b, b, weights));

    private double Covariance(int a, int b, double[] weights)
    {
        var (meanA, meanB, sum) = (Mean(a, weights), Mean(b, weights), 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * (columns[a][i] - meanA) * (columns[b][i] - meanB);
        }

        return sum;
    }
}

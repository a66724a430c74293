using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Checks;

/// <summary>
/// The map x → To + M·(x − From), which carries one cluster onto another. M is lower triangular and acts on the real
/// coordinates. Whole numbers are only shifted, and ties are kept.
/// </summary>
/// <param name="Rows">Of M, each up to its diagonal and without leading zeros. Null for the identity.</param>
internal sealed record AffineMap(double[] From, double[] To, double[][]? Rows = null)
{
    // A difference of medians within this many standard errors is taken for noise, which adds up in a large state.
    private const double NoiseErrors = 3;
    private const double ErrorOfAMedian = 1.25;

    // A covariance needs this many draws for each coordinate, and its factor costs their square at every draw.
    private const int DrawsPerCoordinate = 3;
    private const int MostCoordinatesToRotate = 100;

    // Keeps the factor of a nearly singular covariance finite.
    private const double Ridge = 1e-10;

    /// <summary>The logarithm of the factor by which it stretches volumes.</summary>
    public double LogJacobian { get; } = Rows?.Sum(row => Math.Log(row[^1])) ?? 0;

    /// <summary>
    /// Maps from one cluster to another, each with its inverse, from the plainest to the most closely fitted.
    /// </summary>
    public static IEnumerable<(AffineMap There, AffineMap Back)> Candidates(TargetSketch sketch, Cluster a, Cluster b)
    {
        yield return Shifting(a.Centre, [.. b.Centre.Select((centre, c) => IsNoise(c) ? a.Centre[c] : centre)]);
        yield return Shifting(a.Centre, b.Centre);
        var reals = sketch.Reals;
        if (reals.Length == 0 || reals.Any(c => a.Scales[c].Width == 0 || b.Scales[c].Width == 0))
        {
            yield break;
        }

        var ratios = Array.ConvertAll(reals, c => b.Scales[c].Width / a.Scales[c].Width);
        yield return Stretching([.. reals.Select(_ => Math.Exp(ratios.Average(Math.Log)))]);
        yield return Stretching(ratios);
        var hasDraws = Math.Min(a.Draws.Length, b.Draws.Length) >= DrawsPerCoordinate * reals.Length;
        if (hasDraws && reals.Length is > 1 and <= MostCoordinatesToRotate)
        {
            var (first, second) = (Factor(a, reals), Factor(b, reals));
            yield return (
                new(a.Centre, b.Centre, Triangle(second * first.Inverse())),
                new(b.Centre, a.Centre, Triangle(first * second.Inverse())));
        }

        bool IsNoise(int c) =>
            Math.Abs(a.Centre[c] - b.Centre[c]) < NoiseErrors * double.Hypot(Error(a, c), Error(b, c));

        static double Error(Cluster one, int c) => ErrorOfAMedian * one.Scales[c].Width / Math.Sqrt(one.Draws.Length);

        (AffineMap, AffineMap) Stretching(double[] factors) => (
            new(a.Centre, b.Centre, [.. factors.Select(factor => new[] { factor })]),
            new(b.Centre, a.Centre, [.. factors.Select(factor => new[] { 1 / factor })]));
    }

    public static (AffineMap There, AffineMap Back) Shifting(double[] from, double[] to) =>
        (new(from, to), new(to, from));

    /// <param name="reals">The count of real coordinates.</param>
    public static AffineMap Scaling(double[] centre, double factor, int reals) =>
        new(centre, centre, [.. Enumerable.Repeat<double[]>([factor], reals)]);

    public void Apply(TargetSketch sketch, double[] state, double[] image)
    {
        // The image holds the change until the end.
        TensorPrimitives.Subtract<double>(To, From, image);
        var reals = sketch.Reals;
        for (var i = 0; i < Rows?.Length; i++)
        {
            var (row, mapped) = (Rows[i], 0.0);
            for (var j = 0; j < row.Length; j++)
            {
                var c = reals[i + 1 - row.Length + j];
                mapped += row[j] * (state[c] - From[c]);
            }

            image[reals[i]] = To[reals[i]] - state[reals[i]] + mapped;
        }

        TensorPrimitives.Add(state, sketch.Conform(image), image);
    }

    /// <summary>The Cholesky factor of a cluster's second moments about its centre.</summary>
    private static Matrix<double> Factor(Cluster cluster, int[] reals)
    {
        var standardised = CreateMatrix.Dense(cluster.Draws.Length, reals.Length, (i, j) =>
            cluster.Scales[reals[j]].Standardise(cluster.Pilot.All[cluster.Draws[i]][reals[j]]));
        var moments = standardised.TransposeThisAndMultiply(standardised) / cluster.Draws.Length;
        moments.SetDiagonal((1 + Ridge) * moments.Diagonal());
        return moments.Cholesky().Factor.MapIndexed((i, _, entry) => entry * cluster.Scales[reals[i]].Width);
    }

    private static double[][] Triangle(Matrix<double> matrix) =>
        [.. matrix.ToRowArrays().Select((row, i) => row[..(i + 1)])];
}

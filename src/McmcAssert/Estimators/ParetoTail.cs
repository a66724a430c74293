using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace McmcAssert.Estimators;

/// <summary>
/// The shape k of a generalised Pareto law fitted to each tail, by the method of Zhang &amp; Stephens (2009) with the
/// tail length and the weak prior of Vehtari, Simpson, Gelman, Yao &amp; Gabry (2024).
/// </summary>
internal static class ParetoTail
{
    /// <summary>Above this the variance may be infinite.</summary>
    public const double HeavyShape = 0.5;

    private const int ShortestTail = 5;
    private const int MostTermsPerProduct = 64;
    private const double SafeExponent = 700;

    /// <summary>The larger k of the two tails.</summary>
    public static Diagnostic Shape(double[] sorted, double essTail)
    {
        var length = (int)(essTail > 225 ? 3 * sorted.Length / Math.Sqrt(essTail) : sorted.Length / 5);
        if (length < ShortestTail)
        {
            return new(UndefinedReason.TooShort);
        }

        var (upper, lower) = (new double[length], new double[length]);
        for (var i = 0; i < length; i++)
        {
            // Halved, so that no difference overflows.
            upper[i] = sorted[^(length - i)] / 2 - sorted[^(length + 1)] / 2;
            lower[i] = sorted[length] / 2 - sorted[length - 1 - i] / 2;
        }

        return Math.Max(Fit(upper), Fit(lower)) is var shape && double.IsNaN(shape)
            ? new(UndefinedReason.Tied)
            : new(shape);
    }

    /// <param name="excesses">In ascending order. They are overwritten.</param>
    private static double Fit(double[] excesses)
    {
        var count = excesses.Length;
        var quartile = excesses[(int)(count / 4.0 + 0.5) - 1];
        if (quartile <= excesses[0])
        {
            return double.NaN;
        }

        // In units of the quartile, which leaves k as it is.
        TensorPrimitives.Divide(excesses, quartile, excesses);
        var grid = 30 + (int)Math.Sqrt(count);
        var (thetas, weights) = (new double[grid], new double[grid]);
        for (var j = 0; j < grid; j++)
        {
            thetas[j] = 1 / excesses[^1] + (1 - Math.Sqrt(grid / (j + 0.5))) / 3;
            var k = ShapeAt(thetas[j], excesses);

            // As θ goes to 0 the law becomes exponential, and −θ/k its rate.
            var rate = k == 0 ? count / TensorPrimitives.Sum<double>(excesses) : -thetas[j] / k;
            weights[j] = count * (Math.Log(rate) - k - 1);
        }

        TensorPrimitives.Subtract(weights, TensorPrimitives.Max<double>(weights), weights);
        TensorPrimitives.Exp<double>(weights, weights);
        var theta = TensorPrimitives.Dot<double>(thetas, weights) / TensorPrimitives.Sum<double>(weights);
        return (count * ShapeAt(theta, excesses) + 5) / (count + 10);
    }

    /// <summary>
    /// The mean of ln(1 − θ·x). A slow chain's tail is a fifth of its draws, and is read for each of hundreds of θ, so
    /// one logarithm serves a product of many terms.
    /// </summary>
    private static double ShapeAt(double theta, double[] excesses)
    {
        // The last term is the furthest from 1, so it says how many can be multiplied within the range of a double.
        var largestLog = Math.Abs(Math.Log(1 - theta * excesses[^1]));
        var termsPerProduct = Math.Max(1, (int)Math.Min(MostTermsPerProduct, SafeExponent / largestLog));

        var vectors = MemoryMarshal.Cast<double, Vector<double>>(excesses.AsSpan());
        var logs = Vector<double>.Zero;
        for (var start = 0; start < vectors.Length; start += termsPerProduct)
        {
            var product = Vector<double>.One;
            foreach (var x in vectors.Slice(start, Math.Min(termsPerProduct, vectors.Length - start)))
            {
                product *= Vector<double>.One - theta * x;
            }

            logs += Vector.Log(product);
        }

        var sum = Vector.Sum(logs);
        foreach (var x in excesses.AsSpan(vectors.Length * Vector<double>.Count))
        {
            sum += Math.Log(1 - theta * x);
        }

        return sum / excesses.Length;
    }
}

using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// Lower and upper bounds on unseen draws, moved next to 0 and scaled to a range near 1, so that their products keep
/// their digits. Bounds that are all negative are mirrored, which changes no covariance.
/// </summary>
internal sealed class BoundedDraws
{
    private readonly double[] low;
    private readonly double[] high;
    private readonly (double Low, double High) mean;

    /// <summary>The distance from 0 that was taken off, in units.</summary>
    private readonly double shift;

    public BoundedDraws(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (lower.Length < 2 || lower.Length != upper.Length)
        {
            throw new ArgumentException(
                $"lower and upper must have the same length, at least 2, but have {lower.Length} and {upper.Length}.",
                nameof(upper));
        }

        for (var i = 0; i < lower.Length; i++)
        {
            RequireOrdered(lower[i], upper[i], i, nameof(upper));
        }

        var (min, max) = (TensorPrimitives.Min(lower), TensorPrimitives.Max(upper));
        var origin = Math.Clamp(0, min, max);
        Unit = max > min ? Math.ScaleB(1.0, Math.ILogB(max - min)) : 1;
        var (below, above) = (Rescale(lower, origin, max < 0 ? -Unit : Unit), Rescale(
            upper, origin, max < 0 ? -Unit : Unit));
        (low, high) = max < 0 ? (above, below) : (below, above);
        (mean, shift) = ((low.Average(), high.Average()), Math.Abs(origin) / Unit);
        Means = max < 0
            ? (origin - Unit * mean.High, origin - Unit * mean.Low)
            : (origin + Unit * mean.Low, origin + Unit * mean.High);
    }

    public int Count => low.Length;

    /// <summary>Covariances are given in units of the square of this.</summary>
    public double Unit { get; }

    public (double Lower, double Upper) Means { get; }

    public static void RequireOrdered(double lower, double upper, long index, string name)
    {
        if (!(lower <= upper && double.IsFinite(upper - lower)))
        {
            throw new ArgumentException(
                $"Bounds must be finite, with lower ≤ upper, but at index {Text.Count(index)} they are "
                + $"{Text.Number(lower, 17)} and "
                + $"{Text.Number(upper, 17)}.",
                name);
        }
    }

    public (double Lower, double Upper) Autocovariance(int lag, SandwichForm form)
    {
        var (least, most) = form switch
        {
            SandwichForm.Expanded => Expanded(lag),
            SandwichForm.Centred => Centred(lag),
            _ => throw new ArgumentOutOfRangeException(nameof(form), form, "form must be Expanded or Centred."),
        };
        return (least / Count, most / Count);
    }

    // Møller & Mengersen, eq. C.12.
    public (double Lower, double Upper) AsymptoticVariance(int? window, SandwichForm form)
    {
        var lags = window is { } given ? RequireLag(given, nameof(window)) : Window(convex: false);
        var (least, most) = Autocovariance(0, form);
        for (var lag = 1; lag <= lags; lag++)
        {
            var (lower, upper) = Autocovariance(lag, form);
            (least, most) = (least + 2 * lower, most + 2 * upper);
        }

        return (Math.Max(0, least), Math.Max(0, most));
    }

    public (double Lower, double Upper) BatchMeans(int batchSize)
    {
        var batches = Count / batchSize;
        var lows = Enumerable.Range(0, batches).Select(
            k => TensorPrimitives.Sum<double>(low.AsSpan(k * batchSize, batchSize)) / batchSize).ToArray();
        var highs = Enumerable.Range(0, batches)
            .Select(k => TensorPrimitives.Sum<double>(high.AsSpan(k * batchSize, batchSize)) / batchSize).ToArray();
        var (lowMean, highMean) = (lows.Average(), highs.Average());
        double least = 0, most = 0;
        for (var k = 0; k < batches; k++)
        {
            var (from, to) = (lows[k] - highMean, highs[k] - lowMean);
            least += Math.Pow(Math.Max(0, Math.Max(from, -to)), 2);
            most += Math.Max(from * from, to * to);
        }

        return (least * batchSize / (batches - 1), most * batchSize / (batches - 1));
    }

    public int Window(bool convex) => Math.Max(Window(low, mean.Low, convex), Window(high, mean.High, convex));

    public int RequireLag(int lag, string name) =>
        (int)Require.That(lag >= 0 && lag < Count, lag, $"from 0 to {Text.Count(Count - 1)}", name);

    private static double[] Rescale(ReadOnlySpan<double> values, double origin, double unit)
    {
        var rescaled = new double[values.Length];
        TensorPrimitives.Subtract(values, origin, rescaled);
        TensorPrimitives.Divide(rescaled, unit, rescaled);
        return rescaled;
    }

    // Geyer (1992): the last lag of the initial run of pair sums that are positive, and if asked also decreasing and
    // convex.
    private static int Window(double[] values, double mean, bool convex)
    {
        var centred = Rescale(values, mean, 1);
        double previous = double.NaN, beforePrevious = double.NaN;
        var lag = 0;
        for (; lag + 1 < centred.Length; lag += 2)
        {
            var pair = Lagged(lag) + Lagged(lag + 1);
            if (pair <= 0 || (convex && (pair >= previous || previous - pair >= beforePrevious - previous)))
            {
                break;
            }

            (beforePrevious, previous) = (previous, pair);
        }

        return Math.Max(0, lag - 1);

        double Lagged(int by) =>
            TensorPrimitives.Dot<double>(centred.AsSpan(by), centred.AsSpan(0, centred.Length - by));
    }

    /// <summary>Bounds on a product, from the positive and negative parts of its factors' bounds.</summary>
    private static (double Low, double High) Product((double Low, double High) x, (double Low, double High) y) => (
        Plus(x.Low) * Plus(y.Low)
            + Plus(-x.High) * Plus(-y.High) - Plus(-x.Low) * Plus(y.High) - Plus(x.High) * Plus(-y.Low),
        Plus(x.High) * Plus(y.High)
            + Plus(-x.Low) * Plus(-y.Low) - Plus(-x.High) * Plus(y.Low) - Plus(x.Low) * Plus(-y.High));

    private static double Plus(double value) => double.MaxNative(value, 0);

    // Eqs. C.14 and C.15, with their signs corrected: each term of x·y − x·mean − y·mean + mean² is bounded by itself.
    private (double, double) Expanded(int lag)
    {
        var square = Product(mean, mean);
        double least = 0, most = 0, gaps = 0;
        for (var s = 0; s + lag < Count; s++)
        {
            var (x, y) = ((low[s], high[s]), (low[s + lag], high[s + lag]));
            var (both, first, second) = (Product(x, y), Product(x, mean), Product(y, mean));
            least += both.Low - first.High - second.High + square.Low;
            most += both.High - first.Low - second.Low + square.High;
            gaps += high[s] - low[s] + (high[s + lag] - low[s + lag]) + 2 * (mean.High - mean.Low);
        }

        // Putting the shift back widens each bound by this much; its square cancels.
        return (least - shift * gaps, most + shift * gaps);
    }

    private (double, double) Centred(int lag)
    {
        double least = 0, most = 0;
        for (var s = 0; s + lag < Count; s++)
        {
            double a =
                low[s] - mean.High, b = high[s] - mean.Low, c = low[s + lag] - mean.High, d = high[s + lag] - mean.Low;
            least += double.MinNative(double.MinNative(a * c, a * d), double.MinNative(b * c, b * d));
            most += double.MaxNative(double.MaxNative(a * c, a * d), double.MaxNative(b * c, b * d));
        }

        return (least, most);
    }
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace McmcAssert.Estimators;

/// <summary>
/// A mergeable summary of draws. The mean is an offset from one of the draws, and the spread is a deviation,
/// so that neither a large mean nor a tiny scale loses digits.
/// </summary>
internal readonly record struct Moments(
    long Count, double Origin, double Offset, double Deviation, double Min, double Max)
{
    private const int Lanes = 4;

    public double Mean => Origin + Offset;

    public bool Varies => Min < Max;

    /// <summary>The mean minus <paramref name="reference"/>, without rounding the mean first.</summary>
    public double From(double reference) => Origin - reference + Offset;

    /// <summary>
    /// Summarises a non-empty block; a NaN or an infinity in it makes <see cref="Offset"/> non-finite.
    /// The sums run in four fixed lanes, because TensorPrimitives' order, and so its last digit, depends on the
    /// machine.
    /// </summary>
    public static Moments Of(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var rest = values[(vectors.Length * Lanes)..];
        var (min, max) = Extremes(vectors, rest, values[0]);
        var exponent = max > min ? Math.Clamp(Math.ILogB(max - min), -1000, 1000) : 0;
        double origin = values[0], scale = Math.ScaleB(1.0, -exponent);

        Vector256<double> sums =
            default, squares = default, origins = Vector256.Create(origin), scales = Vector256.Create(scale);
        foreach (var vector in vectors)
        {
            var offsets = (vector - origins) * scales;
            sums += offsets;
            squares += offsets * offsets;
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3], square = squares[0] + squares[1] + squares[2] + squares[3];
        foreach (var value in rest)
        {
            var offset = (value - origin) * scale;
            sum += offset;
            square += offset * offset;
        }

        var mean = sum / values.Length;
        var deviation = Math.Sqrt(Math.Max(0, square / values.Length - mean * mean));
        return new(values.Length, origin, mean / scale, deviation / scale, min, max);
    }

    public static Moments Of(double value) => new(1, value, 0, 0, value, value);

    /// <summary>Summarises the indicator of <paramref name="above"/> &lt; value ≤ <paramref name="upTo"/>.</summary>
    public static Moments OfEvent(ReadOnlySpan<double> values, double above, double upTo)
    {
        var vectors = MemoryMarshal.Cast<double, Vector256<double>>(values);
        Vector256<double> lows = Vector256.Create(above), highs = Vector256.Create(upTo);
        Vector256<long> counts = default;
        foreach (var vector in vectors)
        {
            counts -= (Vector256.GreaterThan(vector, lows) & Vector256.LessThanOrEqual(vector, highs)).AsInt64();
        }

        var hits = Vector256.Sum(counts);
        foreach (var value in values[(vectors.Length * Lanes)..])
        {
            hits += value > above && value <= upTo ? 1 : 0;
        }

        var share = (double)hits / values.Length;
        return new(
            values.Length, 0, share, Math.Sqrt(share * (1 - share)), hits == values.Length ? 1 : 0, hits > 0 ? 1 : 0);
    }

    public static Moments Merge(ReadOnlySpan<Moments> parts)
    {
        Moments total = default;
        foreach (var part in parts)
        {
            total += part;
        }

        return total;
    }

    // Chan, Golub & LeVeque's (1983) pairwise update, on deviations rescaled so that their squares fit in a double.
    public static Moments operator +(in Moments a, in Moments b)
    {
        if (a.Count == 0 || b.Count == 0)
        {
            return a.Count == 0 ? b : a;
        }

        var weight = (double)b.Count / (a.Count + b.Count);
        var gap = b.From(a.Origin) - a.Offset;
        var unit = Math.Max(Math.Max(a.Deviation, b.Deviation), Math.Max(Math.Abs(gap), double.Epsilon));
        double x = a.Deviation / unit, y = b.Deviation / unit, z = gap / unit;
        var deviation = unit * Math.Sqrt((1 - weight) * x * x + weight * y * y + weight * (1 - weight) * z * z);
        return new(
            a.Count + b.Count, a.Origin, a.Offset + weight * gap, deviation, Math.Min(a.Min, b.Min),
            Math.Max(a.Max, b.Max));
    }

    private static (double Min, double Max) Extremes(
        ReadOnlySpan<Vector256<double>> vectors, ReadOnlySpan<double> rest, double first)
    {
        Vector256<double> lows = Vector256.Create(first), highs = lows;
        foreach (var vector in vectors)
        {
            lows = Vector256.MinNative(lows, vector);
            highs = Vector256.MaxNative(highs, vector);
        }

        var min = Math.Min(Math.Min(lows[0], lows[1]), Math.Min(lows[2], lows[3]));
        var max = Math.Max(Math.Max(highs[0], highs[1]), Math.Max(highs[2], highs[3]));
        foreach (var value in rest)
        {
            (min, max) = (Math.Min(min, value), Math.Max(max, value));
        }

        return (min, max);
    }
}

using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// The mean and the unit that were taken out of some draws, so that sums of their products keep their digits.
/// </summary>
/// <param name="Unit">
/// A power of two near the range of the draws; 0 if they are constant, and NaN if one is not finite.
/// </param>
internal readonly record struct Scaling(double Mean, double Unit)
{
    public UndefinedReason? Defect => Unit switch
    {
        double.NaN => UndefinedReason.NonFinite,
        0 => UndefinedReason.Constant,
        _ => null,
    };

    /// <summary>Writes (draw − mean)/unit for each of one or more draws. The two spans may be the same.</summary>
    public static Scaling Standardise(ReadOnlySpan<double> draws, Span<double> values)
    {
        double min = TensorPrimitives.Min(draws), max = TensorPrimitives.Max(draws), origin = draws[0];
        if (!double.IsFinite(min) || !double.IsFinite(max))
        {
            return new(double.NaN, double.NaN);
        }

        if (min == max)
        {
            values.Clear();
            return new(origin, 0);
        }

        // Scaling comes first, because the range itself may overflow. A power of two scales without rounding.
        var unit = Math.ScaleB(1.0, Math.Clamp(Math.ILogB(max - min), -1000, 1000));
        TensorPrimitives.Multiply(draws, 1 / unit, values);
        return new(Centre(values) * unit, unit);
    }

    /// <summary>A standardised copy, for estimators that have no use for an undefined result.</summary>
    /// <exception cref="ArgumentException">A draw is not finite.</exception>
    public static (double[] Values, double Unit) Standardised(ReadOnlySpan<double> draws)
    {
        var values = new double[draws.Length];
        var scaling = Standardise(draws, values);
        return scaling.Defect == UndefinedReason.NonFinite
            ? throw new ArgumentException("Every draw must be finite.", nameof(draws))
            : (values, scaling.Unit);
    }

    /// <summary>Subtracts the mean and returns it. Constant values become exactly 0.</summary>
    public static double Centre(Span<double> values)
    {
        var origin = values[0];
        TensorPrimitives.Subtract(values, origin, values);
        var offset = TensorPrimitives.Sum<double>(values) / values.Length;
        TensorPrimitives.Subtract(values, offset, values);
        return origin + offset;
    }
}

using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>Moves draws to mean 0 and a scale near 1, so that sums of their products keep their digits.</summary>
internal static class Centring
{
    /// <summary>The draws are the mean plus <c>Unit</c> times the values. Constant draws have the unit 0.</summary>
    /// <exception cref="ArgumentException">A draw is not finite.</exception>
    public static (double[] Values, double Unit) Standardise(ReadOnlySpan<double> draws)
    {
        var values = new double[draws.Length];
        TensorPrimitives.Subtract(draws, draws[0], values);
        var unit = Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        if (!double.IsFinite(unit))
        {
            throw new ArgumentException("Every draw must be finite.", nameof(draws));
        }

        if (unit > 0)
        {
            TensorPrimitives.Divide(values, unit, values);
            TensorPrimitives.Subtract(values, TensorPrimitives.Sum<double>(values) / values.Length, values);
        }

        return (values, unit);
    }
}

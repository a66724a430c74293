using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>The user's log density and gradient, called on one thread, with their faults named.</summary>
/// <param name="beforeCall">Counts a call, and may throw to stop the check.</param>
internal sealed class DifferentiableFunctions(
    Func<double[], double> logDensity, Func<double[], double[]> gradient, Action beforeCall) : IDifferentiable
{
    /// <summary>Evaluates both at a point that the user chose, where neither may throw.</summary>
    /// <returns>Null if the point is outside the support.</returns>
    public GradientPoint? At(double[] point)
    {
        var value = Call("the log density", logDensity, point);
        if (!double.IsFinite(value))
        {
            return null;
        }

        var partials = Call("the gradient", gradient, point);
        return partials?.Length == point.Length
            ? new(point, value, [.. partials])
            : throw new SamplerFaultException(
                $"the gradient returned {(partials is null ? "null" : $"{Text.Count(partials.Length)} numbers")} at "
                + $"the point {StateText.Of(point)}. It must return one number for each coordinate.");
    }

    public double[] LogDensities(IReadOnlyList<double[]> points) =>
        [.. points.Select(point => Try(logDensity, point, otherwise: double.NaN))];

    public double[][] Gradients(IReadOnlyList<double[]> points) => [.. points.Select(TryGradient)];

    // The gradient may reuse its array, so each result is copied before the next call.
    private double[] TryGradient(double[] point) =>
        Try<double[]?>(gradient, point, otherwise: null) is { } partials && partials.Length == point.Length
            ? [.. partials]
            : [.. Enumerable.Repeat(double.NaN, point.Length)];

    private T Call<T>(string name, Func<double[], T> function, double[] point)
    {
        beforeCall();
        try
        {
            return function([.. point]);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new SamplerFaultException(
                $"{name} threw {error.GetType().Name} at the point {StateText.Of(point)}: {error.Message}", error);
        }
    }

    /// <summary>Many densities refuse a parameter that is out of range by throwing, which only marks a bound.</summary>
    private T Try<T>(Func<double[], T> function, double[] point, T otherwise)
    {
        beforeCall();
        try
        {
            return function(point);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return otherwise;
        }
    }
}

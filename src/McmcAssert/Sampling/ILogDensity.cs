namespace McmcAssert.Sampling;

/// <summary>
/// A log density, asked for in batches so that a source in another process pays one round trip for many points.
/// </summary>
internal interface ILogDensity<T>
{
    /// <summary>
    /// Writes the value at each point, unchecked. It is called from several threads, and keeps no point.
    /// </summary>
    /// <exception cref="LogDensityException">
    /// The user's code threw. The values before that point are written.
    /// </exception>
    void Evaluate(ReadOnlySpan<T> points, Span<double> values);
}

/// <summary>What the user's log density threw, and at which point of the batch.</summary>
internal sealed class LogDensityException(int index, Exception inner) : Exception(inner.Message, inner)
{
    public int Index { get; } = index;
}

/// <summary>A log density in this process.</summary>
internal sealed class DelegateLogDensity<T>(Func<T, double> logDensity) : ILogDensity<T>
{
    public void Evaluate(ReadOnlySpan<T> points, Span<double> values)
    {
        var index = 0;
        try
        {
            for (; index < points.Length; index++)
            {
                values[index] = logDensity(points[index]);
            }
        }
        catch (Exception error)
        {
            throw new LogDensityException(index, error);
        }
    }
}

using McmcAssert.Checks;

namespace McmcAssert;

/// <summary>
/// A statistic with its expected mean and its own tolerance: one entry of the list that <c>EstimatesWithin</c> checks.
/// </summary>
/// <typeparam name="T">The chain's state.</typeparam>
public sealed class Expectation<T>
{
    /// <summary>Expects a mean of a statistic that may carry declarations.</summary>
    /// <param name="expected">The mean of <paramref name="f"/> under the target.</param>
    /// <param name="f">The statistic.</param>
    /// <param name="tol">How far the estimate may be off, in the units of <paramref name="f"/>.</param>
    public Expectation(double expected, Statistic<T> f, double tol)
    {
        ArgumentNullException.ThrowIfNull(f);
        MeanCheck.RequireInRange(expected, f.Facts, nameof(expected));
        (Expected, Statistic, Tolerance) = (expected, f, Require.Positive(tol));
    }

    /// <summary>Expects a mean of a function of the state. The name is shown in messages.</summary>
    public Expectation(double expected, string name, Func<T, double> f, double tol)
        : this(expected, new Statistic<T>(name, f), tol)
    {
    }

    /// <summary>Expects a probability of an event. The name is shown in messages.</summary>
    public Expectation(double expected, string name, Func<T, bool> f, double tol)
        : this(expected, new Statistic<T>(name, f), tol)
    {
    }

    internal double Expected { get; }

    internal Statistic<T> Statistic { get; }

    internal double Tolerance { get; }
}

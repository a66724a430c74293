namespace McmcAssert;

/// <summary>A cost that was measured on random draws, such as the gradient calls for an effective draw.</summary>
public sealed class MeasuredCost
{
    /// <summary>Describes a measurement.</summary>
    /// <param name="name">Finds it in the baseline. Include the unit, and whatever else must stay the same.</param>
    /// <param name="value">Above 0. Lower is better.</param>
    /// <param name="relativeError">The standard error of <paramref name="value"/>, as a share of it.</param>
    /// <param name="draws">How many draws it rests on.</param>
    public MeasuredCost(string name, double value, double relativeError, long draws)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Value, RelativeError) = (name, Require.Positive(value), Require.Positive(relativeError));
        Draws = Require.AtLeast(draws, 1);
    }

    internal string Name { get; }

    internal double Value { get; }

    internal double RelativeError { get; }

    internal long Draws { get; }
}

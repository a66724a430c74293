namespace McmcAssert.Draws;

/// <summary>An expectation under the target, as a reference gives it.</summary>
/// <param name="StandardError">0 for an exact value.</param>
/// <param name="Deviation">The posterior deviation of what is averaged; null if the reference does not give it.</param>
internal sealed record ReferenceValue(double Value, double StandardError, double? Deviation);

/// <summary>What a reference says of one variable.</summary>
internal sealed record ReferenceVariable(string Name, ReferenceValue Mean)
{
    /// <summary>The mean of (x − <see cref="Centre"/>)², if the reference gives it and its error.</summary>
    public ReferenceValue? Square { get; init; }

    public double Centre { get; init; }

    /// <summary>
    /// Why these values cannot be trusted, if they cannot. It continues "in the reference, " and has no full stop.
    /// </summary>
    public string? Flaw { get; init; }

    /// <summary>A constant has no deviation to measure a tolerance in.</summary>
    public bool IsConstant => Mean.Deviation == 0;
}

namespace McmcAssert;

/// <summary>Where an input of a bound came from.</summary>
public enum InputSource
{
    /// <summary>Stated by the caller, and taken as true.</summary>
    Declared,

    /// <summary>Computed exactly, from a transition matrix or from the nature of the statistic.</summary>
    Exact,

    /// <summary>Estimated from draws.</summary>
    Estimated,
}

/// <summary>One fact that a plan rests on.</summary>
public sealed record PlanInput
{
    internal PlanInput(string name, string value, InputSource source, string? margin = null) =>
        (Name, Value, Source, Margin) = (name, value, source, margin);

    /// <summary>What the input is, such as "spectral gap".</summary>
    public string Name { get; }

    /// <summary>The value that was used, written for people.</summary>
    public string Value { get; }

    /// <summary>Where the value came from.</summary>
    public InputSource Source { get; }

    /// <summary>The safety margin in an estimated value, in words.</summary>
    public string? Margin { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Name} {Value} ({Source.ToString().ToLowerInvariant()}{(Margin is null ? "" : ": " + Margin)})";
}

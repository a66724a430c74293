namespace McmcAssert;

/// <summary>What one axis of a NumPy array counts. See <see cref="DrawReadOptions.Axes"/>.</summary>
public enum ArrayAxis
{
    /// <summary>Independent chains.</summary>
    Chain,

    /// <summary>The walkers of an ensemble, which are not independent.</summary>
    Walker,

    /// <summary>The draws of a chain, in order.</summary>
    Draw,

    /// <summary>Variables, or the elements of one.</summary>
    Variable,
}

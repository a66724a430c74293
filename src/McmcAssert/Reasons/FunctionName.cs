namespace McmcAssert.Reasons;

/// <summary>A function of the state that a pilot watches, as a message names it.</summary>
/// <param name="Given">The user's name for it, if it has one.</param>
internal sealed record FunctionName(string? Given)
{
    /// <summary>Set for a number in the state: which one it is, and of how many.</summary>
    public (int Index, int Count)? Coordinate { get; init; }

    /// <summary>Set where the function is the distance of that number or statistic from its median.</summary>
    public bool IsSpread { get; init; }

    public override string ToString()
    {
        var name = Given ?? (Coordinate is (var index, > 1) ? $"coordinate {index + 1} of the state" : "the state");
        return IsSpread ? $"the spread of {name}" : name;
    }
}

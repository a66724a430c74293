namespace McmcAssert.FiniteKernels;

/// <summary>One row of a transition matrix, as read from a step.</summary>
/// <param name="Chances">The chance of each next state.</param>
/// <param name="Rounding">How far an entry may be from the step's formulas, because uniforms lie on a grid.</param>
/// <param name="Unread">The chance of the paths that were too unlikely to follow, or to hold against the step.</param>
internal sealed record KernelRow(double[] Chances, double Rounding, double Unread)
{
    /// <summary>Every request was for a whole number and none looped, so every path was run.</summary>
    public bool IsExhaustive { get; init; }

    /// <summary>The most chance that the row can have given to wrong states, as random scripts bound it.</summary>
    public double MostHidden { get; init; }

    /// <inheritdoc cref="RangeSearch.OutcomesRecur"/>
    public bool OutcomesRecur { get; init; }
}

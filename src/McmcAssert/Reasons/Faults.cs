namespace McmcAssert.Reasons;

/// <summary>The user's code threw, or gave what no correct sampler can. It fails a check with no statistics.</summary>
internal abstract record Fault(Place Place) : Reason;

/// <param name="Culprit">The name of what threw; null for the sampler itself.</param>
internal sealed record Threw(string? Culprit, Exception Error, Place Place) : Fault(Place);

/// <summary>A statistic was not finite, or left its declared range.</summary>
internal sealed record ImpossibleValue(string Name, double Value, (double Min, double Max)? Range, Place Place)
    : Fault(Place);

internal sealed record SumOverflowed(string Name, Place Place) : Fault(Place);

/// <summary>A fault that a check's own statistic found in a draw, with the place that only the engine knows.</summary>
internal sealed record FaultAt(Reason Reason, Place Place) : Fault(Place);

/// <param name="Words">What the sandwich's copies did.</param>
internal sealed record OrderBroken(string Words, Place Place) : Fault(Place);

/// <param name="Draw">The draw that was null; null if the whole run was.</param>
internal sealed record RunReturnedNull(ChainId Run, int? Draw) : Fault(new InChain(Run));

/// <param name="Returned">Null for more than were asked for.</param>
internal sealed record RunHadWrongLength(ChainId Run, int Asked, int? Returned) : Fault(new InChain(Run));

internal sealed record RunsSharedAnArray(ChainId Run) : Fault(new InChain(Run));

namespace McmcAssert;

/// <summary>How a chain reports its work in the user's own unit: by step, or as a running total.</summary>
internal sealed record ChainCost<T>(string Unit, Func<T, double>? OfStep, Func<double>? Total);

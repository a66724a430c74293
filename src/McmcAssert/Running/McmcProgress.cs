namespace McmcAssert;

/// <summary>How far a check has come.</summary>
/// <param name="Phase">What is running, such as "pilot" or "main run".</param>
/// <param name="Steps">Steps taken so far, in all phases.</param>
/// <param name="PlannedSteps">The steps planned in all, or null while there is no plan.</param>
public readonly record struct McmcProgress(string Phase, long Steps, long? PlannedSteps);

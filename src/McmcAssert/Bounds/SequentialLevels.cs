namespace McmcAssert.Bounds;

/// <summary>The chances with which one sequential test on independent replicates may err.</summary>
/// <param name="FailingEarly">That it ever refutes a claim that is true.</param>
/// <param name="PassingEarly">That it ever clears a given claim that is off by twice the tolerance.</param>
/// <param name="AtTheCap">That the fixed rule at the cap errs, either way; 0 for a test that has no such rule.</param>
internal readonly record struct SequentialLevels(double FailingEarly, double PassingEarly, double AtTheCap);

// The engine's folders. LayeringTests, and not these lines, says which of them may use which.
global using McmcAssert.Audit;
global using McmcAssert.Bounds;
global using McmcAssert.Estimators;
global using McmcAssert.Execution;
global using McmcAssert.Measuring;
global using McmcAssert.Piloting;
global using McmcAssert.Planning;
global using McmcAssert.Reasons;
global using McmcAssert.Running;
global using McmcAssert.Sampling;
global using McmcAssert.Verdicts;

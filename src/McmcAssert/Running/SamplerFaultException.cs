namespace McmcAssert.Running;

/// <summary>The user's code threw, or gave a value that no correct sampler can. The check fails with this message.</summary>
internal sealed class SamplerFaultException(string message, Exception? inner = null) : Exception(message, inner);

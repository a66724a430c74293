namespace McmcAssert.Running;

/// <summary>The check cannot decide. The message names the cause, and what would make it decidable.</summary>
internal sealed class UndecidableException(string message) : Exception(message);

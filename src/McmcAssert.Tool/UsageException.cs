namespace McmcAssert.Tool;

/// <summary>The arguments make no sense together, or for these files.</summary>
internal sealed class UsageException(string message) : Exception(message);

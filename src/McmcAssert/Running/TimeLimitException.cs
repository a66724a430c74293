namespace McmcAssert.Running;

/// <summary>The check's time is up. Whoever holds draws may catch this to say what they show; it must not lead to a pass.</summary>
internal sealed class TimeLimitException(string phase) : Exception
{
    public string Phase { get; } = phase;
}

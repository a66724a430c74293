namespace McmcAssert.Running;

/// <summary>
/// Tells the errors of the machine and of the check from those of the sampler. They are never a verdict.
/// </summary>
internal static class MachineFaults
{
    // A full disk as Unix reports it, and the two ways in which Windows does.
    private static readonly int[] DiskFull = [28, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    /// <summary>The machine's fault among an exception and its causes; null if there is none.</summary>
    public static Exception? Behind(Exception? error) => error switch
    {
        null => null,
        MachineException => error.InnerException as IOException ?? error,
        OutOfMemoryException => error,
        IOException when DiskFull.Contains(error.HResult) => error,
        _ => Behind(error.InnerException),
    };
}

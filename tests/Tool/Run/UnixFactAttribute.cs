namespace McmcAssert.Tests.Run;

/// <summary>A test that needs signals or a POSIX shell.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs signals or a POSIX shell." : null;
}

namespace McmcAssert.Tests.Run;

/// <summary>A theory that needs a POSIX shell.</summary>
public sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a POSIX shell." : null;
}

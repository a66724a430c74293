namespace McmcAssert.Tests.Run;

/// <summary>A theory that needs Linux's view of processes and devices.</summary>
public sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}

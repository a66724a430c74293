using System.Diagnostics;

namespace McmcAssert.Speed;

/// <summary>The memory of one check. Each is run in a fresh process, since a peak never comes down.</summary>
internal sealed record Footprint(long Steps, long AllocatedBytes, long PeakBytes)
{
    public const string Command = "footprint";

    public static Footprint InChild(double tol) => ChildProcess.Read<Footprint>("dotnet", typeof(Footprint).Assembly.Location, Command, $"{tol}");

    public static Footprint Here(double tol)
    {
        var before = GC.GetTotalAllocatedBytes(precise: true);
        var steps = RandomWalk.CheckProbability(2, tol).Steps;
        var allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        using var process = Process.GetCurrentProcess();
        return new(steps, allocated, process.PeakWorkingSet64);
    }
}

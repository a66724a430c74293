using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace McmcAssert.Commands;

/// <summary>A process with all that it started, so that they can be ended together.</summary>
/// <remarks>
/// <see cref="Process.Kill(bool)"/> alone is not enough. It gives <c>srun</c> no chance to cancel its job, and it
/// misses orphans, whose parent has gone. A POSIX process group would miss a daemon too, and would shield the run from
/// the Ctrl-C that ends a test host. So on Linux the members are noted while they run, and an orphan is known by a
/// variable that it inherited, or by the pipes that it writes to.
/// </remarks>
internal sealed class ProcessTree
{
    private const int SigKill = 9;
    private const int SigTerm = 15;
    private const int InitId = 1;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);

    private readonly Process root;
    private readonly string marker;
    private readonly string[] pipes = [];
    private readonly long startTime;
    private readonly HashSet<LinuxProcess> members = [];
    private readonly HashSet<int> olderIds = [];

    /// <param name="root">Just started, with both of its outputs redirected.</param>
    /// <param name="marker">From <see cref="NewMarker"/>, and in the environment of the root alone.</param>
    public ProcessTree(Process root, string marker)
    {
        (this.root, this.marker) = (root, marker);
        if (OperatingSystem.IsLinux())
        {
            // A root that has ended already started after this program did.
            startTime = (LinuxProcess.Find(root.Id) ?? LinuxProcess.Find(Environment.ProcessId))?.StartTime ?? 0;
            pipes = [.. new[] { root.StandardOutput, root.StandardError }.Select(NameOfPipe).OfType<string>()];
        }
    }

    /// <summary>The name of a variable. It is the name that is unique, so that a check within a run keeps it.</summary>
    public static string NewMarker() => $"MCMC_START_{Guid.NewGuid():N}";

    /// <summary>Notes the processes that have joined, and forgets those that have ended.</summary>
    public void Refresh()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        members.RemoveWhere(member => !member.IsAlive);
        if (!root.HasExited && LinuxProcess.Find(root.Id) is { } first)
        {
            members.Add(first);
        }

        var unvisited = new Queue<LinuxProcess>(members);
        while (unvisited.TryDequeue(out var parent))
        {
            foreach (var child in parent.Children().Where(members.Add))
            {
                unvisited.Enqueue(child);
            }
        }
    }

    /// <summary>
    /// Gives a short while to what the root left at work, such as a compressor that it wrote through. What is asleep
    /// is not waited for.
    /// </summary>
    public void AwaitIdle(CancellationToken cancellation)
    {
        // One look could fall between two stages of a pipeline.
        const int IdleLooksNeeded = 3;
        RefreshWithOrphans();
        var (waiting, idleLooks) = (Stopwatch.StartNew(), 0);
        while (members.Count > 0 && idleLooks < IdleLooksNeeded && waiting.Elapsed < Grace)
        {
            if (cancellation.WaitHandle.WaitOne(Glance))
            {
                return;
            }

            Refresh();
            idleLooks = members.Any(member => member.IsBusy) ? 0 : idleLooks + 1;
        }
    }

    /// <summary>Asks every member to end, and kills those that have not done so in time.</summary>
    public void End()
    {
        RefreshWithOrphans();
        var (asked, waiting) = (new HashSet<LinuxProcess>(), Stopwatch.StartNew());
        while (members.Count > 0 && waiting.Elapsed < Grace)
        {
            Signal(members.Where(asked.Add), SigTerm);
            Thread.Sleep(Glance);
            RefreshWithOrphans();
        }

        try
        {
            root.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException or InvalidOperationException)
        {
            // It ended meanwhile, or now belongs to another user. Neither must hide why the run was ended.
        }

        Signal(members, SigKill);
        root.WaitForExit(Grace);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int id, int signal);

    private static void Signal(IEnumerable<LinuxProcess> processes, int signal)
    {
        foreach (var process in processes)
        {
            _ = Kill(process.Id, signal);
        }
    }

    private static string? NameOfPipe(StreamReader output) => output.BaseStream is PipeStream pipe
        ? LinuxProcess.OpenFile(Environment.ProcessId, pipe.SafePipeHandle.DangerousGetHandle())
        : null;

    /// <summary>The system hands an orphan to init, or to one of its ancestors that has asked for orphans.</summary>
    private static HashSet<int> Adopters()
    {
        HashSet<int> ids = [InitId];
        var id = Environment.ProcessId;
        while (id > 0 && ids.Add(id))
        {
            id = LinuxProcess.Find(id)?.ParentId ?? 0;
        }

        return ids;
    }

    private void RefreshWithOrphans()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        // Only orphans that are younger than the root are looked into.
        var adopters = Adopters();
        foreach (var process in LinuxProcess.AllIds().Except(olderIds).Select(LinuxProcess.Find).OfType<LinuxProcess>())
        {
            if (process.StartTime < startTime)
            {
                olderIds.Add(process.Id);
            }
            else if (!members.Contains(process) && adopters.Contains(process.ParentId) && Belongs(process))
            {
                members.Add(process);
            }
        }

        Refresh();
    }

    private bool Belongs(LinuxProcess process) =>
        pipes.Contains(LinuxProcess.OpenFile(process.Id, 1))
        || pipes.Contains(LinuxProcess.OpenFile(process.Id, 2))
        || process.HasVariable(marker);
}

using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace McmcAssert.Commands;

/// <summary>A process with all that it started, so that they can be ended together.</summary>
/// <remarks>
/// <see cref="Process.Kill(bool)"/> alone is not enough. It gives <c>srun</c> no chance to cancel its job, and it misses the
/// children of a process that has already gone. So on Linux the members are noted while they run, and are first asked to end.
/// </remarks>
internal sealed class ProcessTree(Process root)
{
    private const int SigKill = 9;
    private const int SigTerm = 15;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly HashSet<Member> members = [];

    /// <summary>Notes the processes that have joined, and forgets those that have ended.</summary>
    public void Refresh()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        members.RemoveWhere(member => Member.Find(member.Id) != member);
        if (!root.HasExited && Member.Find(root.Id) is { } first)
        {
            members.Add(first);
        }

        var unvisited = new Queue<Member>(members);
        while (unvisited.TryDequeue(out var parent))
        {
            foreach (var child in parent.Children().Where(members.Add))
            {
                unvisited.Enqueue(child);
            }
        }
    }

    public void End()
    {
        Refresh();
        Signal(SigTerm);
        var waiting = Stopwatch.StartNew();
        while (members.Count > 0 && waiting.Elapsed < Grace)
        {
            Thread.Sleep(10);
            Refresh();
        }

        try
        {
            root.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException or InvalidOperationException)
        {
            // It ended meanwhile, or now belongs to another user. Neither must hide why the run was ended.
        }

        Signal(SigKill);
        root.WaitForExit(Grace);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int id, int signal);

    private void Signal(int signal)
    {
        foreach (var member in members)
        {
            _ = Kill(member.Id, signal);
        }
    }

    /// <summary>A live process, as proc(5) shows it. Its start time tells it from a later one that is given the same id.</summary>
    private sealed record Member(int Id, string StartTime)
    {
        public static Member? Find(int id)
        {
            // The second field is the program's name in brackets, and may hold anything. The state is field 3, the start time 22.
            var stat = OrIfGone(() => File.ReadAllText($"/proc/{id}/stat"), "");
            var fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return fields.Length > 19 && fields[0] is not ("Z" or "X") ? new(id, fields[19]) : null;
        }

        public IEnumerable<Member> Children() => OrIfGone(() => Directory.GetDirectories($"/proc/{Id}/task"), [])
            .SelectMany(thread => OrIfGone(() => File.ReadAllText($"{thread}/children"), "").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(id => Find(int.Parse(id, CultureInfo.InvariantCulture)))
            .OfType<Member>();

        private static T OrIfGone<T>(Func<T> read, T nothing)
        {
            try
            {
                return read();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return nothing;
            }
        }
    }
}

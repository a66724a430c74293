using System.Collections.Concurrent;
using McmcAssert.Commands;

namespace McmcAssert.Tool.Worker;

/// <summary>
/// The workers of one command. It starts one whenever a run finds none idle, so there is one for each job.
/// </summary>
internal sealed class WorkerPool : IRunServer, IDisposable
{
    private readonly IReadOnlyList<string> command;
    private readonly TimeSpan? timeout;
    private readonly ConcurrentStack<ResidentWorker> idle = [];

    public WorkerPool(IReadOnlyList<string> command, TimeSpan? timeout)
    {
        if (command.Any(CommandLine.HasPlaceholder))
        {
            throw new UsageException(
                "A worker reads each run's seed, length and file from its input, so with --worker the command takes no "
                + "{seed}, {draws} or {output}.");
        }

        (this.command, this.timeout) = (command, timeout);
        Subject = $"the worker ({CommandLine.Show(command)})";
    }

    public string Subject { get; }

    public ProcessExit Run(RunKey key, string output, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var worker = idle.TryPop(out var waiting) ? waiting : new(command, Subject);
        try
        {
            return worker.Run(key, output, timeout, cancellation);
        }
        catch when (!worker.HasEnded)
        {
            // The protocol has no way to call a run off.
            worker.End();
            throw;
        }
        finally
        {
            Release(worker);
        }
    }

    public string ToShellLine(RunKey key, string output) =>
        $"echo {CommandLine.Show([ResidentWorker.Request(1, key, output)])} | "
        + $"{(OperatingSystem.IsWindows() ? "& " : "")}{CommandLine.Show(command)}";

    /// <summary>
    /// Call it once every run has returned. The workers leave together, since each may take its time.
    /// </summary>
    public void Dispose()
    {
        var workers = idle.ToList();
        idle.Clear();
        var leaving = workers.ConvertAll(worker => new Thread(worker.Dispose));
        leaving.ForEach(thread => thread.Start());
        leaving.ForEach(thread => thread.Join());
    }

    private void Release(ResidentWorker worker)
    {
        if (worker.HasEnded)
        {
            worker.Dispose();
        }
        else
        {
            idle.Push(worker);
        }
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using McmcAssert.Commands;

namespace McmcAssert.Tool.Worker;

/// <summary>A process that makes one run after another. One thread uses it at a time.</summary>
internal sealed class ResidentWorker : IDisposable
{
    private const int LongestMessage = 1000;

    // One is all that a worker may send unasked. A flood of them waits in its pipe.
    private const int MostWaitingMessages = 16;

    // A greeting that stays in the worker's buffer would otherwise be waited for forever.
    private static readonly TimeSpan GreetingPatience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ExitPatience = TimeSpan.FromSeconds(2);

    private readonly string name;
    private readonly Process process;
    private readonly ProcessTree tree;
    private readonly OutputPipe error;
    private readonly MessageReader reader;
    private readonly Thread listener;
    private readonly BlockingCollection<Message> messages = new(MostWaitingMessages);
    private long requests;

    /// <param name="name">What a message calls the worker, in lower case.</param>
    /// <exception cref="IOException">The command cannot be started.</exception>
    public ResidentWorker(IReadOnlyList<string> command, string name)
    {
        var marker = ProcessTree.NewMarker();
        (this.name, process) = (name, ChildProcess.Start(new(command), Environment.CurrentDirectory, marker));
        tree = new(process, marker);
        error = new(process.StandardError.BaseStream, null);
        reader = new(process.StandardOutput.BaseStream, LongestMessage);
        listener = new(Listen) { IsBackground = true, Name = "McmcAssert worker" };
        listener.Start();
    }

    /// <summary>A worker is ended with any run that it does not finish.</summary>
    public bool HasEnded { get; private set; }

    public static string Request(long number, RunKey key, string output) =>
        FormattableString.Invariant($"run {number} {key.Seed} {key.Draws} {output}");

    /// <inheritdoc cref="IRunServer.Run"/>
    public ProcessExit Run(RunKey key, string output, TimeSpan? timeout, CancellationToken cancellation)
    {
        if (requests == 0 && AwaitGreeting(timeout ?? GreetingPatience, cancellation) is { } failedStart)
        {
            return failedStart;
        }

        Send(Request(++requests, key, output));
        return Receive(timeout, cancellation) switch
        {
            { } done when done.Answer("done", requests) is not null => new(0, error.End, reader.Printed),
            { } failed when failed.Answer("failed", requests) is { } cause =>
                Lose(new($"said that a run failed: \"{LabelledLines.OneLine(cause)}\".")),
            { } other => Lose(new($"answered {other} in place of '{Message.Marker}done {requests}'.")),
            null when process is { HasExited: true, ExitCode: 0 } =>
                Lose(new("exited without answering. It must go on until its input ends.")),
            null => End(),
        };
    }

    /// <summary>Ends the worker and all that it started. The code is null unless it had exited by itself.</summary>
    public ProcessExit End()
    {
        int? code = process.HasExited ? process.ExitCode : null;
        HasEnded = true;
        tree.End();
        error.WaitUntilClosed(ExitPatience);
        return new(code, error.End, reader.Printed);
    }

    /// <summary>
    /// Gives a worker that is idle a moment to leave by itself, and ends it with all that it started.
    /// </summary>
    public void Dispose()
    {
        Dismiss();
        if (!HasEnded)
        {
            process.WaitForExit(ExitPatience);
            End();
        }

        messages.CompleteAdding();
        process.Dispose();
    }

    /// <returns>Null if the worker is ready.</returns>
    /// <exception cref="IOException">The command is no worker, or none for this release.</exception>
    private ProcessExit? AwaitGreeting(TimeSpan patience, CancellationToken cancellation)
    {
        const string Greeting = $"'{Message.Marker}hello {Message.Version}'";
        return Receive(patience, cancellation) switch
        {
            { } greeting => greeting.ObjectionToGreeting() is { } objection ? throw Refuse(objection) : null,
            null when !process.HasExited => Lose(
                new($"had not said {Greeting} after {Text.Number(patience.TotalSeconds)} s, and was ended.")
                {
                    IsFault = false,
                    Advice = " It must flush its output after each message. If it is only slow, raise --run-timeout.",
                }),
            null when process.ExitCode == 0 =>
                throw Refuse(
                    $"exited without saying {Greeting}. If it makes one run at each start, leave out --worker."),
            null => End(),
        };
    }

    /// <summary>Tells the worker that there are no more runs.</summary>
    private void Dismiss()
    {
        try
        {
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has gone already.
        }
    }

    private void Send(string request)
    {
        try
        {
            process.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(request + "\n"));
            process.StandardInput.BaseStream.Flush();
        }
        catch (IOException)
        {
            // It has died, which the wait for its answer will show.
        }
    }

    /// <returns>Null if the worker has exited, or the time is up.</returns>
    private Message? Receive(TimeSpan? timeout, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        Message? message;
        while (!messages.TryTake(out message, PollInterval) && !(clock.Elapsed > timeout))
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Refresh();
            if (process.HasExited)
            {
                // Its last words may still be in the pipe, which a child of its own can keep open.
                listener.Join(ExitPatience);
                return messages.TryTake(out message) ? message : null;
            }
        }

        return message;
    }

    private void Listen()
    {
        try
        {
            while (reader.Next() is { } message)
            {
                messages.Add(message);
            }
        }
        catch (Exception closed) when (closed is IOException or InvalidOperationException)
        {
            // The worker has been disposed of.
        }
    }

    private IOException Refuse(string objection) =>
        new($"{name} {objection}{(End().EndOfError is [_, ..] end ? $" Its error output ends: \"{end}\"." : "")}");

    private ProcessExit Lose(LostRunException loss) => End() with { Loss = loss };
}

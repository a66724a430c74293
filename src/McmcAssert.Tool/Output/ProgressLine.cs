namespace McmcAssert.Tool.Output;

/// <summary>A percentage that appears once a task has taken a while, and is wiped when it ends.</summary>
internal sealed class ProgressLine(Terminal terminal, string task) : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    private readonly Lock gate = new();
    private readonly long started = terminal.Clock.GetTimestamp();
    private int shownPercent = -1;
    private int shownLength;
    private bool ended;

    private bool IsDue => terminal.ShowsProgress && !ended && terminal.Clock.GetElapsedTime(started) >= Patience;

    public void Report(double value)
    {
        var percent = (int)(100 * value);
        lock (gate)
        {
            if (percent > shownPercent && IsDue)
            {
                Show($"{percent}%");
                shownPercent = percent;
            }
        }
    }

    /// <summary>Shows words in place of a percentage, for a task whose length is not known.</summary>
    public void Show(string state)
    {
        lock (gate)
        {
            if (IsDue)
            {
                var line = $"{task}… {state}".PadRight(shownLength);
                terminal.Error.Write('\r' + line);
                shownLength = line.Length;
            }
        }
    }

    /// <summary>Writes a line that stays, also where standard error is no screen.</summary>
    public void Interject(string message)
    {
        lock (gate)
        {
            Wipe();
            terminal.Error.WriteLine(message);
        }
    }

    /// <summary>Maps items on all cores, keeping their order, and reports the share done.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var (results, done) = (new TResult[items.Count], 0);
        Parallel.For(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            results[i] = map(items[i]);
            Report(Interlocked.Increment(ref done) / (double)items.Count);
        });
        return results;
    }

    public void Dispose()
    {
        lock (gate)
        {
            Wipe();
            ended = true;
        }
    }

    private void Wipe()
    {
        if (shownLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', shownLength)}\r");
            shownLength = 0;
        }
    }
}

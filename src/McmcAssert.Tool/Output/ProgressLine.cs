namespace McmcAssert.Tool.Output;

/// <summary>A percentage that appears once a task has taken a while, and is wiped when it ends.</summary>
internal sealed class ProgressLine(Terminal terminal, string task) : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

    private readonly Lock gate = new();
    private readonly long started = terminal.Clock.GetTimestamp();
    private int shownPercent = -1;
    private int shownLength;

    public void Report(double value)
    {
        var percent = (int)(100 * value);
        lock (gate)
        {
            if (terminal.ShowsProgress && percent > shownPercent && terminal.Clock.GetElapsedTime(started) >= Patience)
            {
                var line = $"{task}… {percent}%";
                terminal.Error.Write('\r' + line);
                (shownPercent, shownLength) = (percent, line.Length);
            }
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
        if (shownLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', shownLength)}\r");
        }
    }
}

namespace McmcAssert.Draws;

/// <summary>What the files of one read share: options, progress and the count of values held.</summary>
internal sealed class ReadSession(DrawReadOptions options, long totalBytes)
{
    private long bytes;
    private long values;

    public DrawReadOptions Options => options;

    public DrawLimits Limits => options.Limits;

    public void Advance(long newBytes)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        options.Progress?.Report(Math.Min(1, Interlocked.Add(ref bytes, newBytes) / Math.Max(1.0, totalBytes)));
    }

    public void Reserve(long count, string path, long? line)
    {
        if (Interlocked.Add(ref values, count) > Limits.Values)
        {
            throw new DrawFileException(
                path, line,
                $"the files hold more than the limit of {Text.Count(Limits.Values)} values. Thin them, or keep fewer "
                + "variables.");
        }
    }
}

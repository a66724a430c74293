using System.Text;

namespace McmcAssert.Commands;

/// <summary>Drains an output of a process, which would block on a full pipe, and remembers how it ends.</summary>
internal sealed class OutputPipe
{
    private const int BytesKept = 600;
    private const int LinesShown = 6;
    private const long MaxFileBytes = 4L << 30;

    private readonly Thread thread;
    private volatile byte[] end = [];
    private volatile IOException? failure;

    /// <param name="file">Receives all of it, if given.</param>
    public OutputPipe(Stream pipe, string? file)
    {
        // A thread of its own, since a test runner often has the pool tied up.
        thread = new Thread(() => Drain(pipe, file), maxStackSize: 256 << 10)
        {
            IsBackground = true,
            Name = "McmcAssert pipe",
        };
        thread.Start();
    }

    /// <summary>Why the file does not hold everything, if it does not.</summary>
    public IOException? Failure => failure;

    /// <summary>The last few lines, joined into one.</summary>
    public string End
    {
        get
        {
            var bytes = end;
            var text = (bytes.Length == BytesKept ? "…" : "") + Encoding.UTF8.GetString(bytes);
            var lines = text.Split('\n', '\r').Select(LabelledLines.OneLine).Where(line => line != "");
            return string.Join(" | ", lines.TakeLast(LinesShown));
        }
    }

    public void WaitUntilClosed(TimeSpan patience) => thread.Join(patience);

    private void Drain(Stream pipe, string? file)
    {
        try
        {
            using (pipe)
            {
                using var copy = file is null ? Stream.Null : File.Create(file);
                var buffer = new byte[1 << 15];
                while (pipe.Read(buffer) is > 0 and var count)
                {
                    byte[] recent = [.. end, .. buffer.AsSpan(..count)[Math.Max(0, count - BytesKept)..]];
                    end = recent[Math.Max(0, recent.Length - BytesKept)..];
                    copy.Write(buffer, 0, count);
                    if (copy.Position > MaxFileBytes)
                    {
                        throw new IOException(
                            "It is longer than 4 GB. Write only {draws} draws, and write that much to {output}.");
                    }
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            failure = new IOException($"The command's output cannot be saved. {error.Message}", error);
        }
    }
}

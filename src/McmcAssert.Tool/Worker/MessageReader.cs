using System.Buffers;
using System.Text;

namespace McmcAssert.Tool.Worker;

/// <summary>Finds a worker's messages among whatever else it prints. One thread reads at a time.</summary>
/// <param name="longestLine">In bytes. The rest of a longer message is passed over.</param>
internal sealed class MessageReader(Stream stream, int longestLine)
{
    private const int PrintedBytesKept = 300;

    private static readonly byte[] Marker = Encoding.ASCII.GetBytes(Message.Marker);

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly ArrayBufferWriter<byte> line = new();
    private volatile byte[] printed = [];
    private int start;
    private int end;

    /// <summary>The end of what was printed besides messages, on one line. Any thread may ask for it.</summary>
    public string Printed => LabelledLines.OneLine(Encoding.UTF8.GetString(printed));

    private ReadOnlySpan<byte> Unread => buffer.AsSpan(start..end);

    /// <returns>Null once the stream has ended.</returns>
    public Message? Next() => SkipPastMarker() && ReadLine() is { } text ? Message.Parse(text) : null;

    /// <summary>Reads the bytes that follow a message.</summary>
    /// <exception cref="EndOfStreamException">There are too few.</exception>
    public void ReadExactly(Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (Unread.IsEmpty && !Refill())
            {
                throw new EndOfStreamException("the worker closed its output in the middle of a table.");
            }

            var ready = Math.Min(bytes.Length, Unread.Length);
            Unread[..ready].CopyTo(bytes);
            start += ready;
            bytes = bytes[ready..];
        }
    }

    // The marker need not start a line, since a progress bar leaves its own line open.
    private bool SkipPastMarker()
    {
        int found;
        while ((found = Unread.IndexOf(Marker)) < 0)
        {
            Skip(Unread.Length - LengthOfPartialMarker());
            if (!Refill())
            {
                return false;
            }
        }

        Skip(found);
        start += Marker.Length;
        return true;
    }

    private int LengthOfPartialMarker()
    {
        var length = Marker.Length - 1;
        while (length > 0 && !Unread.EndsWith(Marker.AsSpan(..length)))
        {
            length--;
        }

        return length;
    }

    private void Skip(int count)
    {
        if (count > 0)
        {
            byte[] recent = [.. printed, .. Unread[Math.Max(0, count - PrintedBytesKept)..count]];
            printed = recent[Math.Max(0, recent.Length - PrintedBytesKept)..];
            start += count;
        }
    }

    private string? ReadLine()
    {
        line.ResetWrittenCount();
        do
        {
            var lineEnd = Unread.IndexOf((byte)'\n');
            var length = lineEnd < 0 ? Unread.Length : lineEnd;
            line.Write(Unread[..Math.Min(length, longestLine - line.WrittenCount)]);
            start += length;
            if (lineEnd >= 0)
            {
                start++;
                return Encoding.UTF8.GetString(line.WrittenSpan);
            }
        }
        while (Refill());
        return null;
    }

    private bool Refill()
    {
        Unread.CopyTo(buffer);
        (start, end) = (0, end - start);
        var count = stream.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}

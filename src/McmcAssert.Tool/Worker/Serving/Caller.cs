using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using McmcAssert.Running;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>The worker that started the tool, at the other end of its input and output.</summary>
internal sealed partial class Caller(Stream input, Stream output)
{
    // Room for the covariance matrix of a thousand coordinates, as text.
    private const int LongestMessage = 64 << 20;

    private readonly MessageReader reader = new(input, LongestMessage);
    private readonly ArrayBufferWriter<byte> outgoing = new();

    // Two locks, since at a time limit the verdict is sent while a request still waits for its answer.
    private readonly Lock asking = new();
    private readonly Lock sending = new();
    private long requests;

    /// <summary>
    /// Why no more is asked: the worker reported a fault, broke the protocol or went away. It is kept here because a
    /// check may take any exception for a point outside the support, or for the sampler's.
    /// </summary>
    public Exception? Breakdown { get; private set; }

    /// <exception cref="InvalidDataException">The worker did not greet, or speaks another version.</exception>
    public void ReadGreeting()
    {
        if (Next().ObjectionToGreeting() is { } objection)
        {
            throw Breach(objection);
        }
    }

    /// <exception cref="InvalidDataException">The worker sent something else.</exception>
    public CheckRequest ReadCheck()
    {
        var message = Next();
        return message.Verb == "check"
            ? Parse(() => JsonSerializer.Deserialize(message.Rest, Json.Default.CheckRequest))
            : throw Breach($"sent {message} in place of a check.");
    }

    /// <param name="verb">The request's number follows it, and then the arguments.</param>
    /// <param name="points">Sent as a table after the line.</param>
    /// <param name="fits">Whether a table without an error may have this many rows and columns.</param>
    public Reply Ask(string verb, string arguments, Func<int, int, bool> fits, ReadOnlySpan<double[]> points = default)
    {
        lock (asking)
        {
            if (Breakdown is not null)
            {
                throw Breakdown;
            }

            try
            {
                Send($"{verb} {++requests} {arguments}", points);
                return ReadReply(fits);
            }
            catch (Exception error)
            {
                Breakdown = error;
                throw;
            }
        }
    }

    public void Send(string line, ReadOnlySpan<double[]> points = default)
    {
        lock (sending)
        {
            // One write, so that the worker wakes once. Every system that the tool runs on is little-endian.
            outgoing.ResetWrittenCount();
            Encoding.UTF8.GetBytes(line + "\n", outgoing);
            foreach (var point in points)
            {
                outgoing.Write(MemoryMarshal.AsBytes(point.AsSpan()));
            }

            output.Write(outgoing.WrittenSpan);
            output.Flush();
        }
    }

    private static InvalidDataException Breach(string words) => new($"the worker {words}");

    private static T Parse<T>(Func<T?> deserialise)
    {
        try
        {
            return deserialise() ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw error.Path?.Split('.') is [_, .., var field]
                ? new InvalidDataException($"{field} is unknown, or has a value of the wrong type or size.")
                : Breach($"sent JSON that cannot be used: {error.Message}");
        }
    }

    private static bool TryParseShape(string? text, out int rows, out int columns, [NotNullWhen(true)] out string? rest)
    {
        var words = text?.Split(' ', 3) ?? [];
        (rows, columns, rest) = (0, 0, words.ElementAtOrDefault(2) ?? "");
        return words.Length >= 2 && int.TryParse(words[0], out rows) && int.TryParse(words[1], out columns)
            && rows >= 0 && columns >= 0;
    }

    private Message Next() => reader.Next() ?? throw Breach("closed its output before the check had ended.");

    private Reply ReadReply(Func<int, int, bool> fits)
    {
        var message = Next();
        if (message.Answer("failed", requests) is { } fault)
        {
            throw new SamplerFaultException(fault);
        }

        if (!TryParseShape(message.Answer("table", requests), out var rows, out var columns, out var json))
        {
            throw Breach($"answered {message} in place of '{Message.Marker}table {requests} ROWS COLUMNS'.");
        }

        var details = json == ""
            ? ReplyDetails.None
            : Parse(() => JsonSerializer.Deserialize(json, Json.Default.ReplyDetails));
        if (details.Error is null && !fits(rows, columns))
        {
            throw Breach($"answered request {requests} with a table of the wrong size, {rows} × {columns}.");
        }

        var table = new double[rows][];
        for (var row = 0; row < rows; row++)
        {
            table[row] = new double[columns];
            reader.ReadExactly(MemoryMarshal.AsBytes(table[row].AsSpan()));
        }

        return new(table, details);
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
    [JsonSerializable(typeof(CheckRequest))]
    [JsonSerializable(typeof(ReplyDetails))]
    private sealed partial class Json : JsonSerializerContext;
}

using System.Globalization;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Worker;

/// <summary>One line from a worker, without its marker. docs/worker.md describes the protocol.</summary>
/// <param name="Rest">All that follows the first word.</param>
internal sealed record Message(string Verb, string Rest)
{
    public const string Marker = "@mcmc ";
    public const string Version = "1";

    public static Message Parse(string line) =>
        line.Trim().Split(' ', 2) is [var verb, var rest] ? new(verb, rest.TrimStart()) : new(line.Trim(), "");

    /// <summary>Why the tool cannot work with a worker that begins so; null if it can.</summary>
    public string? ObjectionToGreeting() =>
        Verb != "hello" ? $"began with {this} in place of '{Marker}hello {Version}'."
        : Rest != Version ? $"speaks version '{Excerpt.Of(Rest)}' of the protocol, and this tool version {Version}."
        : null;

    /// <summary>
    /// What follows the request's number, if this is the given answer to that request; otherwise null.
    /// </summary>
    public string? Answer(string verb, long request) =>
        Verb == verb && Parse(Rest) is var (number, rest) && number == request.ToString(CultureInfo.InvariantCulture)
            ? rest
            : null;

    public override string ToString() => $"'{Marker}{Excerpt.Of($"{Verb} {Rest}".TrimEnd())}'";
}

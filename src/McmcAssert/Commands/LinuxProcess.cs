using System.Globalization;
using System.Text;

namespace McmcAssert.Commands;

/// <summary>A live process, as proc(5) shows it.</summary>
/// <param name="StartTime">In clock ticks since boot. It tells this process from a later one with the same id.</param>
internal sealed record LinuxProcess(int Id, long StartTime)
{
    // The places of proc(5)'s fields 3, 4 and 22 among those that follow the program's name.
    private const int StateField = 0;
    private const int ParentField = 1;
    private const int StartTimeField = 19;

    public bool IsAlive => Find(Id) == this;

    /// <summary>Whether it is computing or waiting for a disk, and not asleep.</summary>
    public bool IsBusy => Status(Id)?[StateField] is "R" or "D";

    /// <summary>0 once it has ended.</summary>
    public int ParentId => Status(Id) is { } fields ? ParseId(fields[ParentField]) : 0;

    public static LinuxProcess? Find(int id) =>
        Status(id) is { } fields ? new(id, long.Parse(fields[StartTimeField], CultureInfo.InvariantCulture)) : null;

    public static IEnumerable<int> AllIds() => OrIfGone(() => Directory.GetDirectories("/proc"), [])
        .Select(folder => Path.GetFileName(folder))
        .Where(name => name.All(char.IsAsciiDigit))
        .Select(ParseId);

    /// <summary>What a file descriptor of a process is open on, such as "pipe:[1234]".</summary>
    public static string? OpenFile(int id, long descriptor) =>
        OrIfGone(() => new FileInfo($"/proc/{id}/fd/{descriptor}").LinkTarget, null);

    public IEnumerable<LinuxProcess> Children() => OrIfGone(() => Directory.GetDirectories($"/proc/{Id}/task"), [])
        .Select(thread => OrIfGone(() => File.ReadAllText($"{thread}/children"), ""))
        .SelectMany(ids => ids.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .Select(id => Find(ParseId(id)))
        .OfType<LinuxProcess>();

    /// <summary>Whether it was started with an environment variable of this name.</summary>
    public bool HasVariable(string name)
    {
        // The environment reads as empty for the moment in which a process loads a new program.
        const int MostTries = 20;
        var environment = ReadEnvironment();
        for (var tries = 1; environment is [] && tries < MostTries; tries++)
        {
            Thread.Sleep(5);
            var isLoading = IsBusy;
            environment = ReadEnvironment();
            if (!isLoading)
            {
                break;
            }
        }

        return environment.AsSpan().IndexOf(Encoding.UTF8.GetBytes(name + "=")) >= 0;
    }

    private byte[]? ReadEnvironment() => OrIfGone<byte[]?>(() => File.ReadAllBytes($"/proc/{Id}/environ"), null);

    private static string[]? Status(int id)
    {
        // The program's name is in brackets, and may hold anything.
        var stat = OrIfGone(() => File.ReadAllText($"/proc/{id}/stat"), "");
        var fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return fields.Length > StartTimeField && fields[StateField] is not ("Z" or "X") ? fields : null;
    }

    private static int ParseId(string text) => int.Parse(text, CultureInfo.InvariantCulture);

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

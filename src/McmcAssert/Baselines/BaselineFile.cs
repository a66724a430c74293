using System.Collections.Concurrent;
using System.Globalization;
using McmcAssert.Configuration;

namespace McmcAssert.Baselines;

/// <summary>A baseline on disk, and the received file beside it.</summary>
internal sealed class BaselineFile
{
    private const long MaxBytes = 64 << 20;

    private static readonly ConcurrentDictionary<string, int> ClaimingLines = new(StringComparer.OrdinalIgnoreCase);

    private BaselineFile(string path) => Location = Path.GetFullPath(path);

    public string Location { get; }

    public string Received => Path.ChangeExtension(Location, ".received.json");

    public static BaselineFile For(BaselineOptions options, string callerFile, string member, int line)
    {
        if (options.Path is { } given)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(given, nameof(options.Path));
            return options.Name is not null
                ? throw new ArgumentException("A baseline takes a Name or a Path, not both.", nameof(options))
                : new(Path.IsPathRooted(given) ? given : Path.Combine(Path.GetDirectoryName(Source(callerFile))!, given));
        }

        var source = Source(callerFile);
        var name = $"{Path.GetFileNameWithoutExtension(source)}.{Escape(member)}{(options.Name is null ? "" : "." + Escape(options.Name))}.mcmc.json";
        var file = new BaselineFile(Path.Combine(Path.GetDirectoryName(source)!, name));
        return ClaimingLines.GetOrAdd(file.Location, line) is var claimed && claimed == line
            ? file
            : throw new InvalidOperationException(
                $"The checks at lines {claimed} and {line} would share the baseline {name}. Give each a BaselineOptions.Name.");
    }

    /// <summary>The stored entries, or null if there is no baseline yet.</summary>
    /// <exception cref="InvalidDataException">The file is corrupt, or from a newer release.</exception>
    public BaselineEntry[]? Read()
    {
        try
        {
            return Directory.Exists(Location) ? throw new FormatException("is a folder")
                : !File.Exists(Location) ? null
                : new FileInfo(Location).Length > MaxBytes ? throw new FormatException("is too large to be one")
                : BaselineFormat.Read(File.ReadAllText(Location));
        }
        catch (FormatException error)
        {
            throw new InvalidDataException($"The baseline {Location} {error.Message}. It was left as it is.", error);
        }
    }

    public void Accept(IEnumerable<BaselineEntry> entries)
    {
        AtomicFile.Write(Location, BaselineFormat.Write(entries));
        DiscardReceived();
    }

    public void Receive(IEnumerable<BaselineEntry> entries) => AtomicFile.Write(Received, BaselineFormat.Write(entries));

    public void DiscardReceived()
    {
        if (File.Exists(Received))
        {
            File.Delete(Received);
        }
    }

    private static string Source(string callerFile) => Settings.LocateSource(callerFile) ?? throw new InvalidOperationException(
        $"A baseline is kept beside its test, but the source file '{callerFile}' is not on this machine. Give an absolute BaselineOptions.Path.");

    // A name stays one file name on every system, and different names stay different.
    private static string Escape(string name) => string.Concat(name.Select(c =>
        char.IsLetterOrDigit(c) || c is '_' or '-' or '=' or '.' ? c.ToString() : "%" + ((int)c).ToString("X2", CultureInfo.InvariantCulture)));
}

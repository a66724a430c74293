using System.Collections.Concurrent;
using System.Globalization;
using McmcAssert.Configuration;
using McmcAssert.Verdicts;

namespace McmcAssert.Baselines;

/// <summary>A baseline on disk, and the received file beside it.</summary>
internal sealed class BaselineFile
{
    private const long MaxBytes = 64 << 20;

    private static readonly ConcurrentDictionary<string, Claimant> Claimants = new(StringComparer.OrdinalIgnoreCase);

    private BaselineFile(string path) => Location = Path.GetFullPath(path);

    public string Location { get; }

    public string Received => Path.ChangeExtension(Location, ".received.json");

    /// <param name="fingerprint">
    /// Tells samplers apart. It is called only when one line claims a file without a name for the second time.
    /// </param>
    public static BaselineFile For(BaselineOptions options, CallSite site, Func<ulong> fingerprint)
    {
        if (options.Path is { } given)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(given, nameof(options.Path));
            return options.Name is not null
                ? throw new ArgumentException("A baseline takes a Name or a Path, not both.", nameof(options))
                : new(
                    Path.IsPathRooted(given) ? given : Path.Combine(Path.GetDirectoryName(Source(site.File))!, given));
        }

        var source = Source(site.File);
        var name = $"{Path.GetFileNameWithoutExtension(source)}.{Escape(site.Member)}{(options.Name is null ? "" : "." + Escape(options.Name))}.mcmc.json";
        var file = new BaselineFile(Path.Combine(Path.GetDirectoryName(source)!, name));
        var claimant = new Claimant(site.Line, new(fingerprint));
        var first = Claimants.GetOrAdd(file.Location, claimant);
        if (first.Line != site.Line)
        {
            throw new InvalidOperationException($"The checks at lines {first.Line} and {site.Line} would share the "
                + $"baseline {name}. Give each a BaselineOptions.Name.");
        }

        if (options.Name is null && first != claimant && first.Fingerprint.Value != claimant.Fingerprint.Value)
        {
            throw new InvalidOperationException(
                $"The check at line {site.Line} ran with two different samplers, as the rows of a theory do, and they "
                + $"would share the baseline {name}. "
                + "Give each a BaselineOptions.Name. To share one on purpose, give both the same Name or Path.");
        }

        return file;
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

    public void Accept(IReadOnlyList<BaselineEntry> entries)
    {
        AtomicFile.Write(Location, BaselineFormat.Write(entries));
        DiscardReceived();
    }

    public void Receive(IReadOnlyList<BaselineEntry> entries) =>
        AtomicFile.Write(Received, BaselineFormat.Write(entries));

    public void DiscardReceived()
    {
        if (File.Exists(Received))
        {
            File.Delete(Received);
        }
    }

    private static string Source(string callerFile) =>
        Settings.LocateSource(callerFile) ?? throw new InvalidOperationException(
        $"A baseline is kept beside its test, but the source file '{callerFile}' is not on this machine. Give an "
        + "absolute BaselineOptions.Path.");

    // A name stays one file name on every system, and different names stay different.
    private static string Escape(string name) => string.Concat(name.Select(c =>
        char.IsLetterOrDigit(c) || c is '_' or '-' or '=' or '.'
            ? c.ToString()
            : "%" + ((int)c).ToString("X2", CultureInfo.InvariantCulture)));

    private sealed record Claimant(int Line, Lazy<ulong> Fingerprint);
}

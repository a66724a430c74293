using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace McmcAssert.Commands;

/// <summary>Which run of a command is meant.</summary>
/// <param name="IsRepeat">A second start with the same seed, made to see whether it gives the same draws.</param>
internal readonly record struct RunKey(int Seed, int Draws, bool IsRepeat = false);

/// <summary>
/// Keeps the finished runs of one command, each in a folder of its own that appears by a rename, and so whole or not at
/// all. Several commands and several checks may share it. The layout is in docs/run.md, and a change to it needs a new
/// version.
/// </summary>
internal sealed partial class WorkFolder
{
    private const int CurrentVersion = 1;
    private const string VersionFile = "mcmc-work.json";
    private const string RunFile = "run.json";
    private const string Unfinished = "unfinished-";
    private const string Outdated = "outdated-";

    private readonly string root;
    private readonly IReadOnlyList<string> command;
    private readonly string commandHash;

    /// <exception cref="InvalidDataException">
    /// The folder is of a newer format, or its version cannot be read. It is left as it is.
    /// </exception>
    public WorkFolder(string path, IReadOnlyList<string> command)
    {
        (root, this.command) = (Path.GetFullPath(path), command);
        commandHash = Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', command))))[..16];
        try
        {
            RequireKnownVersion();
            RemoveAbandoned();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The work folder '{path}' cannot be used. {error.Message}", error);
        }
    }

    /// <summary>
    /// The files of a kept run; null if there is none, it is damaged, or a file that it was made from has changed.
    /// </summary>
    public string[]? Find(RunKey key, IReadOnlyDictionary<string, string> namedFiles)
    {
        var folder = FolderOf(key);
        try
        {
            var run = JsonSerializer.Deserialize(
                File.ReadAllBytes(Path.Combine(folder, RunFile)), WorkJson.Default.KeptRun);
            var isSound = run is { Files.Count: > 0 }
                && (run.Seed, run.Draws) == (key.Seed, key.Draws)
                && run.Command.SequenceEqual(command)
                && run.Inputs.All(namedFiles.Contains)
                && run.Files.All(file => IsIntact(file.Key, file.Value));
            var draws = run?.Files.Keys.Where(name => !DrawFileNames.IsCompanion(name));
            return isSound ? [.. draws!.Select(name => Path.Combine(folder, name))] : null;
        }
        catch (Exception error) when (error is IOException or JsonException or ArgumentException)
        {
            return null;
        }

        bool IsIntact(string name, string hash) =>
            Path.GetFileName(name) == name && NamedFiles.HashOf(Path.Combine(folder, name)) == hash;
    }

    /// <summary>
    /// A new folder for a run. Its lock tells other checks that it is in use, and the system lifts that if this one is
    /// killed.
    /// </summary>
    public RunFolder Begin()
    {
        var path = Path.Combine(root, Unfinished + Guid.NewGuid().ToString("N"));
        var held = Lock(path);
        return new(Directory.CreateDirectory(path).FullName, held);
    }

    /// <summary>This command's kept runs, whether or not they are sound.</summary>
    public IReadOnlyList<RunKey> OldestFirst() =>
    [
        .. KeptFolders()
            .OrderBy(kept => File.GetLastWriteTimeUtc(Path.Combine(kept.Folder, RunFile)))
            .Select(kept => kept.Key),
    ];

    /// <summary>
    /// Moves this command's kept runs to where no check looks. They may have taken hours, so they stay.
    /// </summary>
    /// <returns>The folder that now holds them.</returns>
    public string SetAside()
    {
        var aside = Directory.CreateDirectory(Path.Combine(root, Outdated + Guid.NewGuid().ToString("N"))).FullName;
        foreach (var (folder, _) in KeptFolders())
        {
            try
            {
                Directory.Move(folder, Path.Combine(aside, Path.GetFileName(folder)));
            }
            catch (IOException) when (!Directory.Exists(folder))
            {
                // Another check has just set it aside.
            }
        }

        return aside;
    }

    public void Keep(RunKey key, RunFolder folder, string[] draws, Dictionary<string, string> inputs)
    {
        string[] files = [.. draws, .. Directory.GetFiles(folder.Path).Where(DrawFileNames.IsCompanion)];
        foreach (var other in Directory.GetFiles(folder.Path).Except(files))
        {
            File.Delete(other);
        }

        // The hashes also expose a file that a crash of the machine kept from reaching the disk.
        var run = new KeptRun(
            command, key.Seed, key.Draws, inputs,
            files.ToDictionary(file => Path.GetFileName(file), NamedFiles.HashOf));
        File.WriteAllBytes(
            Path.Combine(folder.Path, RunFile), JsonSerializer.SerializeToUtf8Bytes(run, WorkJson.Default.KeptRun));

        var target = FolderOf(key);
        if (Find(key, inputs) is not null)
        {
            return;
        }

        try
        {
            RunFolder.Delete(target);
            Directory.Move(folder.Path, target);
        }
        catch (IOException) when (Directory.Exists(target))
        {
            // Another check has just finished the same run.
        }
    }

    private static FileStream Lock(string folder) =>
        new(
            folder + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0,
            FileOptions.DeleteOnClose);

    private string FolderOf(RunKey key)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"{commandHash}-{key.Seed}-{key.Draws}");
        return Path.Combine(root, key.IsRepeat ? name + "-again" : name);
    }

    private IEnumerable<(string Folder, RunKey Key)> KeptFolders()
    {
        foreach (var folder in Directory.GetDirectories(root, commandHash + "-*"))
        {
            if (Path.GetFileName(folder).Split('-') is [_, var seedText, var drawsText, .. var again]
                && int.TryParse(seedText, CultureInfo.InvariantCulture, out var seed)
                && int.TryParse(drawsText, CultureInfo.InvariantCulture, out var draws))
            {
                yield return (folder, new(seed, draws, IsRepeat: again.Length > 0));
            }
        }
    }

    private void RequireKnownVersion()
    {
        var path = Path.Combine(root, VersionFile);
        if (!File.Exists(path))
        {
            AtomicFile.Write(
                path, JsonSerializer.SerializeToUtf8Bytes(new Format(CurrentVersion), WorkJson.Default.Format));
        }

        int? version;
        try
        {
            version = JsonSerializer.Deserialize(File.ReadAllBytes(path), WorkJson.Default.Format)?.FormatVersion;
        }
        catch (JsonException)
        {
            version = null;
        }

        if (version != CurrentVersion)
        {
            throw new InvalidDataException(version > CurrentVersion
                ? $"{path} is of format {version}, and this release reads format {CurrentVersion}. "
                    + "Upgrade McmcAssert, or use another work folder."
                : $"{path} is damaged. Use another work folder, or empty this one.");
        }
    }

    private void RemoveAbandoned()
    {
        foreach (var folder in Directory.GetDirectories(root, Unfinished + "*"))
        {
            try
            {
                if (Guid.TryParseExact(Path.GetFileName(folder)[Unfinished.Length..], "N", out _))
                {
                    using var held = Lock(folder);
                    RunFolder.Delete(folder);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Another check is at work in it.
            }
        }
    }

    private sealed record Format(int FormatVersion);

    /// <param name="Inputs">The SHA-256 of each file that the command names.</param>
    /// <param name="Files">The SHA-256 of each file of draws, in the order of their chains.</param>
    private sealed record KeptRun(
        IReadOnlyList<string> Command,
        int Seed,
        int Draws,
        Dictionary<string, string> Inputs,
        Dictionary<string, string> Files);

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, WriteIndented = true, NewLine = "\n",
        RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Format))]
    [JsonSerializable(typeof(KeptRun))]
    private sealed partial class WorkJson : JsonSerializerContext;
}

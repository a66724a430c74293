using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace McmcAssert.Commands;

/// <summary>
/// The files that a command's words name, such as its script and its data. A kept run is tied to their content, so that
/// an edited sampler is never judged by the draws of the old one.
/// </summary>
internal sealed class NamedFiles(IReadOnlyList<string> template, string folder)
{
    // Also the value of a setting such as file=data.json.
    private readonly string[] names =
        [.. template.SelectMany(word => new[] { word, word[(word.IndexOf('=') + 1)..] }).Distinct()];
    private readonly ConcurrentDictionary<string, (long Length, DateTime Written, string Hash)> hashes = new();
    private readonly ConcurrentDictionary<string, bool> knownInputs = new();

    public static string HashOf(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>The hash of each of them as it is now, by its name in the command.</summary>
    public Dictionary<string, string> Now() =>
        names.Select(name => (Name: name, Hash: Hash(name))).Where(file => file.Hash is not null)
            .ToDictionary(file => file.Name, file => file.Hash!);

    /// <summary>
    /// Of the files as they were before a run, those that it read. One that changed meanwhile is taken for a log of the
    /// command's own, unless it has sat through an earlier run unchanged.
    /// </summary>
    public Dictionary<string, string> InputsAmong(Dictionary<string, string> before)
    {
        foreach (var (name, _) in before.Intersect(Now()))
        {
            knownInputs[name] = true;
        }

        return before.Where(file => knownInputs.ContainsKey(file.Key)).ToDictionary();
    }

    private string? Hash(string name)
    {
        try
        {
            var file = new FileInfo(Path.Combine(folder, name));
            file = file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file : file;

            // Devices and pipes have no length, and reading them could block.
            if (file is not { Exists: true, Length: > 0 })
            {
                return null;
            }

            if (!hashes.TryGetValue(name, out var known)
                || (known.Length, known.Written) != (file.Length, file.LastWriteTimeUtc))
            {
                hashes[name] = known = (file.Length, file.LastWriteTimeUtc, HashOf(file.FullName));
            }

            return known.Hash;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Most words are no path at all.
            return null;
        }
    }
}

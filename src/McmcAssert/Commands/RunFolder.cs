namespace McmcAssert.Commands;

/// <summary>
/// The folder that one start of a command writes to. It goes when it is disposed, unless it has been moved.
/// </summary>
/// <param name="owner">Released once the folder has gone.</param>
internal sealed class RunFolder(string path, IDisposable? owner = null) : IDisposable
{
    public const string StandardOutputName = "stdout";

    private const string Stem = "draws";

    public string Path { get; } = path;

    /// <summary>
    /// What <c>{output}</c> stands for. Some samplers insist on an extension; the format is told from the content.
    /// </summary>
    public string Output => System.IO.Path.Combine(Path, Stem + ".csv");

    public string StandardOutput => System.IO.Path.Combine(Path, StandardOutputName);

    public static RunFolder Temporary() => new(Directory.CreateTempSubdirectory("mcmc-assert-run-").FullName);

    /// <summary>
    /// The files that hold the draws: <see cref="Output"/>; or else those that took it as a stem, as JAGS's index and
    /// chains do; or else standard output. Empty files and side files do not count.
    /// </summary>
    public string[] FindDraws() =>
        WithContent([Output]) is [_] named ? named
        : DrawFileNames.Among(WithContent(Directory.GetFiles(Path, Stem + "*"))) is [_, ..] stemmed ? stemmed
        : WithContent([StandardOutput]);

    public static void Delete(string path)
    {
        try
        {
            Directory.Delete(path, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It was moved, or something still holds it. Neither is a reason to lose a verdict.
        }
    }

    public void Dispose()
    {
        Delete(Path);
        owner?.Dispose();
    }

    private static string[] WithContent(string[] files) =>
    [
        .. files.Where(file => new FileInfo(file) is { Exists: true, Length: > 0 })
            .OrderBy(file => file.Length)
            .ThenBy(file => file, StringComparer.Ordinal),
    ];
}

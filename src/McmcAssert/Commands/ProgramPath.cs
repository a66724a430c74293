namespace McmcAssert.Commands;

/// <summary>Finds a program as a shell does. The runtime would first try any file of that name nearby.</summary>
internal static class ProgramPath
{
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <param name="folder">Where the command starts, and so what a relative path is relative to.</param>
    /// <param name="searchPath">The value of PATH.</param>
    /// <returns>A full path; null for a bare name that is nowhere to be found.</returns>
    public static string? Find(string name, string folder, string? searchPath)
    {
        if (Path.GetFileName(name) != name)
        {
            return Path.GetFullPath(name, folder);
        }

        // After PATH come the folders of the running program, where a test project has the samplers that it builds.
        string?[] places =
        [
            .. searchPath?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [],
            AppContext.BaseDirectory,
            Path.GetDirectoryName(Environment.ProcessPath),
        ];
        string[] fileNames = OperatingSystem.IsWindows() ? [name + ".exe", name] : [name];
        return places.OfType<string>()
            .SelectMany(place => fileNames.Select(file => Path.GetFullPath(Path.Combine(place, file), folder)))
            .FirstOrDefault(IsProgram);
    }

    private static bool IsProgram(string path)
    {
        try
        {
            return File.Exists(path) && (OperatingSystem.IsWindows()
                ? Path.GetExtension(path).ToLowerInvariant() is ".exe" or ".com"
                : (File.GetUnixFileMode(path) & Executable) != 0);
        }
        catch (IOException)
        {
            // A link that leads nowhere.
            return false;
        }
    }
}

namespace McmcAssert.Configuration;

/// <summary>
/// Finds a source file whose compiled-in path was remapped, as to <c>/_/tests/A.cs</c>, or is another machine's.
/// </summary>
internal static class SourceLocator
{
    /// <summary>
    /// Remapping replaces only the start of a path. So this looks for the longest end of the path that exists in one of
    /// <paramref name="folders"/> or above it.
    /// </summary>
    public static string? Find(string callerFile, params IEnumerable<string?> folders)
    {
        if (Path.IsPathFullyQualified(callerFile) && File.Exists(callerFile))
        {
            return callerFile;
        }

        var parts = callerFile.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        var roots = folders.SelectMany(SelfAndAncestors).Distinct().ToList();
        return Enumerable.Range(0, parts.Length)
            .SelectMany(dropped => roots.Select(root => Path.Join([root, .. parts[dropped..]])))
            .Where(File.Exists)
            .Select(Path.GetFullPath)
            .FirstOrDefault();
    }

    private static IEnumerable<string> SelfAndAncestors(string? folder)
    {
        for (; !string.IsNullOrEmpty(folder); folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }
}

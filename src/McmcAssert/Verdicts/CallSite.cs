namespace McmcAssert.Verdicts;

/// <summary>Where a check was called from, as the compiler reports it.</summary>
internal sealed record CallSite(string Expression, string Member, string File, int Line)
{
    /// <summary>The file's name alone, whichever system compiled it.</summary>
    public string FileName => File[(File.LastIndexOfAny(['/', '\\']) + 1)..];

    /// <summary>
    /// Leaves out the folder and the line, so that a test keeps its seed on other machines and through edits.
    /// </summary>
    public long DefaultSeed => (long)(StableHash.Of($"{FileName}:{Member}") >> 33);
}

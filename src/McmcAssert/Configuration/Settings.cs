namespace McmcAssert.Configuration;

/// <summary>Settings for a whole test run. <see cref="McmcOptions"/> overrides them for one check.</summary>
internal sealed record Settings
{
    public static Settings Current { get; } = new();

    public long? Seed { get; init; }

    public long? MaxSteps { get; init; }

    public bool RequireGuarantee { get; init; }

    public bool AcceptBaselines { get; init; }

    /// <summary>The file on this machine for a path from <c>CallerFilePath</c>, or null if it cannot be found.</summary>
    public static string? LocateSource(string callerFile) => File.Exists(callerFile) ? callerFile : null;
}

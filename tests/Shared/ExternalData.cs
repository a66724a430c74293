namespace McmcAssert.Tests;

/// <summary>Other people's files, which stay outside the repository.</summary>
internal static class ExternalData
{
    private const string Variable = "MCMC_EXTERNAL_DATA";

    private static readonly string? Root = Environment.GetEnvironmentVariable(Variable);

    public static string? SkipReason =>
        string.IsNullOrEmpty(Root) ? $"Set {Variable} to the folder that holds data/ and draws/." : null;

    public static string PathOf(string relative) => Path.Combine(Root!, relative);
}

internal sealed class ExternalDataFactAttribute : FactAttribute
{
    public ExternalDataFactAttribute() => Skip = ExternalData.SkipReason;
}

internal sealed class ExternalDataTheoryAttribute : TheoryAttribute
{
    public ExternalDataTheoryAttribute() => Skip = ExternalData.SkipReason;
}

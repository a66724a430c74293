namespace McmcAssert.Draws;

/// <summary>
/// The columns that GetDist's chains have beside the parameters, as Cobaya, CosmoMC and MontePython write them.
/// </summary>
internal static class GetDistColumns
{
    public static bool AreIn(string[] header) => header.Any(IsWeight) && LogDensity(header) is not null;

    public static bool IsWeight(string name) => name.Equals("weight", StringComparison.OrdinalIgnoreCase);

    /// <summary>The program that wrote the chain, as far as the header shows it.</summary>
    public static string Writer(string[] header) => header.Contains("minuslogprior") ? "Cobaya" : "GetDist's format";

    /// <summary>Cobaya adds the parts of its log density, such as chi2__cmb.</summary>
    public static bool IsBookkeeping(string name, string[] header) =>
        VariableNames.Plain(name.Split("__")[0]) is "minuslogprior" or "chi2" || name == LogDensity(header);

    // No model has a minuslogpost, but one may have a like, so that counts only in its place.
    private static string? LogDensity(string[] header) =>
        Array.Find(header, name => VariableNames.Plain(name) == "minuslogpost")
        ?? header.SkipWhile(name => !IsWeight(name)).Skip(1).Take(1).FirstOrDefault(name => name is "like" or "-logL");
}

using System.Globalization;
using System.Text.Json;

namespace McmcAssert.Tests.Estimators;

/// <summary>Simulated series, and what R's packages give for them.</summary>
public static class Oracle
{
    private static readonly string[][] Rows = [.. File.ReadLines(PathOf("draws.csv")).Select(line => line.Split(','))];
    private static readonly JsonElement Values = JsonElement.Parse(File.ReadAllText(PathOf("expected.json"))).GetProperty("values");

    public static TheoryData<string> Series => [.. Rows[0].Skip(2)];

    public static TheoryData<string> ContinuousSeries => [.. Rows[0].Skip(2).Except(["indicator", "counts"])];

    public static double[][] Chains(string series)
    {
        var column = Array.IndexOf(Rows[0], series);
        return [.. Rows.Skip(1).GroupBy(row => row[0], row => double.Parse(row[column], CultureInfo.InvariantCulture)).Select(chain => chain.ToArray())];
    }

    /// <summary>NaN where R's value is undefined.</summary>
    public static double Expected(string series, string key)
    {
        var groups = Values.GetProperty(series);
        var value = groups.GetProperty("all_chains").TryGetProperty(key, out var found) ? found : groups.GetProperty("chain_1").GetProperty(key);
        return value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();
    }

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Estimators", "Fixtures", name);
}

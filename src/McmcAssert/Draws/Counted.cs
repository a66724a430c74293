namespace McmcAssert.Draws;

/// <summary>A count with its noun, such as "1 row" or "1,000 rows".</summary>
internal static class Counted
{
    public static string Of(long count, string noun) => $"{Text.Count(count)} {noun}{(count == 1 ? "" : "s")}";
}

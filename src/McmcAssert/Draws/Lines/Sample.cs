namespace McmcAssert.Draws;

/// <summary>How much of a file's start is looked at to tell its layout.</summary>
internal static class Sample
{
    private const int FewestLines = 6;
    private const int MostLines = 100;
    private const int MostCharacters = 1_000_000;

    public static bool HasRoom(int lines, long characters) =>
        lines < FewestLines || (lines < MostLines && characters < MostCharacters);
}

namespace McmcAssert.Draws;

/// <summary>A file's text, made fit to quote in a message.</summary>
internal static class Excerpt
{
    private const int MaxLength = 60;

    public static string Of(string text) =>
        LabelledLines.OneLine(text.Length > MaxLength ? text[..MaxLength] + "…" : text);
}

namespace McmcAssert;

/// <summary>The two-column layout of plans and verdicts.</summary>
internal static class LabelledLines
{
    public static string Join(IEnumerable<(string Label, string Value)> lines, string indent) =>
        string.Join('\n', lines.Select(line => $"{indent}{line.Label,-11} {OneLine(line.Value)}"));

    /// <summary>
    /// Flattens a user's text, so that it cannot pose as further lines of a message or steer a terminal.
    /// </summary>
    public static string OneLine(string text) =>
        string.Join(' ', string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Split(
            (char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}

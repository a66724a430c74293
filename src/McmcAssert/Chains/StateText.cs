using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace McmcAssert;

/// <summary>A state as a message shows it. Numbers keep every digit, since the last one may be what is wrong.</summary>
internal static class StateText
{
    private const int MaxItems = 64;
    private const int MaxLength = 400;
    private const int MaxDepth = 3;

    public static string Of(object? state)
    {
        var text = LabelledLines.OneLine(Write(state, MaxDepth));
        return text.Length > MaxLength ? text[..MaxLength] + "…" : text;
    }

    private static string Write(object? value, int depth) => value switch
    {
        null => "null",
        string text => text,
        ITuple tuple when depth > 0 => $"({Join(Enumerable.Range(0, tuple.Length).Select(i => tuple[i]), depth)})",
        IEnumerable items when depth > 0 => $"[{Join(items.Cast<object?>(), depth)}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Join(IEnumerable<object?> items, int depth) =>
        string.Join(", ", items.Take(MaxItems + 1).Select((item, i) => i < MaxItems ? Write(item, depth - 1) : "…"));
}

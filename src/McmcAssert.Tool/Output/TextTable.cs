namespace McmcAssert.Tool.Output;

internal static class TextTable
{
    // One very long name must not push every other row aside.
    private const int WidestColumn = 60;

    /// <summary>Aligns the first <paramref name="textColumns"/> left, and the rest right.</summary>
    public static void Write(TextWriter writer, IEnumerable<string[]> rows, int textColumns = 1)
    {
        var table = rows.Select(row => Array.ConvertAll(row, LabelledLines.OneLine)).ToList();
        var widths = table[0].Select(
            (_, column) => Math.Min(WidestColumn, table.Max(row => row[column].Length))).ToList();
        foreach (var row in table)
        {
            writer.WriteLine(
                string.Join(
                    "  ",
                    row.Select(
                        (cell, column) => column < textColumns
                            ? cell.PadRight(widths[column])
                            : cell.PadLeft(widths[column]))).TrimEnd());
        }
    }
}

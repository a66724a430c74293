using System.Globalization;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>A CODA index file: for each variable, its first and last line in the value files.</summary>
internal sealed partial record CodaIndex(string Path, IReadOnlyList<(string Name, int First, int Last)> Blocks)
    : FileContent(Path)
{
    /// <summary>No table starts this way, since its first row would be names.</summary>
    public static bool Matches(IReadOnlyList<string> sample) =>
        Parse(sample[0]) is (var name, 1, _) && CellParser.ValueOf(name) is null && !name.Contains(' ');

    public static CodaIndex Read(LineReader lines, DrawLimits limits)
    {
        var (blocks, names) = (new List<(string Name, int First, int Last)>(), new HashSet<string>());
        while (lines.Read(out var line))
        {
            var block = Parse(line.ToString())
                ?? throw Fault(
                    "a CODA index row has a name, a first line and a last line, but this is "
                    + $"'{Excerpt.Of(line.ToString())}'.");
            TextFile.RefuseIfGarbled(block.Name, lines.Path, lines.Number);
            if (block.First != (blocks.Count > 0 ? blocks[^1].Last : 0) + 1 || block.Last < block.First)
            {
                throw Fault($"lines {block.First} to {block.Last} do not follow on from the variable before.");
            }

            blocks.Add(names.Add(block.Name) ? block : throw Fault($"'{Excerpt.Of(block.Name)}' is listed twice."));
            if (blocks.Count > limits.Columns)
            {
                throw Fault($"the index has more than the limit of {Text.Count(limits.Columns)} variables.");
            }
        }

        return new(lines.Path, blocks);

        DrawFileException Fault(string cause) => new(lines.Path, lines.Number, cause);
    }

    /// <summary>
    /// Cuts one chain's values into variables. Each keeps its own iterations, as no check pairs two variables.
    /// </summary>
    public FileDraws Apply(CodaValues chain)
    {
        if (chain.Values.Count != Blocks[^1].Last)
        {
            throw new DrawFileException(
                chain.Path,
                chain.LastLine,
                $"the file ends after {Counted.Of(chain.Values.Count, "value")}, but {Path} lists "
                + $"{Text.Count(Blocks[^1].Last)}. It is cut short, or belongs to another index.");
        }

        var starts = Blocks.Select(block => block.First - 1).ToHashSet();
        foreach (var (_, line) in chain.Restarts.Where(restart => !starts.Contains(restart.Row)))
        {
            throw new DrawFileException(
                chain.Path, line, $"the iteration steps back within one variable, so the file does not match {Path}.");
        }

        var spans = Blocks.Select(block => (
            First: chain.Iterations[block.First - 1],
            Last: chain.Iterations[block.Last - 1],
            block.Last - block.First)).Distinct().ToList();
        var start = Text.Number(spans.Min(span => span.First), 15);
        List<string> notes = [$"CODA does not say whether burn-in was dropped. The draws start at iteration {start}."];
        if (spans.Count > 1)
        {
            notes.Add(
                "the variables were monitored over different iterations, so their draws do not pair up by position.");
        }

        var columns = Blocks.Select(block => new DrawColumn(
            block.Name, [chain.Values.Gather([.. Enumerable.Range(block.First - 1, block.Last - block.First + 1)])]));
        return new(chain.Path, DrawFormat.Coda, [.. columns], notes);
    }

    private static (string Name, int First, int Last)? Parse(string line) =>
        line.Length < 1000 && IndexRow().Match(line.Trim()) is { Success: true, Groups: var groups }
            && RowReader.Clean(groups[1].Value) is not "" and var name
            ? (name, int.Parse(groups[2].Value, CultureInfo.InvariantCulture),
                int.Parse(groups[3].Value, CultureInfo.InvariantCulture))
            : null;

    [GeneratedRegex(@"^(.*\S)\s+([0-9]{1,9})\s+([0-9]{1,9})$")]
    private static partial Regex IndexRow();
}

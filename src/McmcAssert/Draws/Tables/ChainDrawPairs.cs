using System.Globalization;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>The index that pandas writes for ArviZ's stacked samples: one column of "(chain, draw)" pairs.</summary>
internal sealed partial class ChainDrawPairs
{
    private readonly Dictionary<string, long> lastDraws = [];

    /// <summary>Whether the draws of each chain have risen so far.</summary>
    public bool AreInOrder { get; private set; } = true;

    public static bool IsPair(string cell) => Pair().IsMatch(cell);

    /// <summary>The header does not say which of the two is the chain, so the reading is stated, or doubted.</summary>
    public static FileDraws Explain(FileDraws file, DrawReadOptions options)
    {
        var draws = file.Model.FirstOrDefault()?.Chains[0].Length ?? 0;
        return file.ChainCount > draws && options.Layout is null
            ? file.Objecting(
                $"the pairs in column 1 give {Text.Count(file.ChainCount)} chains of {Counted.Of(draws, "draw")}, so "
                + "they may be (draw, chain). Write chain and draw as two columns, or use "
                + $"{Vocabulary.Current.Layout(ChainLayout.AsIs)} if they are (chain, draw).")
            : file.Noting("read the pairs in column 1 as (chain, draw).");
    }

    /// <summary>The chain's label; null if the cell is no pair, or its draw is out of order.</summary>
    public string? Chain(ReadOnlySpan<char> cell)
    {
        if (Pair().Match(RowReader.Clean(cell)) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var (chain, draw) = (parts["chain"].Value, long.Parse(parts["draw"].Value, CultureInfo.InvariantCulture));
        AreInOrder = draw > lastDraws.GetValueOrDefault(chain, -1);
        lastDraws[chain] = draw;
        return AreInOrder ? chain : null;
    }

    // NumPy 2 writes its scalars as np.int64(3).
    [GeneratedRegex(@"^\((np\.\w+\()?(?<chain>[0-9]{1,9})\)?, ?(np\.\w+\()?(?<draw>[0-9]{1,18})\)?\)$")]
    private static partial Regex Pair();
}

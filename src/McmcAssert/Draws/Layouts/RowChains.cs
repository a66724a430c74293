using McmcAssert.Estimators;
using static McmcAssert.ChainLayout;

namespace McmcAssert.Draws;

/// <summary>
/// Cuts what was read as one chain into the chains that the user says it holds, or objects if it seems to hold several.
/// </summary>
internal static class RowChains
{
    private const int VariablesProbed = 3;

    public static FileDraws Settle(FileDraws file, DrawReadOptions options) => options.Layout switch
    {
        null when file is { Format: DrawFormat.Table or DrawFormat.GetDist, ChainCount: 1 } => ObjectIfSeveral(file),
        { Kind: Arrangement.Stacked or Arrangement.Interleaved or Arrangement.Walkers } layout
            when file.ChainCount > 0 => Cut(file, layout, options.Limits) with
            {
                AreWalkers = file.AreWalkers || layout.Kind == Arrangement.Walkers,
            },
        _ => file,
    };

    private static FileDraws ObjectIfSeveral(FileDraws file)
    {
        var varying = file.Model.Select(column => column.Chains[0])
            .Where(chain => chain.AsSpan().ContainsAnyExcept(chain[0])).ToList();
        var count = Math.Min(VariablesProbed, varying.Count);
        var probes = Enumerable.Range(0, count).Select(i => varying[i * varying.Count / count]).ToList();
        if (probes.Max(probe => Interleaving.Period(probe)) is { } interleaved)
        {
            return file.Objecting(LookInterleaved(interleaved));
        }

        return Stacking.Count(probes) is { } stacked
            ? file.Objecting(LookStacked(stacked, probes[0].Length / stacked))
            : file;
    }

    private static string LookInterleaved(int chains)
    {
        var words = Vocabulary.Current;
        return $"{Text.Count(chains)} chains look interleaved, since each row resembles the one {Text.Count(chains)} "
            + $"above it more than those between. Use {words.Layout(Walkers(chains))} for the walkers of an ensemble, "
            + $"{words.Layout(Interleaved(chains))} for independent chains, or {words.Layout(AsIs)} if it is one "
            + "chain.";
    }

    private static string LookStacked(int chains, int length) =>
        $"{Text.Count(chains)} chains look stacked, since the values jump after every {Counted.Of(length, "row")}. "
        + $"Use {Vocabulary.Current.Layout(Stacked(chains))} if they are, or {Vocabulary.Current.Layout(AsIs)} if it "
        + "is one chain.";

    private static FileDraws Cut(FileDraws file, ChainLayout layout, DrawLimits limits)
    {
        var (count, isStacked, option) =
            (layout.Chains, layout.Kind == Arrangement.Stacked, Vocabulary.Current.Layout(layout));
        if (file.ChainCount == count)
        {
            return file;
        }

        if (file.ChainCount > 1)
        {
            throw new DrawFileException(
                file.Path, null, $"the file itself marks {Text.Count(file.ChainCount)} chains, against {option}.");
        }

        limits.RefuseTooManyChains(count, file.Path);
        var lengths = file.Columns.Select(column => column.Chains[0].Length);
        foreach (var rows in lengths.Where(rows => rows < count || (isStacked && rows % count != 0)))
        {
            throw new DrawFileException(
                file.Path, null, $"{Counted.Of(rows, "row")} cannot be cut into chains of equal length for {option}.");
        }

        var spare = file.Columns[0].Chains[0].Length % count;
        var cut = file.Columns.Select(column => column with { Chains = Cut(column.Chains, count, isStacked) });
        file = file with { Columns = [.. cut] };
        return spare > 0
            ? file.Noting($"dropped the last {Counted.Of(spare, "row")}, a step that not every chain finished.")
            : file;
    }

    private static double[][] Cut(double[][] whole, int count, bool isStacked)
    {
        // Letting go of each column at once keeps the file from being held twice.
        var rows = whole[0];
        whole[0] = [];
        var length = rows.Length / count;
        var chains = new double[count][];
        for (var chain = 0; chain < count; chain++)
        {
            chains[chain] = new double[length];
            for (var draw = 0; draw < length; draw++)
            {
                chains[chain][draw] = rows[isStacked ? chain * length + draw : draw * count + chain];
            }
        }

        return chains;
    }
}

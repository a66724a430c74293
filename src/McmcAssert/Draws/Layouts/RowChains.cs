using McmcAssert.Estimators;
using static McmcAssert.ChainLayout;

namespace McmcAssert.Draws;

/// <summary>Cuts what was read as one chain into the chains that the user says it holds, or objects if it seems to hold several.</summary>
internal static class RowChains
{
    private const int VariablesProbed = 3;

    public static FileDraws Settle(FileDraws file, DrawReadOptions options) => options.Layout switch
    {
        null when file is { Format: DrawFormat.Table or DrawFormat.GetDist, ChainCount: 1 } => ObjectIfInterleaved(file),
        { Kind: Arrangement.Stacked or Arrangement.Interleaved or Arrangement.Walkers } layout when file.ChainCount > 0 =>
            Cut(file, layout, options.Limits) with { AreWalkers = file.AreWalkers || layout.Kind == Arrangement.Walkers },
        _ => file,
    };

    private static FileDraws ObjectIfInterleaved(FileDraws file)
    {
        var varying = file.Model.Select(column => column.Chains[0]).Where(chain => chain.AsSpan().ContainsAnyExcept(chain[0])).ToList();
        var probes = Math.Min(VariablesProbed, varying.Count);
        var periods = Enumerable.Range(0, probes).Select(i => Interleaving.Period(varying[i * varying.Count / probes]));
        if (periods.Max() is not { } count)
        {
            return file;
        }

        var words = Vocabulary.Current;
        return file.Objecting(
            $"{Text.Count(count)} chains look interleaved, since each row resembles the one {Text.Count(count)} above it more than those "
            + $"between. Use {words.Layout(Walkers(count))} for the walkers of an ensemble, {words.Layout(Interleaved(count))} for "
            + $"independent chains, or {words.Layout(AsIs)} if it is one chain.");
    }

    private static FileDraws Cut(FileDraws file, ChainLayout layout, DrawLimits limits)
    {
        var (count, isStacked, option) = (layout.Chains, layout.Kind == Arrangement.Stacked, Vocabulary.Current.Layout(layout));
        if (file.ChainCount == count)
        {
            return file;
        }

        if (file.ChainCount > 1)
        {
            throw new DrawFileException(file.Path, null, $"the file itself marks {Text.Count(file.ChainCount)} chains, against {option}.");
        }

        limits.RefuseTooManyChains(count, file.Path);
        foreach (var rows in file.Columns.Select(column => column.Chains[0].Length).Where(rows => rows < count || (isStacked && rows % count != 0)))
        {
            throw new DrawFileException(file.Path, null, $"{Counted.Of(rows, "row")} cannot be cut into chains of equal length for {option}.");
        }

        var spare = file.Columns[0].Chains[0].Length % count;
        file = file with { Columns = [.. file.Columns.Select(column => column with { Chains = Cut(column.Chains, count, isStacked) })] };
        return spare > 0 ? file.Noting($"dropped the last {Counted.Of(spare, "row")}, a step that not every chain finished.") : file;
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

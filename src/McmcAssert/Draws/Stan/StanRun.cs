using System.Globalization;

namespace McmcAssert.Draws;

/// <summary>What a Stan CSV file says about its run, in CmdStan's dialect or RStan's.</summary>
internal sealed class StanRun(Comments comments)
{
    private long Thin => Math.Max(1, Number("thin") ?? 1);

    private long? WarmUpIterations => Number("num_warmup") ?? Number("warmup");

    /// <summary>RStan's <c>iter</c> counts warm-up too.</summary>
    private long? SampleRows => Rows(Number("num_samples") ?? Number("iter") - WarmUpIterations);

    private bool IsFixedParam =>
        "fixed_param".Equals(comments["algorithm"] ?? comments["sampler_t"], StringComparison.OrdinalIgnoreCase);

    /// <summary><c>num_warmup</c> is listed whether or not those rows were written.</summary>
    private long SavedWarmUpRows =>
        comments["save_warmup"]?.ToLowerInvariant() is "1" or "true" && !IsFixedParam ? Rows(WarmUpIterations) ?? 0 : 0;

    public long? ExpectedRows => SavedWarmUpRows + SampleRows;

    /// <summary>Goes by the settings, or by the telltale columns if the comments were stripped.</summary>
    public void RefuseUnlessMarkovChain(TableLayout layout, string path)
    {
        var stated = layout.Format != DrawFormat.Stan ? null
            : comments["method"] ?? comments["algorithm"]?.ToLowerInvariant() switch
            {
                "meanfield" or "fullrank" => "variational",
                "lbfgs" or "bfgs" or "newton" => "optimize",
                _ => null,
            };
        var method = stated
            ?? (layout.Names.Contains("lp_approx__") ? "pathfinder"
            : layout.Names.Contains("log_g__") ? "variational"
            : layout.Names.Contains("log_q__") ? "laplace"
            : "sample");
        if (method.ToLowerInvariant() is not ("sample" or "sampling" or "generate_quantities"))
        {
            throw new DrawFileException(
                path, null,
                $"this is the output of Stan's {Excerpt.Of(method)} method, which is not a Markov chain. Run "
                + "method=sample.");
        }
    }

    /// <summary>
    /// The chain in these rows without its saved warm-up, and any chains that were appended to it without their
    /// comments.
    /// </summary>
    public List<List<int>> Chains(Table table, List<int> rows)
    {
        if ("generate_quantities".Equals(comments["method"], StringComparison.OrdinalIgnoreCase))
        {
            table.Notes.Add(
                "these are generated quantities, one row for each draw of an earlier fit. Check that fit's own files "
                + "too. This file cannot tell which rows are warm-up: if that fit saved its warm-up, drop it with "
                + $"{Vocabulary.Current.BurnIn}.");
            return [rows];
        }

        DropWarmUp(table, rows);
        if (SampleRows is not (> 0 and var each) || rows.Count <= each)
        {
            return [rows];
        }

        if (SavedWarmUpRows == 0 && rows.Count % each == 0)
        {
            table.Notes.Add(
                $"the settings promise {Counted.Of(each, "draw")}, so the rows were read as "
                + $"{Counted.Of(rows.Count / each, "chain")}.");
            return [.. rows.Chunk((int)each).Select(chain => chain.ToList())];
        }

        return StepSizes.SettlesMoreThanOnce(table, rows)
            ? StepSizes.Chains(table, rows, mayHoldSeveral: true)
            : [rows];
    }

    private void DropWarmUp(Table table, List<int> rows)
    {
        var warmUp = WarmUpRows(table, rows);
        if (warmUp > 0 && warmUp >= rows.Count)
        {
            throw new DrawFileException(
                table.Path, null,
                $"there are no draws: the run stopped after {Counted.Of(rows.Count, "row")} of warm-up.");
        }

        rows.RemoveRange(0, (int)warmUp);
        if (warmUp > 0)
        {
            table.Notes.Add($"dropped {Counted.Of(warmUp, "row")} of saved warm-up.");
        }

        if (rows.Count < SampleRows)
        {
            table.Notes.Add(
                $"the run is unfinished, with {Text.Count(rows.Count)} of its {Counted.Of(SampleRows.Value, "draw")}.");
        }
    }

    private long WarmUpRows(Table table, List<int> rows)
    {
        if (rows.Count == ExpectedRows && SavedWarmUpRows > 0)
        {
            return SavedWarmUpRows;
        }

        if (comments.AdaptationLine is { } boundary
            && rows.Count(row => table.Lines[row] < boundary) is > 0 and var marked)
        {
            return marked;
        }

        // A model without parameters has no warm-up to save, whatever the settings say.
        var hasOnlyDraws = comments.AdaptationLine is not null
            ? rows.Count <= SampleRows
            : comments.RunFinished && rows.Count == SampleRows;
        return hasOnlyDraws ? 0 : SavedWarmUpRows;
    }

    private long? Rows(long? iterations) => (iterations + Thin - 1) / Thin;

    private long? Number(string key) =>
        int.TryParse(comments[key], NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;
}

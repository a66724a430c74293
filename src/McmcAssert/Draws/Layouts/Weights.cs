namespace McmcAssert.Draws;

/// <summary>
/// Rows that do not count once each. Repeat counts are written out, and importance weights are refused.
/// </summary>
internal static class Weights
{
    // Weights are often printed to a few digits.
    private const double SumTolerance = 0.01;

    public static FileDraws Settle(FileDraws file, ReadSession session)
    {
        var options = session.Options;
        var named = options.RepeatCounts ?? file.Columns.Select(column => column.Name)
            .FirstOrDefault(name =>
                file.Format == DrawFormat.GetDist && GetDistColumns.IsWeight(name) && !options.IsVariable(name));
        if (file.Columns.FirstOrDefault(column => column.Name == named) is { } counts)
        {
            file = Repeat(file, counts, session);
        }
        else if (options.RepeatCounts is { } missing)
        {
            throw new DrawFileException(
                file.Path, null,
                $"there is no column named '{Excerpt.Of(missing)}' for {Vocabulary.Current.RepeatCounts}.");
        }

        // Only a plain table leaves it open what a column is. The rest list their model's variables.
        var suspects = file.Model.Where(
            column => !options.IsVariable(column.Name) && (file.Format == DrawFormat.Table || column.Name[0] == '.'));
        return suspects.ToList().Aggregate(file, Examine);
    }

    private static FileDraws Examine(FileDraws file, DrawColumn column)
    {
        var (name, words) = (Excerpt.Of(column.Name), Vocabulary.Current);
        var values = column.Chains.SelectMany(chain => chain);
        var remedy = $"If it is a model variable, name it with {words.AsVariable}.";
        var importance = $"{name} looks like importance weights, and no check allows for those. Resample the draws by "
            + $"their weights. {remedy}";
        switch (VariableNames.Plain(column.Name))
        {
            case "logweight" when column.Name[0] == '.':
                return values.All(value => value == column.Chains[0][0])
                    ? Without(file, column).Noting($"left out {name}, which weighs all draws alike.")
                    : throw ImportanceWeights(file, name);
            case "logweight" or "logweights" or "logwt" or "importanceweight" or "importanceweights":
                return file.ObjectingToWeights(importance);
            case "weight" or "weights" or "multiplicity" when values.All(value => value >= 0):
                var total = values.Sum();
                return values.All(double.IsInteger) && values.Min() == 1 && values.Max() > 1
                        ? file.ObjectingToWeights(
                            $"{name} looks like repeat counts. If it is, name it with {words.RepeatCounts}. {remedy}")
                    : Math.Abs(total - 1) < SumTolerance || Math.Abs(total - column.Chains.Length) < SumTolerance
                        ? file.ObjectingToWeights(importance)
                    : file.Noting(
                        $"read {name} as a model variable, so every row counts once. For repeat counts, use "
                        + $"{words.RepeatCounts}.");
            default:
                return file;
        }
    }

    private static FileDraws Repeat(FileDraws file, DrawColumn counts, ReadSession session)
    {
        var name = Excerpt.Of(counts.Name);
        var all = counts.Chains.SelectMany(chain => chain);
        if (!all.All(count => count >= 0) || counts.Chains.Any(chain => chain.Sum() == 0))
        {
            throw new DrawFileException(
                file.Path, null,
                $"{name} cannot be repeat counts: one is negative or missing, or all of a chain's are 0.");
        }

        if (!all.All(double.IsInteger))
        {
            throw ImportanceWeights(file, name);
        }

        file = Without(file, counts);
        var lengths = Array.ConvertAll(counts.Chains, chain => chain.Length);
        if (file.Columns.Any(column => !column.Chains.Select(chain => chain.Length).SequenceEqual(lengths)))
        {
            throw new DrawFileException(
                file.Path, null, $"{name} cannot be repeat counts, since the variables differ in length.");
        }

        var (rows, draws) = (all.Count(), Math.Min(all.Sum(), session.Limits.Values + 1.0));
        session.Reserve(
            (long)draws * (file.Columns.Count + 1) - (long)rows * (file.Columns.Count + 1), file.Path, null);
        foreach (var chains in file.Columns.Select(column => column.Chains))
        {
            for (var i = 0; i < chains.Length; i++)
            {
                chains[i] = Repeat(chains[i], counts.Chains[i]);
            }
        }

        return file.Noting(
            $"read {name} as repeat counts: {Counted.Of(rows, "row")} stand for {Counted.Of((long)draws, "draw")}.");
    }

    private static double[] Repeat(double[] values, double[] counts)
    {
        var draws = new double[(int)counts.Sum()];
        for (int row = 0, filled = 0; row < values.Length; filled += (int)counts[row++])
        {
            draws.AsSpan(filled, (int)counts[row]).Fill(values[row]);
        }

        return draws;
    }

    private static FileDraws Without(FileDraws file, DrawColumn gone) =>
        file with { Columns = [.. file.Columns.Where(column => column != gone)] };

    private static DrawFileException ImportanceWeights(FileDraws file, string name) => new(
        file.Path, null,
        $"{name} holds importance weights, so the rows are not draws from the target. Check the chains from before the "
        + $"weighting, or leave {name} out with {Vocabulary.Current.Exclude} to judge the rows unweighted.");
}

namespace McmcAssert.Draws;

/// <summary>
/// Cobaya can sample the posterior to the power 1/T. Its chain does not say so, but minuslogpost is then divided by T,
/// while minuslogprior and chi2 are not (compute_temperature in Cobaya's collection.py).
/// </summary>
internal static class CobayaTemperature
{
    // Cobaya prints eight digits. This leaves room for a file that was saved again with five.
    private const double Rounding = 1e-3;

    public static void RefuseIfHeated(TableHeader header, string path, DrawReadOptions options)
    {
        if (!options.IsExcluded("minuslogpost") && Of(header) is { } temperature)
        {
            throw new DrawFileException(
                path, null,
                $"the chain was run at temperature {Text.Number(temperature, 4)}, so its rows are not draws from the "
                + "posterior. Check a run at temperature 1, or leave out minuslogpost with "
                + $"{Vocabulary.Current.Exclude} to judge the tempered chain as it is.");
        }
    }

    /// <summary>The one temperature that fits the first rows, unless that is 1.</summary>
    private static double? Of(TableHeader header)
    {
        var plain = Array.ConvertAll(header.Names, VariableNames.Plain);
        var rows = header.Data.Where(row => row.Width == header.Names.Length)
            .Select(row => new Parts(Value(row, "minuslogpost"), Value(row, "minuslogprior"), Value(row, "chi2") / 2))
            .Where(row => double.IsFinite(row.Posterior + row.Prior + row.Likelihood))
            .ToList();
        if (rows.All(row => row.Fits(1)))
        {
            return null;
        }

        var clearest = rows.MaxBy(row => Math.Abs(row.Posterior));
        var temperature = (clearest.Prior + clearest.Likelihood) / clearest.Posterior;
        return temperature > 0 && rows.All(row => row.Fits(temperature)) ? temperature : null;

        double Value(Row row, string name) => Array.IndexOf(plain, name) is >= 0 and var column
            ? CellParser.ValueOf(row[column]) ?? double.NaN
            : double.NaN;
    }

    /// <summary>Minus the log of each.</summary>
    private readonly record struct Parts(double Posterior, double Prior, double Likelihood)
    {
        public bool Fits(double temperature) =>
            Math.Abs(Prior + Likelihood - temperature * Posterior)
            <= Rounding * (Math.Abs(Prior) + Math.Abs(Likelihood));
    }
}

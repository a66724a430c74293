using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

/// <summary>Møller &amp; Mengersen's two methods, on a budget of N terms.</summary>
internal static class Methods
{
    /// <summary>The level of an interval of four standard errors.</summary>
    public const double Alpha = 6.3e-5;

    public static (double[] Lower, double[] Upper) Run<T>(Sandwich<T> sandwich, MonotoneStatistic<T> f, int terms, Rng rng)
    {
        var pairs = sandwich.Run(f, rng).Take(terms).ToArray();
        return (Array.ConvertAll(pairs, pair => pair.Lower), Array.ConvertAll(pairs, pair => pair.Upper));
    }

    /// <summary>Blocks until the budget is spent, which cuts the last one short.</summary>
    public static IEnumerable<SandwichBlock> Blocks<T>(Sandwich<T> sandwich, MonotoneStatistic<T> f, long terms, double epsilon, Rng rng)
    {
        while (terms > 0)
        {
            var block = SandwichBlock.Take(sandwich.Run(f, rng), terms, epsilon);
            terms -= block.Length;
            yield return block;
        }
    }

    /// <summary>A row that holds exactly when the interval covers the mean.</summary>
    public static void AddCovers(PaperTable table, string quantity, SandwichInterval interval, double mean) =>
        table.Holds(quantity, (interval.Lower + interval.Upper) / 2, Within((interval.Upper - interval.Lower) / 2), mean);
}

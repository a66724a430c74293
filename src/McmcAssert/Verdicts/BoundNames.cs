namespace McmcAssert.Verdicts;

/// <summary>What a <see cref="Plan"/> calls each bound.</summary>
internal static class BoundNames
{
    public const string RobustMean = "robust mean of independent chains";
    public const string RobustMeanWithBias =
        RobustMean + ", allowing for the bias of the start (Jiang et al., Theorem 2)";
    public const string Chebyshev = "Chebyshev's inequality";
    public const string ReversibleChebyshev = "Chebyshev bound (Gyori & Paulin, eq. 2.8)";
    public const string GeneralChebyshev = "Chebyshev bound (Gyori & Paulin, eq. 2.11)";
    public const string Bernstein = "Bernstein bound (Gyori & Paulin, eq. 2.9)";
    public const string Hoeffding = "Hoeffding bound (León & Perron)";
    public const string TwoState = "two-state bound (León & Perron)";
    public const string TwoStateWithVariance = "two-state bound with variance (León & Perron, Bennett)";
    public const string TiltedMatrix = "Chernoff's bound from the tilted transition matrix";
    public const string BetsOnRuns =
        "betting bounds on independent runs (Waudby-Smith & Ramdas), and their robust mean at the cap";
    public const string CentralLimit = "central limit theorem, with the Monte Carlo standard error";
    public const string Sandwich =
        "independent sandwich blocks, with an empirical Bernstein bound that is valid at any stopping time";

    public static string Sequential(string bound) => $"sequential {bound}";

    public static string SequentialByVille(string bound) => $"sequential {bound}, with Ville's inequality";

    public static string RobustMeanOfBlocks(int blocks, bool areSpaced) =>
        $"robust mean of {Text.Count(blocks)} {(areSpaced ? "spaced blocks" : "independent chains")}";
}

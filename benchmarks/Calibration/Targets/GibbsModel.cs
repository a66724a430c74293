using MathNet.Numerics.Distributions;

namespace McmcAssert.Calibration;

/// <summary>The ten faults of <see cref="GibbsModel"/>, two for each block.</summary>
internal enum GibbsFault
{
    None,
    MuForgetsItsPrior,
    MuUsesVarianceAsDeviation,
    TauHasTooLargeAShape,
    TauForgetsToHalveItsSum,
    ThetaUsesVarianceAsDeviation,
    ThetaIgnoresTheSlope,
    BetaForgetsItsPrior,
    BetaDoublesItsVariance,
    SigmaForgetsItsPriorRate,
    SigmaCountsHalfOfTheData,
}

/// <summary>
/// A regression with six random intercepts, and its Gibbs sweep of five blocks: y ~ N(theta + beta·x, sigma2) and
/// theta ~ N(mu, tau2), with normal priors on mu and beta, and inverse gamma priors on the variances.
/// </summary>
internal static class GibbsModel
{
    private const int Groups = 6;
    private const int Mu = 0, Tau = 1, Theta = 2, Beta = Theta + Groups, Sigma = Beta + 1;
    private const double MuPrecision = 1, BetaPrecision = 4, Shape = 3, Rate = 2;

    private static readonly (int Group, double X, double Y)[] Data = Simulate(new Rng(1));

    public static string[] Names { get; } =
        ["mu", "tau2", .. Enumerable.Range(0, Groups).Select(j => $"theta[{j}]"), "beta", "sigma2"];

    public static double LogDensity(double[] s) => s[Tau] <= 0 || s[Sigma] <= 0
        ? double.NegativeInfinity
        : -(MuPrecision * s[Mu] * s[Mu] + BetaPrecision * s[Beta] * s[Beta]) / 2
            - (Shape + 1 + Groups / 2.0) * Math.Log(s[Tau]) - (Rate + GroupSquares(s) / 2) / s[Tau]
            - (Shape + 1 + Data.Length / 2.0) * Math.Log(s[Sigma]) - (Rate + DataSquares(s) / 2) / s[Sigma];

    /// <param name="thetaWidth">A factor on the deviation of each intercept's update.</param>
    public static Chain<double[]> Sampler(GibbsFault fault, double thetaWidth = 1) => Chain
        .Create<double[]>(_ => [.. Names.Select(_ => 1.0)], (s, rng) => Sweep([.. s], rng, fault, thetaWidth))
        .WithCoordinateNames(Names);

    private static double[] Sweep(double[] s, Rng rng, GibbsFault fault, double thetaWidth)
    {
        var precision = Groups / s[Tau] + If(GibbsFault.MuForgetsItsPrior, 0, MuPrecision);
        var width = If(GibbsFault.MuUsesVarianceAsDeviation, 1 / Math.Sqrt(precision), 1);
        s[Mu] = Normal(s[Theta..Beta].Sum() / s[Tau], precision, width);

        var shape = Shape + If(GibbsFault.TauHasTooLargeAShape, Groups, Groups / 2.0);
        s[Tau] = 1 / Gamma.Sample(rng, shape, Rate + GroupSquares(s) / If(GibbsFault.TauForgetsToHalveItsSum, 1, 2));

        var slope = If(GibbsFault.ThetaIgnoresTheSlope, 0, s[Beta]);
        for (var j = 0; j < Groups; j++)
        {
            var rows = Array.FindAll(Data, row => row.Group == j);
            precision = 1 / s[Tau] + rows.Length / s[Sigma];
            width = If(GibbsFault.ThetaUsesVarianceAsDeviation, 1 / Math.Sqrt(precision), thetaWidth);
            s[Theta + j] = Normal(s[Mu] / s[Tau] + rows.Sum(row => row.Y - slope * row.X) / s[Sigma], precision, width);
        }

        precision = Data.Sum(row => row.X * row.X) / s[Sigma] + If(GibbsFault.BetaForgetsItsPrior, 0, BetaPrecision);
        width = If(GibbsFault.BetaDoublesItsVariance, Math.Sqrt(2), 1);
        s[Beta] = Normal(Data.Sum(row => row.X * (row.Y - s[Theta + row.Group])) / s[Sigma], precision, width);

        shape = Shape + Data.Length / If(GibbsFault.SigmaCountsHalfOfTheData, 4, 2);
        s[Sigma] = 1 / Gamma.Sample(rng, shape, If(GibbsFault.SigmaForgetsItsPriorRate, 0, Rate) + DataSquares(s) / 2);
        return s;

        double If(GibbsFault planted, double wrong, double right) => fault == planted ? wrong : right;

        double Normal(double sum, double precision, double factor) =>
            sum / precision + factor * rng.NextGaussian() / Math.Sqrt(precision);
    }

    private static double GroupSquares(double[] s)
    {
        var sum = 0.0;
        foreach (var theta in s.AsSpan(Theta..Beta))
        {
            sum += (theta - s[Mu]) * (theta - s[Mu]);
        }

        return sum;
    }

    private static double DataSquares(double[] s)
    {
        var sum = 0.0;
        foreach (var (group, x, y) in Data)
        {
            var residual = y - s[Theta + group] - s[Beta] * x;
            sum += residual * residual;
        }

        return sum;
    }

    // The covariate has a positive mean, so the slope and the intercepts are correlated.
    private static (int, double, double)[] Simulate(Rng rng)
    {
        var intercepts = Array.ConvertAll(VectorSamplers.Normals(rng, Groups), z => 1.5 + z);
        return [.. Enumerable.Range(0, 4 * Groups).Select(i =>
        {
            var x = 0.5 + rng.NextGaussian();
            return (i % Groups, x, intercepts[i % Groups] + x + rng.NextGaussian());
        })];
    }
}

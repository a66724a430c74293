using MathNet.Numerics.Distributions;

namespace McmcAssert.Tests.SingleMoves;

/// <summary>
/// A Gibbs sampler with five blocks, and ten faults to plant in it. Four groups have effects theta ~ N(mu, tau2), and
/// three observations each, y ~ N(theta + beta·w, sigma2). The priors are N(0, 4) for mu, N(0, 1) for beta, and
/// inverse gamma with shape 3 and scale 2 for both variances.
/// </summary>
internal static class FiveBlocks
{
    private const int Groups = 4, Mu = 4, Tau2 = 5, Beta = 6, Sigma2 = 7;

    private static readonly double[][] Y = [[2.1, 3.4, 4.9], [0.2, 1.9, 2.2], [3.3, 3.1, 5.8], [-0.6, 1.2, 1.7]];
    private static readonly double[] W = [-0.5, 0.5, 1.5];

    public static string[] Names { get; } = ["theta1", "theta2", "theta3", "theta4", "mu", "tau2", "beta", "sigma2"];

    public static (string Block, string Fault)[] Faults { get; } =
    [
        ("theta", "variance as deviation"), ("theta", "slope left out"),
        ("mu", "prior left out"), ("mu", "last group left out"),
        ("tau2", "shape short by a half"), ("tau2", "squares not halved"),
        ("beta", "prior left out"), ("beta", "wrong variance"),
        ("sigma2", "groups counted for observations"), ("sigma2", "scale as rate"),
    ];

    public static double[] Start(Rng rng) => [0, 0, 0, 0, rng.NextGaussian(), 1, 0, 1];

    public static double LogDensity(double[] x) => x[Tau2] > 0 && x[Sigma2] > 0
        ? -(4 + Groups / 2.0) * Math.Log(x[Tau2]) - (2 + EffectSquares(x) / 2) / x[Tau2]
            - (4 + Groups * W.Length / 2.0) * Math.Log(x[Sigma2]) - (2 + ResidualSquares(x) / 2) / x[Sigma2]
            - x[Mu] * x[Mu] / 8 - x[Beta] * x[Beta] / 2
        : double.NegativeInfinity;

    public static Move<double[]>[] Moves(string? block = null, string? fault = null)
    {
        return
        [
            Block("theta", DrawEffects), Block("mu", DrawMean), Block("tau2", DrawEffectVariance),
            Block("beta", DrawSlope), Block("sigma2", DrawNoiseVariance),
        ];

        Move<double[]> Block(string name, Action<double[], string?, Rng> draw) => new(name, (x, rng) =>
        {
            draw(x, name == block ? fault : null, rng);
            return x;
        });
    }

    private static void DrawEffects(double[] x, string? fault, Rng rng)
    {
        var variance = 1 / (W.Length / x[Sigma2] + 1 / x[Tau2]);
        for (var group = 0; group < Groups; group++)
        {
            var sum = Y[group].Sum() - (fault == "slope left out" ? 0 : x[Beta] * W.Sum());
            var deviation = fault == "variance as deviation" ? variance : Math.Sqrt(variance);
            x[group] = Normal.Sample(rng, variance * (sum / x[Sigma2] + x[Mu] / x[Tau2]), deviation);
        }
    }

    private static void DrawMean(double[] x, string? fault, Rng rng)
    {
        var groups = fault == "last group left out" ? Groups - 1 : Groups;
        var variance = 1 / (groups / x[Tau2] + (fault == "prior left out" ? 0 : 0.25));
        x[Mu] = Normal.Sample(rng, variance * x[..groups].Sum() / x[Tau2], Math.Sqrt(variance));
    }

    private static void DrawEffectVariance(double[] x, string? fault, Rng rng) => x[Tau2] = 1 / Gamma.Sample(
        rng,
        3 + Groups / 2.0 - (fault == "shape short by a half" ? 0.5 : 0),
        2 + EffectSquares(x) / (fault == "squares not halved" ? 1 : 2));

    private static void DrawSlope(double[] x, string? fault, Rng rng)
    {
        var noise = fault == "wrong variance" ? x[Tau2] : x[Sigma2];
        var variance = 1 / (Groups * W.Sum(w => w * w) / noise + (fault == "prior left out" ? 0 : 1));
        var sum = Sum((group, i) => W[i] * (Y[group][i] - x[group]));
        x[Beta] = Normal.Sample(rng, variance * sum / noise, Math.Sqrt(variance));
    }

    private static void DrawNoiseVariance(double[] x, string? fault, Rng rng)
    {
        var count = fault == "groups counted for observations" ? Groups : Groups * W.Length;
        var rate = 2 + ResidualSquares(x) / 2;
        x[Sigma2] = 1 / Gamma.Sample(rng, 3 + count / 2.0, fault == "scale as rate" ? 1 / rate : rate);
    }

    private static double EffectSquares(double[] x) => x[..Groups].Sum(theta => (theta - x[Mu]) * (theta - x[Mu]));

    private static double ResidualSquares(double[] x) => Sum((group, i) =>
    {
        var residual = Y[group][i] - x[group] - x[Beta] * W[i];
        return residual * residual;
    });

    private static double Sum(Func<int, int, double> term)
    {
        var sum = 0.0;
        for (var cell = 0; cell < Groups * W.Length; cell++)
        {
            sum += term(cell / W.Length, cell % W.Length);
        }

        return sum;
    }
}

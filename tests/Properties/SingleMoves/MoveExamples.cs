using McmcAssert.Tests.Docs;

namespace McmcAssert.Tests.SingleMoves;

/// <summary>A normal model for eight numbers with mean 4.8, whose update of sigma lacks its Hastings term.</summary>
public class MoveExamples
{
    [Fact]
    public void MissingHastingsTerm_IsNamedAsShown()
    {
        var failure = Assert.Throws<McmcAssertionException>(() =>
        {
            // begin-snippet: moves-vector
            Assert.McmcDetailedBalance(
                LogPosterior, start: rng => [0, 1], moves: [new("mu", UpdateMu), new("sigma", UpdateSigma)],
                tol: 0.05, alpha: 1e-6, names: ["mu", "sigma"]);
            // end-snippet
        });

        var headline = failure.Message.Split('\n')[0];
        Assert.Contains("·ln(sigma)", headline);
        Assert.All(["README.md", "docs/moves.md"], page =>
            Assert.Contains(headline, File.ReadAllText(Path.Combine(ManualTests.Root, page)).Replace("\n  ", " ")));
    }

    [Fact]
    public void FailedTargets_PointsHere()
    {
        var chain = Chain.Create(rng => rng.NextGaussian(), (_, rng) => 1 + rng.NextGaussian());

        Mcmc.Targets(x => -x * x / 2, chain, tol: 0.1, alpha: 1e-4).Is(Outcome.Failed, "McmcDetailedBalance");
    }

    private static double LogPosterior(double[] x) => x[1] > 0
        ? -9 * Math.Log(x[1]) - (9 + 8 * (x[0] - 4.8) * (x[0] - 4.8)) / (2 * x[1] * x[1])
        : double.NegativeInfinity;

    private static double[] UpdateMu(double[] x, Rng rng) => [4.8 + x[1] / Math.Sqrt(8) * rng.NextGaussian(), x[1]];

    private static double[] UpdateSigma(double[] x, Rng rng)
    {
        double[] y = [x[0], x[1] * Math.Exp(0.6 * rng.NextGaussian())];
        return rng.Accepts(LogPosterior(y) - LogPosterior(x)) ? y : x;
    }
}

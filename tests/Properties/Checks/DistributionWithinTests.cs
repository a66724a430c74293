using MathNet.Numerics.Distributions;

namespace McmcAssert.Tests.Checks;

public class DistributionWithinTests
{
    [Fact]
    public void CorrectSampler_Passes() =>
        Assert.Equal(39, Mcmc.DistributionWithin(Phi, Samplers.Normal(), x => x, 0.02, 1e-6).Is(Outcome.Passed, "Estimated").Findings.Count);

    [Fact]
    public void RightMeanAndVariance_WrongShape_Fails()
    {
        // The Laplace law with variance 1 is up to 0.062 from the normal.
        var laplace = Samplers.Metropolis(x => -Math.Sqrt(2) * Math.Abs(x), 2.4, rng => rng.NextGaussian());
        var worst = Mcmc.DistributionWithin(Phi, laplace, x => x, 0.02, 1e-6).Is(Outcome.Failed, "P(f ≤ ").Findings[0];
        Assert.Equal(0.062, Math.Abs(worst.Estimate - worst.Expected!.Value), 0.02);
    }

    [Fact]
    public void DiscreteLaw_OffByOne_Fails()
    {
        var model = McmcAssert.ReferenceModels.ClosedForm.Ehrenfest(10);
        Mcmc.DistributionWithin(model.DistributionFunction, model.DeclaredChain, count => count + 1, 0.05, 1e-6).Is(Outcome.Failed, "Guaranteed");
    }

    [Fact]
    public void NotADistributionFunction_Throws()
    {
        Func<double, double>[] wrong = [x => Normal.PDF(0, 1, x), _ => double.NaN, x => 2 * Phi(x), x => 1 - Phi(x)];
        Assert.All(wrong, cdf => Assert.ThrowsAny<ArgumentException>(() => Mcmc.DistributionWithin(cdf, Samplers.Normal(), x => x, 0.1, 0.01)));
    }

    private static double Phi(double x) => Normal.CDF(0, 1, x);
}

using MathNet.Numerics.Distributions;
using static McmcAssert.Calibration.TargetCases;
using static McmcAssert.Calibration.VectorSamplers;

namespace McmcAssert.Tests.NoKnownAnswer;

public class TargetsWithGradientTests
{
    [Fact]
    public void ManyCoordinates_TakeFewCallsForEachDraw()
    {
        long calls = 0;
        T Counted<T>(T result)
        {
            Interlocked.Increment(ref calls);
            return result;
        }

        var verdict = Mcmc.Targets(
            x => Counted(LogNormal(x)), x => Counted(NormalGradient(x)), Independent(rng => Normals(rng, 200)), 0.05,
            1e-6);

        verdict.Is(Outcome.Passed, $"{Text.Count(calls)} calls of the log density and its gradient");
        Assert.InRange(calls, 1, 1_000_000);
    }

    [Theory]
    [InlineData(0.2, 1, @"x\[1\] is about 0\.[12]\d* too high")]
    [InlineData(0, 0.85, @"x\[1\] is about 1\d% too narrow")]
    public void WrongLaw_IsDescribed(double mean, double deviation, string words) => Assert.Matches(
        words,
        Check(LogNormal, NormalGradient, rng => [rng.NextGaussian(), mean + deviation * rng.NextGaussian()]).Reason);

    /// <summary>Stein's identity fails at a bound where the density is not 0, and so would the sampler.</summary>
    [Fact]
    public void BoundedCoordinate_KeepsItsShifts() => Check(
        x => x[0] > 0 ? -x[0] - x[1] * x[1] / 2 : double.NegativeInfinity,
        x => [-1, -x[1]],
        rng => [Exponential.Sample(rng, 1), rng.NextGaussian()]).Is(Outcome.Passed, "for 1 of 2 coordinates");

    [Fact]
    public void DensityThatJumps_KeepsItsShifts() => Check(
        x => LogNormal(x) + (x[0] > 0 ? Math.Log(3) : 0),
        NormalGradient,
        rng => [Math.Abs(rng.NextGaussian()) * (rng.Next(4) == 0 ? -1 : 1)]).Is(Outcome.Passed, "a jump or a hole");

    [Fact]
    public void DensityWithAKink_UsesTheGradient() =>
        Check(x => -Math.Abs(x[0]), x => [-Math.Sign(x[0])], rng => [Laplace.Sample(rng, 0, 1)])
            .Is(Outcome.Passed, "the probes use it");

    [Fact]
    public void BrokenGradient_IsNamed()
    {
        Check(LogNormal, _ => [], rng => Normals(rng, 1)).Is(Outcome.Failed, "the gradient returned 0 numbers");
        Check(LogNormal, _ => throw new FormatException("None."), rng => Normals(rng, 1))
            .Is(Outcome.Failed, "the gradient threw FormatException");
    }

    private static Verdict Check(
        Func<double[], double> logDensity, Func<double[], double[]> gradient, Func<Rng, double[]> draw) =>
        Mcmc.Targets(logDensity, gradient, Independent(draw), tol: 0.05, alpha: 1e-6);
}

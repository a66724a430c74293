using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using McmcAssert;
using McmcAssert.ReferenceModels;
using Outcome = McmcAssert.Outcome;

namespace SuiteSample;

public class RandomTargetTests
{
    // begin-snippet: suite-property
    private const int Cases = 10;

    public static Arbitrary<TestTarget> Targets() => Arb.From(
        Gen.Choose(0, int.MaxValue - 1).Select(seed => TestTargets.Random(new Rng(seed))),
        target => target.Simpler());

    // Any case can fail by chance, so they share alpha. Shrinking starts only after a failure, and needs no share.
    [Property(MaxTest = Cases, Arbitrary = [typeof(RandomTargetTests)], Replay = "1,3")]
    public void MetropolisIsRightOnAnyTarget(TestTarget target) => SamplerSuite
        .Run(MathNetSamplers.Metropolis, tol: 0.2, alpha: 1e-6 / Cases, targets: [target], draws: 50)
        .EnsurePassed();
    // end-snippet

    /// <summary>
    /// The sampler clamps its proposals at the bounds, so only a target with a bound can show its fault.
    /// </summary>
    [Fact]
    public void FailureShrinksToASmallTarget()
    {
        var failures = new List<TestTarget>();
        var property = Prop.ForAll(Targets(), target =>
        {
            var card = SamplerSuite.Run(Clamping, tol: 0.1, alpha: 1e-6 / Cases, targets: [target], draws: 50);
            failures.AddRange(card.Outcome == Outcome.Failed ? [target] : []);
            return card.Outcome != Outcome.Failed;
        });

        Assert.ThrowsAny<Exception>(
            () => property.Check(Config.QuickThrowOnFailure.WithMaxTest(Cases).WithReplay(1, 3)));

        Assert.DoesNotContain(failures[0], TestTargets.All);
        Assert.Contains(failures[^1], TestTargets.All);
        Assert.False(failures[^1].IsUnbounded);
    }

    private static Chain<double[]> Clamping(TestTarget target) => Chain.Create(target.Draw, (x, rng) =>
    {
        double[] y =
        [
            .. x.Select((value, i) =>
                Math.Clamp(value + target.Scale[i] * rng.NextGaussian(), target.Lower[i], target.Upper[i])),
        ];
        return Math.Log(rng.NextDouble()) < target.LogDensity(y) - target.LogDensity(x) ? y : x;
    });
}

using McmcAssert;
using McmcAssert.ReferenceModels;

namespace Samplers.Tests;

public class SamplerTests
{
    // The tests run once for each mutant, so they take short runs on a few targets of different kinds.
    private const int Draws = 30;

    private static readonly TestTarget[] Targets =
    [
        TestTargets.Named("off-centre"),
        TestTargets.Named("skew"),
        TestTargets.Named("mass at a bound"),
        TestTargets.Named("mixed scales"),
    ];

    // begin-snippet: mutation-tests
    [Fact]
    public void HamiltonianIsRightAndEfficient()
    {
        var card = SamplerSuite.Run(
            target => Chain.Create(target.Draw, (x, rng) =>
                new Hamiltonian(target.LogDensity, Limited(target.Gradient), Steps(target, 0.4), 4).Step(x, rng)),
            tol: 0.05, alpha: 1e-6, targets: Targets, draws: Draws);

        card.EnsurePassed();                                // the law
        card.MatchesBaseline(alpha: 1e-6).EnsurePassed();   // the cost
    }

    [Fact]
    public void GradientIsRight()
    {
        var banana = TestTargets.Named("banana");

        Assert.McmcGradientMatches(
            banana.LogDensity, x => CentralDifferences.Gradient(banana.LogDensity, x, 1e-5), at: banana.Draw);
    }
    // end-snippet

    [Fact]
    public void LangevinIsRightAndEfficient()
    {
        var card = SamplerSuite.Run(
            target => Chain.Create(
                target.Draw, new Langevin(target.LogDensity, target.Gradient, Steps(target, 1.2)).Step),
            tol: 0.05, alpha: 1e-6, targets: Targets, draws: Draws);

        card.EnsurePassed();
        card.MatchesBaseline(alpha: 1e-6).EnsurePassed();
    }

    /// <summary>The bracket is narrow and short, so that both stepping out and its limit come into play.</summary>
    [Fact]
    public void SliceIsRightAndEfficient()
    {
        var card = SamplerSuite.Run(
            target => Chain.Create(target.Draw, (x, rng) =>
                new Slice(Limited(target.LogDensity), Steps(target, 1), 4).Step(x, rng)),
            tol: 0.05, alpha: 1e-6, targets: Targets, draws: Draws);

        card.EnsurePassed();
        card.MatchesBaseline(alpha: 1e-6).EnsurePassed();
    }

    private static double[] Steps(TestTarget target, double share) => [.. target.Scale.Select(scale => share * scale)];

    /// <summary>Ends a mutant's endless loop at once, where Stryker would wait for its timeout.</summary>
    private static Func<double[], T> Limited<T>(Func<double[], T> f)
    {
        var calls = 0;
        return x => ++calls < 10_000 ? f(x) : throw new InvalidOperationException("The step does not end.");
    }
}

using McmcAssert;
using McmcAssert.ReferenceModels;
using Xunit.Abstractions;

namespace SuiteSample;

/// <summary>A loose tolerance and short runs keep these tests quick.</summary>
public class MathNetTests(ITestOutputHelper output)
{
    private static readonly TestTarget[] Scalars = [.. TestTargets.All.Where(target => target.IsScalar)];

    [Fact]
    public void MetropolisPasses()
    {
        // begin-snippet: suite-run
        Scorecard card = SamplerSuite.Run(MathNetSamplers.Metropolis, tol: 0.1, alpha: 1e-6, draws: 50);

        output.WriteLine(card.ToString());
        card.EnsurePassed();
        // end-snippet

        // begin-snippet: suite-baseline
        card.MatchesBaseline(alpha: 1e-6).EnsurePassed();
        // end-snippet
    }

    [Fact]
    public void MetropolisHastingsPasses() =>
        SamplerSuite.Run(MathNetSamplers.MetropolisHastings, tol: 0.2, alpha: 1e-6, draws: 50).EnsurePassed();

    [Fact]
    public void SlicePasses()
    {
        // begin-snippet: suite-filter
        var scalars = TestTargets.All.Where(target => target.IsScalar);

        SamplerSuite.Run(MathNetSamplers.Slice, tol: 0.1, alpha: 1e-6, targets: scalars, draws: 50).EnsurePassed();
        // end-snippet
    }

    /// <summary>Its numerical derivative is NaN beyond a bound.</summary>
    [Fact]
    public void ScalarHamiltonianPasses() => SamplerSuite.Run(
        target => MathNetSamplers.ScalarHamiltonian(target),
        tol: 0.1, alpha: 1e-6, targets: Scalars.Where(target => target.IsUnbounded), draws: 50).EnsurePassed();

    [Fact]
    public void HamiltonianPasses() =>
        SamplerSuite.Run(
            target => MathNetSamplers.Hamiltonian(target), tol: 0.2, alpha: 1e-6, draws: 50).EnsurePassed();

    /// <summary>Math.NET 5.0.0 draws the momentum with this deviation, but keeps unit mass.</summary>
    [Theory]
    [InlineData(0.8)]
    [InlineData(2)]
    public void HamiltonianWithAnotherMomentumFails(double pSdv)
    {
        TestTarget[] targets = [TestTargets.Named("normal"), TestTargets.Named("skew")];

        var scalar = SamplerSuite.Run(t => MathNetSamplers.ScalarHamiltonian(t, pSdv), 0.1, 1e-6, null, targets, 50);
        var vector = SamplerSuite.Run(t => MathNetSamplers.Hamiltonian(t, pSdv), 0.1, 1e-6, null, targets, 50);

        output.WriteLine(scalar.ToString());
        Assert.Equal((Outcome.Failed, "normal"), (scalar.Outcome, scalar.FirstProblem?.Target.Name));
        Assert.Equal((Outcome.Failed, "normal"), (vector.Outcome, vector.FirstProblem?.Target.Name));
    }
}

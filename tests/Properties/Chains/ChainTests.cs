namespace McmcAssert.Tests.Chains;

public class ChainTests
{
    [Fact]
    public void Run_LeavesOutTheStart() => Assert.Equal([1, 2, 3], Chain.Create(_ => 0, (x, _) => x + 1).Run(new Rng(0)).Take(3));

    [Fact]
    public void Declarations_LeaveTheOriginalAlone()
    {
        var chain = Samplers.TwoState(0.5, 0.5);
        _ = chain.Reversible().WithSpectralGap(0.5).StartsStationary().Thinned(3);
        Assert.Equal(Assurance.Estimated, Mcmc.PlanEstimateWithin(chain, x => x == 1, 0.1, 0.01).Assurance);
    }

    [Fact]
    public void Thinned_KeepsEveryFewStatesAndCountsAllSteps()
    {
        Assert.Equal([3, 6], Chain.Create(_ => 0, (x, _) => x + 1).Thinned(3).Run(new Rng(0)).Take(2));

        var thinned = Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.5).Thinned(5), x => x == 1, 0.02, 0.01)
            .Is(Outcome.Passed, "Guaranteed");
        var direct = Mcmc.PlanEstimateWithin(0.5, Samplers.DeclaredTwoState(1 - Math.Pow(0.9, 5), 0.5), x => x == 1, 0.02, 0.01);
        Assert.Equal(5 * direct.TotalSteps, thinned.Steps);
    }

    [Fact]
    public void Thinned_EvenSpacing_DropsAGapThatSaysNothingOfNegativeEigenvalues() =>
        Assert.Equal(Assurance.Estimated, Mcmc.PlanEstimateWithin(Samplers.DeclaredTwoState(1.9, 0.5).Thinned(2), x => x == 1, 0.1, 0.01).Assurance);

    [Fact]
    public void Create_StepChangesASharedStartInPlace_ChainsStayApart()
    {
        double[] start = [0, 0];
        var chain = Chain.Create(_ => start, (state, rng) =>
        {
            state[0] = 0.6 * state[1] + 0.8 * rng.NextGaussian();
            state[1] = 0.6 * state[0] + 0.8 * rng.NextGaussian();
            return state;
        });

        Mcmc.EstimateWithin(0.6, chain, x => x[0] * x[1], 0.05, 1e-6).Is(Outcome.Passed);
        Assert.Equal([0, 0], start);
    }

    [Fact]
    public void FromSampler_DisposesEverySampler()
    {
        var made = new System.Collections.Concurrent.ConcurrentBag<Source>();
        Mcmc.EstimateWithin(0.5, Chain.FromSampler(Make, source => source.Rng.NextDouble()), x => x, 0.05, 0.01).Is(Outcome.Passed);
        Assert.NotEmpty(made);
        Assert.All(made, source => Assert.True(source.IsDisposed));

        Source Make(Rng rng)
        {
            var source = new Source(rng);
            made.Add(source);
            return source;
        }
    }

    [Fact]
    public void Declarations_OutOfRange_Throw()
    {
        var (chain, f) = (Samplers.Normal(), new Statistic<double>("x", x => x));
        Assert.Throws<ArgumentOutOfRangeException>("gap", () => chain.WithSpectralGap(0));
        Assert.Throws<ArgumentOutOfRangeException>("gap", () => chain.WithAbsoluteSpectralGap(1.5));
        Assert.Throws<ArgumentOutOfRangeException>("gap", () => chain.WithPseudoSpectralGap(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("steps", () => chain.WithMixingTime(0));
        Assert.Throws<ArgumentOutOfRangeException>("max", () => f.WithRange(1, 1));
        Assert.Throws<ArgumentOutOfRangeException>("variance", () => f.WithVariance(-1));
    }

    private sealed class Source(Rng rng) : IDisposable
    {
        public Rng Rng { get; } = rng;

        public bool IsDisposed { get; private set; }

        public void Dispose() => IsDisposed = true;
    }
}

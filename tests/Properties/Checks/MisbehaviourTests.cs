namespace McmcAssert.Tests.Checks;

/// <summary>Samplers and machines that break in ways which say nothing of a sampler's law.</summary>
public class MisbehaviourTests
{
    [Fact]
    public void StateSharedBetweenChains_IsNamed()
    {
        // The first chain of the main run finds its scratch space overwritten, as it would by another thread.
        var starts = 0;
        var racy = Chain.FromSampler(
            rng => (Rng: rng, IsOverwritten: Interlocked.Increment(ref starts) is > 16 and <= 24),
            sampler => sampler.Rng.NextGaussian() + (sampler.IsOverwritten ? 5 : 0)).WithWalkers(1);

        var verdict = Mcmc.EstimateWithin(0, racy, x => x, 0.1, 1e-6, new() { StopEarly = true });

        verdict.Is(Outcome.Inconclusive, "shares state between chains", "MaxDegreeOfParallelism");
    }

    [Fact]
    public void StateThatAllChainsHold_IsNamedWhenThePilotGivesUp()
    {
        // Each start resets the one array, so a chain repeats itself when alone.
        var shared = new double[1];
        var aliased = Chain.Create(_ => shared[0] = 0, (_, rng) => shared[0] += rng.NextGaussian());

        Mcmc.EstimateWithin(0, aliased, x => x, 0.1, 1e-6, new() { MaxSteps = 400_000, MaxDegreeOfParallelism = 1 })
            .Is(Outcome.Inconclusive, "shares state between chains");
    }

    [Fact]
    public void FaultThatDoesNotRecurAlone_SaysSo()
    {
        var calls = 0;
        var racy = Chain.Create(
            _ => 0.0, (_, rng) => rng.NextGaussian() / (Interlocked.Increment(ref calls) == 100 ? 0 : 1));
        var broken = Chain.Create(_ => 0.0, (_, rng) => rng.NextDouble() < 0.01 ? double.NaN : rng.NextGaussian());

        Mcmc.EstimateWithin(0, racy, x => x, 0.1, 1e-6).Is(Outcome.Failed, "did not break", "MaxDegreeOfParallelism");
        Assert.DoesNotContain(
            "Replayed", Mcmc.EstimateWithin(0, broken, x => x, 0.1, 1e-6).Is(Outcome.Failed).ToString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void SortedRuns_AreNamedSoon(int dimension)
    {
        var sorted = Chain.FromRuns((seed, draws) =>
        {
            var rng = new Rng(seed);
            return Enumerable.Range(0, draws).Select(
                _ => Enumerable.Range(0, dimension).Select(_ => rng.NextGaussian()).ToArray()).OrderBy(LogDensity);
        });

        Verdict[] verdicts = [Mcmc.EstimateWithin(1, sorted, x => x[0] * x[0], 0.05, 1e-6), Mcmc.Targets(
            LogDensity, sorted, 0.05, 1e-6)];

        Assert.All(verdicts, verdict =>
            Assert.InRange(verdict.Is(Outcome.Inconclusive, "each run looks sorted").Steps, 0, 300_000));

        static double LogDensity(double[] x) => -x.Sum(value => value * value) / 2;
    }

    [Fact]
    public void LogDensityThatNeverReturns_EndsAtTheTimeLimit()
    {
        using var released = new SemaphoreSlim(0);
        var verdict = Mcmc.Targets(
            _ => released.Wait(Timeout.Infinite) ? 0 : 1, Samplers.Normal(), 0.05, 1e-6,
            new() { TimeLimit = TimeSpan.FromSeconds(0.3) });
        verdict.Is(Outcome.Inconclusive, "TimeLimit");

        var options = new McmcOptions { TimeLimit = TimeSpan.FromSeconds(0.3) };
        Mcmc.DistributionWithin(_ => released.Wait(Timeout.Infinite) ? 0 : 1, Samplers.Normal(), x => x, 0.1, 1e-6, options)
            .Is(Outcome.Inconclusive, "TimeLimit");
    }

    [Fact]
    public void StepThatNeverReturns_EndsWhenCancelled()
    {
        using var cancellation = new CancellationTokenSource();
        using var released = new SemaphoreSlim(0);
        var hanging = Chain.Create(_ => 0.0, (x, _) =>
        {
            cancellation.Cancel();
            return released.Wait(Timeout.Infinite) ? x : 0;
        });

        Assert.Throws<OperationCanceledException>(
            () => Mcmc.EstimateWithin(0, hanging, x => x, 0.1, 1e-6, new() { CancellationToken = cancellation.Token }));
    }

    [Fact]
    public void FaultOfTheMachine_IsAnErrorAndNoVerdict()
    {
        Exception[] faults = [new InsufficientMemoryException(), new IOException(
            "No space left on device", hresult: 28)];
        foreach (var fault in faults)
        {
            var chain = Chain.Create<double>(_ => 0, (_, _) => throw fault);
            Assert.Same(fault, Record.Exception(() => Mcmc.EstimateWithin(0, chain, x => x, 0.1, 1e-6)));
            Assert.Same(fault, Record.Exception(() => Mcmc.Targets(_ => throw fault, Samplers.Normal(), 0.1, 1e-6)));
        }

        var own = Chain.Create<double>(_ => 0, (_, _) => throw new FileNotFoundException("data.csv"));
        Mcmc.EstimateWithin(0, own, x => x, 0.1, 1e-6).Is(Outcome.Failed, "the sampler threw");
    }

    [Fact]
    public void MissingProgram_IsAnErrorThatNamesIt()
    {
        var missing = Chain.FromCommand(["no-such-sampler", "{seed}"]);
        Assert.Contains("no-such-sampler", Assert.Throws<IOException>(
            () => Mcmc.EstimateWithin(0, missing, x => x[0], 0.1, 1e-6)).Message);
    }

    [Fact]
    public void TooManyMoments_AreRefusedAtOnce()
    {
        var unused = Chain.Independent<double[]>(_ => throw new InvalidOperationException());
        var refusal = Assert.Throws<ArgumentException>(
            "mean", () => Mcmc.MomentsWithin(new double[501], new double[501, 501], unused, 0.05, 1e-6));
        Assert.Contains("at most 500", refusal.Message);
        Assert.Contains("EstimatesWithin", refusal.Message);
    }

    [Theory]
    [InlineData(1.0, Outcome.Passed)]
    [InlineData(1.5, Outcome.Failed)]
    public void ThousandsOfMoments_AreJudgedAsFewAre(double lastDeviation, Outcome outcome)
    {
        const int Size = 50;
        var identity = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseIdentity<double>(Size).ToArray();
        var draws = Chain.Independent(rng =>
            Enumerable.Range(1, Size).Select(i => rng.NextGaussian() * (i == Size ? lastDeviation : 1)).ToArray());

        var verdict = Mcmc.MomentsWithin(new double[Size], identity, draws, 0.1, 1e-6).Is(outcome);

        Assert.True(outcome == Outcome.Passed || verdict.Findings[0].Name == "the variance of x[49]");
    }
}

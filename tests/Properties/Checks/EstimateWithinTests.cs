using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;

namespace McmcAssert.Tests.Checks;

public class EstimateWithinTests
{
    private static readonly Dictionary<string, Func<Rng, McmcSampler<double>>> MathNetSamplers = new()
    {
        ["Metropolis"] = rng => new MetropolisSampler<double>(0, LogDensity, x => Normal.Sample(rng, x, 2.4)) { RandomSource = rng },
        ["Metropolis-Hastings"] = rng => new MetropolisHastingsSampler<double>(
            0, LogDensity, (to, from) => Normal.PDFLn(from / 2, 2, to), x => Normal.Sample(rng, x / 2, 2))
        { RandomSource = rng },
        ["slice"] = rng => new UnivariateSliceSampler(0, LogDensity, 2) { RandomSource = rng },
        ["HMC"] = rng => new UnivariateHybridMC(0, LogDensity, 10, 0.15, 0, 1.0, rng),
    };

    public static TheoryData<string> MathNetNames => [.. MathNetSamplers.Keys];

    [Theory]
    [MemberData(nameof(MathNetNames))]
    public void MathNetSampler_StandardNormal_Passes(string name)
    {
        var chain = Chain.FromSampler(MathNetSamplers[name], sampler => sampler.Sample());
        Mcmc.EstimateWithin(0, chain, x => x, 0.1, 1e-6).Is(Outcome.Passed);
        Mcmc.EstimateWithin(1, chain, x => x * x, 0.1, 1e-6).Is(Outcome.Passed);
    }

    [Fact]
    public void MathNetHybrid_WiderMomentum_Fails()
    {
        var chain = Chain.FromSampler(rng => new UnivariateHybridMC(0, LogDensity, 10, 0.15, 0, pSdv: 2, rng), sampler => sampler.Sample());
        Assert.Equal(3.93, Mcmc.EstimateWithin(1, chain, x => x * x, 0.2, 1e-6).Is(Outcome.Failed).Estimate, 0.2);
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    [InlineData(0, 1e200)]
    public void OffsetOrScale_ChangesNothing(double offset, double scale)
    {
        var chain = Samplers.Normal().Reversible();
        var plain = Mcmc.EstimateWithin(0, chain, x => x, 0.05, 1e-3).Is(Outcome.Passed);
        var moved = Mcmc.EstimateWithin(offset, chain, x => offset + scale * x, 0.05 * scale, 1e-3).Is(Outcome.Passed);
        Assert.Equal(1, (double)moved.Steps / plain.Steps, 1e-3);
        Assert.Equal(plain.Estimate, (moved.Estimate - offset) / scale, 1e-3);
        Mcmc.EstimateWithin(offset + 0.1 * scale, chain, x => offset + scale * x, 0.05 * scale, 1e-3).Is(Outcome.Failed);

        var bounded = new Statistic<int>("g", x => offset + scale * x).WithRange(offset, offset + scale);
        Mcmc.EstimateWithin(offset + scale / 2, Samplers.DeclaredTwoState(0.5, 0.5), bounded, 0.02 * scale, 1e-6).Is(Outcome.Passed, "Guaranteed");
    }

    [Fact]
    public void Verdict_IsTheSameForAnyThreadCount()
    {
        var throwing = Chain.Create(_ => 0.0, (_, rng) => rng.NextDouble() < 1e-4 ? throw new ArithmeticException() : rng.NextDouble());
        Func<McmcOptions, Verdict>[] checks =
        [
            options => Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.1, 1e-4, options),
            options => Mcmc.EstimateWithin(0.5, Samplers.Normal().Reversible(), x => x > 0, 0.02, 1e-4, options),
            options => Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.5), x => x == 1, 0.02, 1e-4, options with { StopEarly = true }),
            options => Mcmc.QuantileWithin(0, Samplers.Normal(), x => x, 0.5, 0.1, 1e-3, options),
            options => Mcmc.EstimateWithin(0.5, throwing, x => x, 0.1, 0.01, options),
        ];
        Assert.All(checks, check => Assert.Single(
            new[] { 1, 2, 7, 64 }.Select(threads => check(new() { MaxDegreeOfParallelism = threads }))
                .Select(verdict => (verdict.Estimate, verdict.ToString())).Distinct()));
    }

    [Fact]
    public void Seed_InTheVerdict_Replays()
    {
        var first = Mcmc.EstimateWithin(Samplers.Normal(), x => x, 0.2, 0.01);
        Assert.Equal(first.Estimate, WithSeed(first.Seed).Estimate);
        Assert.NotEqual(first.Estimate, WithSeed(first.Seed + 1).Estimate);
    }

    [Fact]
    public void Steps_CountEveryCallOfTheSampler()
    {
        long calls = 0;
        var chain = Chain.Create(_ => 0.0, (x, rng) => x / 2 + rng.NextGaussian() + 0 * Interlocked.Increment(ref calls)).Reversible();
        var verdict = Mcmc.EstimateWithin(0.5, chain, x => x > 0, 0.03, 0.01);
        Assert.Equal(calls, verdict.Steps);
    }

    [Fact]
    public void Progress_IsReported_AndCancellationStops()
    {
        using var source = new CancellationTokenSource();
        var options = new McmcOptions { CancellationToken = source.Token, Progress = new CancelAfter(1_000_000, source) };
        Assert.ThrowsAny<OperationCanceledException>(
            () => Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.5), x => x == 1, 0.001, 1e-6, options));
    }

    [Fact]
    public async Task Message_SaysWhatWasComparedAndHowToReplay()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        Verdict[] verdicts =
        [
            Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.53), state => state == 1, 0.01, 1e-6),
            Mcmc.EstimateWithin(1, Samplers.Normal(sd: 1.1), x => x * x, 0.05, 1e-6),
            Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.5), state => state == 1, 1e-4, 1e-6),
        ];
        await Verify(string.Join("\n\n", verdicts));
    }

    private static double LogDensity(double x) => -x * x / 2;

    private static Verdict WithSeed(long seed) => Mcmc.EstimateWithin(Samplers.Normal(), x => x, 0.2, 0.01, new() { Seed = seed });

    private sealed class CancelAfter(long steps, CancellationTokenSource source) : IProgress<McmcProgress>
    {
        public void Report(McmcProgress value)
        {
            if (value.Steps > steps)
            {
                source.Cancel();
            }
        }
    }
}

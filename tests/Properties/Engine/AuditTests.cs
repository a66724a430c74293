using McmcAssert.Estimators;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Engine;

public class AuditTests
{
    [Fact]
    public void TrueDeclarations_RaiseNothing()
    {
        var audit = Audit(Draws(0.5), gap: 0.5, variance: 1);
        Assert.Equal((null, null), (audit.GapObjection(), audit.VarianceContradiction()));
        Assert.Empty(audit.Doubts);
    }

    [Fact]
    public void FalseGap_IsAnObjection() => Assert.Contains("contradict the declared spectral gap", Audit(Draws(0.9), gap: 0.5, variance: 1).GapObjection());

    [Fact]
    public void VarianceFarTooSmall_IsProvedFromTheDrawsAlone() =>
        Assert.Contains("contradict the declared variance", Audit(Draws(0), gap: 1, variance: 0.2).VarianceContradiction());

    [Fact]
    public void SmallExcess_IsADoubtWithThePlainAverage()
    {
        var audit = Audit(Draws(0), gap: 1, variance: 0.6);
        Assert.Null(audit.VarianceContradiction());
        Assert.Contains("plain average", Assert.Single(audit.Doubts));
    }

    [Fact]
    public void Refutation_SeesADriftThatAllChainsShare()
    {
        var start = new Start(_ => 10, new("burn-in", "of 10 draws", InputSource.Estimated));
        var schedule = new RunSchedule(new(null, start, [new("x")]), 32, 10, 512, []);

        Assert.Null(Find(drift: 0));
        Assert.True(Find(drift: 0.4)!.IsOfBurnIn);

        Refutation Find(double drift)
        {
            var rng = new Rng(1);
            var chains = Enumerable.Range(0, 32).Select(_ => Enumerable.Range(0, 512).Select(i => rng.NextGaussian() + drift * Math.Exp(-i / 200.0)).ToArray());
            return Refutation.Find(schedule, [MeanClaim.Around(0, 0, 0.05)], new Dictionary<int, Series> { [0] = Series.Of(chains, 8) });
        }
    }

    private static double[][] Draws(double correlation) =>
        [.. Enumerable.Range(0, 4).Select(chain => ClosedForm.Autoregressive(correlation).Chain.Run(new Rng(chain)).Take(8192).ToArray())];

    private static DeclarationAudit Audit(double[][] chains, double gap, double variance)
    {
        var facts = new ChainFacts { IsReversible = true, SpectralGap = gap, LogStartDistance = 0 };
        var known = DeclaredInputs.From(facts, [("x", new StatisticFacts { StandardDeviation = Math.Sqrt(variance) })]);
        return new(known, new Dictionary<int, Series> { [0] = Series.Of(chains, 64) }, level: 1e-8, fresh: null) { Values = _ => chains };
    }
}

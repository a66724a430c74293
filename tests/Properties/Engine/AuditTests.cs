using McmcAssert.Audit;
using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Reasons;
using McmcAssert.ReferenceModels;
using McmcAssert.Reporting;

namespace McmcAssert.Tests.Engine;

public class AuditTests
{
    [Fact]
    public void TrueDeclarations_RaiseNothing()
    {
        var audit = Audit(Draws(0.5), gap: 0.5, variance: 1);
        Assert.Equal((null, null), (audit.OfGap(), audit.OfVariances()));
        Assert.Empty(audit.Unproved);
    }

    [Fact]
    public void FalseGap_IsContradicted() =>
        Assert.Contains("contradict the declared spectral gap", Wording.Of(Audit(Draws(0.9), gap: 0.5, variance: 1).OfGap()));

    [Fact]
    public void VarianceFarTooSmall_IsProvedFromTheDrawsAlone() =>
        Assert.Contains("contradict the declared variance", Wording.Of(Audit(Draws(0), gap: 1, variance: 0.2).OfVariances()));

    [Fact]
    public void SmallExcess_IsNotedWithThePlainAverage()
    {
        var audit = Audit(Draws(0), gap: 1, variance: 0.6);
        Assert.Null(audit.OfVariances());
        Assert.Contains("plain average", NoteWording.Of(Assert.Single(audit.Unproved)));
    }

    [Fact]
    public void EstimateAudit_SeesADriftThatAllChainsShare()
    {
        var start = new Start(_ => 10, new("burn-in", "of 10 draws", InputSource.Estimated));
        var schedule = new RunSchedule(new(null, start, [new("x")]), 32, 10, 512, []);

        Assert.Null(Find(drift: 0));
        Assert.True(Find(drift: 0.4)!.IsOfBurnIn);

        Contradiction Find(double drift)
        {
            var rng = new Rng(1);
            var chains = Enumerable.Range(0, 32).Select(_ => Enumerable.Range(0, 512).Select(i => rng.NextGaussian() + drift * Math.Exp(-i / 200.0)).ToArray());
            return EstimateAudit.Drift(schedule, new Dictionary<int, Series> { [0] = Series.Of(chains, 8) });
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

using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

public class BurnInTests
{
    [ChainProperty]
    public void Distance_IsNeverBelowTheExactOne(RandomChain chain)
    {
        var (exact, law) = (chain.Exact, chain.Kernel.Power(chain.Steps).Row(0));
        var distance = law.Select((probability, state) => Math.Abs(probability - exact.StationaryLaw[state])).Sum() / 2 - 1e-12;
        var logNq = -Math.Log(exact.StationaryLaw[0]);

        Assert.True(BurnIn.DistanceFromMixingTime(exact.MixingTime, chain.Steps) >= distance);
        Assert.True(BurnIn.GeneralDistance(exact.PseudoSpectralGap, logNq, chain.Steps) >= distance);
        Assert.True(!exact.IsReversible || BurnIn.ReversibleDistance(exact.AbsoluteSpectralGap, logNq, chain.Steps) >= distance);
    }

    [ChainProperty]
    public void Steps_MatchTheClosedForms(RandomChain chain)
    {
        var (gap, logNq, distance) = (0.99 * chain.Exact.PseudoSpectralGap, chain.Steps * 2.5, 1e-7);
        var excess = (logNq + Math.Log(1 - Math.Exp(-logNq))) / 2 - Math.Log(2 * distance);

        Assert.Equal(Math.Ceiling(excess / -Math.Log(1 - gap)), BurnIn.Reversible(gap, logNq, distance));
        Assert.Equal(Math.Ceiling(1 / gap + 2 * excess / -Math.Log(1 - gap)), BurnIn.General(gap, logNq, distance));
        Assert.Equal(24 * chain.Steps, BurnIn.FromMixingTime(chain.Steps, distance));
    }

    [Fact]
    public void Steps_EdgeCases()
    {
        Assert.Equal(0, BurnIn.Reversible(0.1, 0, 1e-9));
        Assert.Equal(0, BurnIn.General(0.1, 0, 1e-9));
        Assert.Equal(1, BurnIn.Reversible(1, 808, 1e-9));
        Assert.Equal(2, BurnIn.General(1, 808, 1e-9));
    }

    [Fact]
    public void Distance_ThePapersExamples()
    {
        // 6.5e-12 is printed in Gyori & Paulin, section 5.1. The rest are their formulas, evaluated apart from this library.
        Assert.Equal(6.5e-12, BurnIn.ReversibleDistance(0.0603, Math.Log(1.86e86), 2000), 0.1e-12);
        Assert.Equal(1, BurnIn.ReversibleDistance(0.0473, Math.Log(1.86e86), 2000));
        Assert.InRange(BurnIn.Reversible(0.0473, BurnIn.LogNq(1.39, 0.0991), 1e-9), 445, 455);
        Assert.Equal(2e-46, BurnIn.GeneralDistance(0.817, 808, 600), 0.5e-46);
        Assert.Equal(734, BurnIn.General(0.7331, BurnIn.LogNq(806.1, 0.25), 1e-35));
    }
}

using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

public class FiniteChainTests
{
    public static TheoryData<double[,], string> BadMatrices => new()
    {
        { new double[2, 3], "must be square" },
        { new double[0, 0], "not empty" },
        { new[,] { { 0.5, 0.4 }, { 0.5, 0.5 } }, "row 0 adds up to 0.9" },
        { new[,] { { 1.5, -0.5 }, { 0.5, 0.5 } }, "entry [0, 1] is -0.5" },
        { new[,] { { 0.5, 0.5 }, { double.NaN, 1 } }, "entry [1, 0] is NaN" },
        { new[,] { { 1, 0 }, { 0.5, 0.5 } }, "reducible: state 1 cannot be reached from state 0" },
        { new[,] { { 0.5, 0.5 }, { 0, 1 } }, "reducible: state 0 cannot be reached from state 1" },
        { new double[,] { { 0, 1, 0 }, { 0, 0, 1 }, { 1, 0, 0 } }, "periodic, with period 3" },
    };

    [Theory]
    [MemberData(nameof(BadMatrices))]
    public void FromMatrix_BadMatrix_NamesTheCause(double[,] transitions, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(nameof(transitions), () => Chain.FromMatrix(transitions)).Message);

    [Fact]
    public void Gaps_AntitheticChain()
    {
        var chain = new FiniteChain(new[,] { { 0.01, 0.99 }, { 0.99, 0.01 } });
        Assert.Equal(1.98, chain.SpectralGap!.Value, 1e-12);
        Assert.Equal(0.02, chain.AbsoluteSpectralGap, 1e-12);
        Assert.Equal((0, 35), (chain.Lambda, chain.MixingTime));
        Assert.True(GapRelations.MixingTimeFromMoves(chain.AbsoluteSpectralGap, 0.99, Math.Log(2)) >= 35);
    }

    [Fact]
    public void PseudoSpectralGap_NeedsSeveralSteps()
    {
        // A shift register of two fair bits keeps one bit through a step, and forgets both in two.
        var chain = new FiniteChain(new[,] { { 0.5, 0.5, 0, 0 }, { 0, 0, 0.5, 0.5 }, { 0.5, 0.5, 0, 0 }, { 0, 0, 0.5, 0.5 } });
        Assert.Null(chain.SpectralGap);
        Assert.Equal(0.5, chain.PseudoSpectralGap, 1e-12);
        Assert.Equal(2, chain.MixingTime);
    }

    [Fact]
    public void StationaryLaw_TinyProbabilities_KeepTheirDigits()
    {
        var chain = new FiniteChain(new[,] { { 1, 1e-100, 0 }, { 0.5, 0.5, 1e-100 }, { 0, 0.5, 0.5 } });
        Assert.Equal(1, chain.StationaryLaw[2] / 4e-200, 1e-12);
        Assert.True(chain.IsReversible);
    }

    [ChainProperty]
    public void LawAndMixingTime_AgreeWithPowersOfTheMatrix(RandomChain chain)
    {
        var (exact, kernel) = (chain.Exact, chain.Kernel);
        var limit = Enumerable.Range(0, 40).Aggregate(kernel, (power, _) => (power * power).NormalizeRows(1)).Row(0);
        Assert.All(exact.StationaryLaw, (probability, state) => Assert.Equal(1, probability / limit[state], 1e-9));
        Assert.True(Distance((int)exact.MixingTime) <= 0.25 + 1e-12 && (exact.MixingTime == 1 || Distance((int)exact.MixingTime - 1) > 0.25));

        double Distance(int steps) => kernel.Power(steps).EnumerateRows().Max(row => (row - limit).L1Norm() / 2);
    }

    [ChainProperty]
    public void Variances_AgreeWithTheLawOfTheSum(RandomChain chain)
    {
        var (exact, n) = (chain.Exact, chain.Steps);
        var runVariance = chain.LawOfSum().Select((probability, sum) => probability * Math.Pow(sum - n * chain.Mean, 2)).Sum() / n;
        var (variance, longRun) = (exact.Variance(chain.F), exact.AsymptoticVariance(chain.F));

        Assert.Equal(
            runVariance, variance + 2 * Enumerable.Range(1, n - 1).Sum(lag => (1 - (double)lag / n) * exact.Autocovariance(chain.F, lag)), 1e-8);
        Assert.True(runVariance <= variance * (1 + exact.Lambda) / (1 - exact.Lambda) + 1e-9);

        // Eqs. 2.7 and 2.10.
        Assert.Equal(
            longRun, runVariance,
            (4 / (exact.SpectralGap * exact.SpectralGap) ?? 16 / Math.Pow(exact.PseudoSpectralGap, 2)) * variance / n + 1e-9);
    }

    [ChainProperty]
    public void GapRelations_Hold(RandomChain chain)
    {
        var (exact, logMin) = (chain.Exact, Math.Log(chain.Exact.StationaryLaw.Min()));
        var (variance, longRun) = (exact.Variance(chain.F), exact.AsymptoticVariance(chain.F));

        Assert.True(exact.PseudoSpectralGap >= GapRelations.PseudoGapFromMixingTime(exact.MixingTime));
        Assert.True(exact.MixingTime <= GapRelations.MixingTimeFromPseudoGap(exact.PseudoSpectralGap, logMin));
        Assert.True(longRun <= GapRelations.AsymptoticVarianceFromPseudoGap(variance, exact.PseudoSpectralGap));
        if (exact.SpectralGap is { } gap)
        {
            Assert.True(exact.AbsoluteSpectralGap >= GapRelations.AbsoluteGapFromMixingTime(exact.MixingTime));
            Assert.True(exact.MixingTime <= GapRelations.MixingTimeFromAbsoluteGap(exact.AbsoluteSpectralGap, logMin));
            Assert.True(longRun <= GapRelations.AsymptoticVarianceFromGap(variance, gap));
            Assert.Equal(exact.Power(3).SpectralGap!.Value, Thinning.Gap(gap, 3), 1e-9);
            Assert.Equal(exact.Power(2).AbsoluteSpectralGap, Thinning.Gap(exact.AbsoluteSpectralGap, 2), 1e-9);
        }
    }
}

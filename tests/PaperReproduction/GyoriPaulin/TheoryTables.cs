using MathNet.Numerics.Distributions;
using McmcAssert.Bounds;

namespace McmcAssert.Tests.Papers;

public sealed class TheoryTables
{
    [Fact]
    public Task Counterexamples()
    {
        const double Flip = 0.99, Tol = 0.005;
        const int Chains = 10_000;
        var chain = new FiniteChain(new[,] { { 1 - Flip, Flip }, { Flip, 1 - Flip } });
        var (gap, variance, sigmaSquared) = (chain.SpectralGap.Value, chain.Variance(x => x), chain.AsymptoticVariance(x => x));
        var table = new PaperTable(
            "Gyori & Paulin, eq. 3.16 and Prop. 4.1: a chain that flips between two states with probability 0.99",
            $"Printed is the value of the printed formula, which should be an upper bound. Prop. 4.1 is for {Chains} chains of one step, at t = {Tol}.");

        var printedMixing = Math.Ceiling((2 * Math.Log(2) + Math.Log(2)) / (2 * gap));
        table.DoesNotReproduce("mixing time, with γ", $"{printedMixing}", chain.MixingTime, Within(0), 35);
        table.Holds(
            "our bound, with γ*", GapRelations.MixingTimeFromAbsoluteGap(chain.AbsoluteSpectralGap, Math.Log(0.5)), Between(35, double.PositiveInfinity));

        // Chains of one step are independent coin flips.
        var tail = 2 * Binomial.CDF(0.5, Chains, Chains * (0.5 - Tol));
        var printedTail = ChebyshevBound.ReversibleTail(variance, sigmaSquared, gap, Tol, steps: Chains);
        table.DoesNotReproduce("tail, with n replaced by mn", $"{printedTail:F3}", tail, Within(0.005), 0.32);
        table.Holds("our bound", ChebyshevBound.ReversibleTail(variance, sigmaSquared, gap, Tol, steps: 1, Chains), Between(tail, double.PositiveInfinity));
        return table.Verify();
    }
}

using MathNet.Numerics.Distributions;
using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.ReferenceModels;

public class ClosedFormTests
{
    [Fact]
    public void TwoState_AgreesWithItsMatrix() =>
        AgreesWithMatrix(ClosedForm.TwoState(1.2, 0.3), 2, (from, to) => to == from ? 0 : 1.2 * (to == 1 ? 0.3 : 0.7));

    [Fact]
    public void LazyCycle_AgreesWithItsMatrix() =>
        AgreesWithMatrix(ClosedForm.LazyCycle(9), 9, (from, to) => (to - from + 9) % 9 is 1 or 8 ? 0.25 : 0);

    [Fact]
    public void NonReversibleCycle_AgreesWithItsMatrix() =>
        AgreesWithMatrix(ClosedForm.NonReversibleCycle(7, 0.3), 7, (from, to) => to == (from + 1) % 7 ? 0.3 : 0);

    [Fact]
    public void Ehrenfest_AgreesWithItsMatrix() =>
        AgreesWithMatrix(ClosedForm.Ehrenfest(10), 11, (from, to) => to == from - 1 ? from / 20.0 : to == from + 1 ? (10 - from) / 20.0 : 0);

    [Theory]
    [InlineData(0.8)]
    [InlineData(-0.6)]
    public void Autoregressive_AgreesWithItsKernelOnAGrid(double correlation)
    {
        var (model, noise) = (ClosedForm.Autoregressive(correlation), Math.Sqrt(1 - correlation * correlation));
        AgreesWith(model, Exact(61, (from, to) => 0.25 * Normal.PDF(correlation * Point(from), noise, Point(to))), Point, 1e-6);

        static double Point(int state) => (state - 30) * 0.25;
    }

    [Fact]
    public void IndependenceSampler_AgreesWithItsKernelOnAGrid()
    {
        // The grid's step of 0.1 shifts the gap by about a quarter of itself.
        var exact = Exact(200, (from, to) => 0.1 * Exponential.PDF(0.5, Point(to)) * Math.Min(1, Math.Exp(0.5 * (Point(from) - Point(to)))));
        AgreesWith(ClosedForm.IndependenceSampler(0.5), exact, Point, 0.03);

        static double Point(int state) => (state + 0.5) * 0.1;
    }

    private static FiniteChain Exact(int states, Func<int, int, double> move)
    {
        var transitions = new double[states, states];
        for (var from = 0; from < states; from++)
        {
            transitions[from, from] = 1;
            foreach (var to in Enumerable.Range(0, states).Where(to => to != from))
            {
                transitions[from, from] -= transitions[from, to] = move(from, to);
            }
        }

        return new(transitions);
    }

    private static void AgreesWithMatrix(ReferenceModel<int> model, int states, Func<int, int, double> move) =>
        AgreesWith(model, Exact(states, move), state => state, 1e-9);

    private static void AgreesWith<T>(ReferenceModel<T> model, FiniteChain exact, Func<int, T> stateOf, double rounding)
    {
        Assert.Equal(exact.Mean(F), model.Mean, rounding);
        Assert.Equal(exact.Variance(F), model.Variance, rounding);
        Assert.Equal(exact.AsymptoticVariance(F), model.AsymptoticVariance, rounding);
        Assert.Equal(exact.SpectralGap ?? -1, model.SpectralGap ?? -1, rounding);
        Assert.Equal(exact.AbsoluteSpectralGap, model.AbsoluteSpectralGap, rounding);
        Assert.Equal(exact.PseudoSpectralGap, model.PseudoSpectralGap, rounding);

        // The sampler itself: its law, and its n·Var within the χ² limits at 1e-6, less the 2% that short runs fall short by.
        Mcmc.DistributionWithin(model.DistributionFunction, model.DeclaredChain, model.Statistic, tol: 0.03, alpha: 1e-6).EnsurePassed();
        const int Runs = 1000, Steps = 600;
        double[] averages = [.. Enumerable.Range(0, Runs).Select(run => model.Chain.Run(new Rng(run)).Take(Steps).Average(model.Statistic.Evaluate))];
        Assert.InRange(
            IndependentRuns.RunVariance(averages, Steps) / model.AsymptoticVariance,
            0.98 * ChiSquared.InvCDF(Runs - 1, 5e-7) / (Runs - 1),
            ChiSquared.InvCDF(Runs - 1, 1 - 5e-7) / (Runs - 1));

        double F(int state) => model.Statistic.Evaluate(stateOf(state));
    }
}

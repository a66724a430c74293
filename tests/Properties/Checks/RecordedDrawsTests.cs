using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Checks;

public partial class RecordedDrawsTests
{
    private static readonly RecordedDraws Standard = Record(seed: 1);

    public static TheoryData<RecordedMethod, Assurance> Methods => new()
    {
        { RecordedMethod.FiniteSample, Assurance.Estimated },
        { RecordedMethod.Asymptotic, Assurance.Asymptotic },
    };

    [Theory]
    [MemberData(nameof(Methods))]
    public void EnoughDraws_PassOrFail_WithAnHonestAssurance(RecordedMethod method, Assurance assurance)
    {
        var shifted = Record(seed: 2).Select("x", x => x + 0.8);
        Verdict[] verdicts =
        [
            Mcmc.EstimateWithin(0, Standard, 0.15, 0.01, method: method).Is(Outcome.Passed),
            Mcmc.EstimateWithin(0.3, Standard, 0.15, 0.01, method: method).Is(Outcome.Failed),
            Mcmc.QuantileWithin(0, Standard, 0.5, 0.3, 0.01, method: method).Is(Outcome.Passed),
            Mcmc.QuantileWithin(0, shifted, 0.5, 0.3, 0.01, method: method).Is(Outcome.Failed, "above"),
            Mcmc.SameMean(Standard, Record(seed: 2), 0.4, 0.01, method: method).Is(Outcome.Passed),
            Mcmc.SameMean(Standard, shifted, 0.4, 0.01, method: method).Is(Outcome.Failed),
        ];
        Assert.All(verdicts, verdict => Assert.Equal(assurance, verdict.Assurance));
    }

    [Theory]
    [InlineData(RecordedMethod.FiniteSample)]
    [InlineData(RecordedMethod.Asymptotic)]
    public void TooFewDraws_AreInconclusive_AndTheToleranceOfferedWorks(RecordedMethod method)
    {
        Func<double, Verdict>[] checks =
        [
            tol => Mcmc.EstimateWithin(0, Standard, tol, 0.001, method: method),
            tol => Mcmc.QuantileWithin(Normal.InvCDF(0, 1, 0.7), Standard, 0.7, tol, 0.001, method: method),
            tol => Mcmc.SameMean(Standard, Record(seed: 2), tol, 0.001, method: method),
        ];
        Assert.All(checks, check =>
        {
            var verdict = check(0.005).Is(Outcome.Inconclusive, "too few", "need about");
            Assert.True(verdict.Plan!.TotalSteps > verdict.Steps);
            check(double.Parse(OfferedTolerance().Match(verdict.Reason).Groups[1].Value, CultureInfo.InvariantCulture)).Is(Outcome.Passed);
        });
    }

    [Theory]
    [InlineData(RecordedMethod.FiniteSample, 0.05)]
    [InlineData(RecordedMethod.FiniteSample, 0.01)]
    [InlineData(RecordedMethod.Asymptotic, 0.05)]
    public void QuantileInterval_HoldsTheTruth_WhateverWasExpected(RecordedMethod method, double alpha)
    {
        var truth = Normal.InvCDF(0, 1, 0.7);
        var findings = Enumerable.Range(0, 100).Select(seed => Mcmc.QuantileWithin(9, Record(seed, 2000), 0.7, 1, alpha, method: method).Findings[0]);
        VerdictAssert.AtMostRate(findings.Count(finding => !(finding.Lower < truth && truth < finding.Upper)), 100, alpha);
    }

    [Fact]
    public void TooFewDraws_FarOff_StillFail()
    {
        Mcmc.EstimateWithin(5, Standard, 0.001, 0.01).Is(Outcome.Failed);
        Mcmc.QuantileWithin(5, Standard, 0.5, 0.001, 0.01).Is(Outcome.Failed);
    }

    [Fact]
    public void Declared_IsGuaranteed_AtTheLengthOfTheBound()
    {
        // The two-state bound needs 114,003 draws here.
        Mcmc.EstimateWithin(0.5, Coins(28_501), 0.01, 1e-3).Is(Outcome.Passed, "Guaranteed");
        Mcmc.EstimateWithin(0.5, Coins(28_500), 0.01, 1e-3).Is(Outcome.Inconclusive, "need about 114,004");

        static RecordedDraws Coins(int length) =>
            Record(1, length, 0.5).Select("positive", x => x > 0).Reversible().WithSpectralGap(0.5).StartsStationary();
    }

    [Fact]
    public void Reversible_Bounded_IsOnlyEstimated() =>
        Mcmc.EstimateWithin(0.5, Standard.Reversible().Select("positive", x => x > 0), 0.05, 1e-6).Is(Outcome.Passed, "Estimated");

    [Fact]
    public void FourChains_NeedAtMostFourTimesTheDrawsOfTheAsymptoticMethod()
    {
        var finite = Mcmc.EstimateWithin(0, Standard, 0.01, 1e-6).Is(Outcome.Inconclusive, "spaced blocks").Plan!;
        var asymptotic = Mcmc.EstimateWithin(0, Standard, 0.01, 1e-6, method: RecordedMethod.Asymptotic).Plan!;
        Assert.InRange(finite.TotalSteps, asymptotic.TotalSteps, 4 * asymptotic.TotalSteps);
    }

    [Fact]
    public void BadDraws_NeverPass()
    {
        double[][] chains = [.. Standard.Chains.Select(chain => chain.ToArray())];
        Check(new("x", [chains[0], [.. chains[1].Select(x => x + 3)]])).Is(Outcome.Inconclusive, "R-hat");
        Check(new("x", [new double[500], new double[500]])).Is(Outcome.Inconclusive, "never changes");
        Check(new("x", [chains[0][..40]])).Is(Outcome.Inconclusive);
        Check(new("x", [[0.0]])).Is(Outcome.Inconclusive, "too few for any tolerance");
        Check(new("x", [chains[0], [0, 1, double.NaN]])).Is(Outcome.Failed, "x is NaN at draw 3 of chain 2");
        Check(Standard.WithRange(-1, 1)).Is(Outcome.Failed, "outside its declared range");
        Check(Standard.WithVariance(0.1)).Is(Outcome.Inconclusive, "contradict the declared variance");
        Check(Record(1, correlation: 0.95).Reversible().WithSpectralGap(0.9)).Is(Outcome.Inconclusive, "contradict the declared spectral gap");

        static Verdict Check(RecordedDraws draws) => Mcmc.EstimateWithin(0, draws, 100, 0.05);
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    public void OffsetOrScale_ChangesNothing(double offset, double scale) => Assert.Equal(
        Mcmc.EstimateWithin(0, Standard, 0.15, 0.01).Plan!.TotalSteps,
        Mcmc.EstimateWithin(offset, Standard.Select("x", x => offset + scale * x), 0.15 * scale, 0.01).Is(Outcome.Passed).Plan!.TotalSteps,
        tolerance: 4.0);

    [Fact]
    public void AsymptoticInterval_CoversNearItsLevel()
    {
        var misses = Enumerable.Range(0, 600).Count(seed =>
            Mcmc.EstimateWithin(0, Record(seed, 500), 1, 0.05, method: RecordedMethod.Asymptotic).Findings[0] is not { Lower: < 0, Upper: > 0 });

        // The central 99.98% of Binomial(600, 0.05).
        Assert.InRange(misses, 12, 52);
    }

    [Fact]
    public void Baseline_AcceptsThenCatchesAShiftOrASlowdown()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            Check(Record(1, 300), accept: true).Is(Outcome.Inconclusive, "draws of x are too few");
            Assert.Empty(folder.GetFiles());
            Check(Standard, accept: true).Is(Outcome.Passed, "accepted");
            Check(Record(2)).Is(Outcome.Passed);
            Check(Record(2).Select("x", x => x + 0.4)).Is(Outcome.Failed, "shifted");
            Check(Record(2, correlation: 0.9)).Is(Outcome.Failed, "lost efficiency");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Verdict Check(RecordedDraws draws, bool accept = false) =>
            Mcmc.MatchesBaseline(
                [draws], 0.2, 0.01, baseline: new() { Path = Path.Combine(folder.FullName, "b.json"), Accept = accept },
                method: RecordedMethod.Asymptotic);
    }

    private static RecordedDraws Record(int seed, int length = 10_000, double correlation = 0.5) =>
        new(
            "x",
            Enumerable.Range(0, 4).Select(
                chain => ClosedForm.Autoregressive(correlation).Chain.Run(new Rng(seed, "recorded", chain)).Take(length).ToArray()));

    [GeneratedRegex(@"a tol of (\S+) or more")]
    private static partial Regex OfferedTolerance();
}

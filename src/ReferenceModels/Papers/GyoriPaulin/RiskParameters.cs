using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>The shapes and scales of the two log-logistic risks in <see cref="CompetingRisks"/>.</summary>
/// <param name="Shape1">β₁.</param>
/// <param name="Scale1">σ₁.</param>
/// <param name="Shape2">β₂.</param>
/// <param name="Scale2">σ₂.</param>
public readonly record struct RiskParameters(double Shape1, double Scale1, double Shape2, double Scale2)
{
    private static readonly Vector512<double>[] Times = Packed.Column(Enumerable.Range(1, 200).Select(i => i / 10.0));
    private static readonly Vector512<double>[] LogTimes = Array.ConvertAll(Times, Vector512.Log);

    /// <summary>Whether all four lie in [1, 4.6], where the sampler starts.</summary>
    public bool IsInStartBox => IsWithin(CompetingRisks.StartMin, CompetingRisks.StartMax);

    /// <summary>
    /// The time that the published statistic compares with 1: the mean of 0.1, 0.2, …, 20 with weights (1 + h₁ +
    /// h₂)·S₁·S₂. The paper describes the mean survival time, which this is not.
    /// </summary>
    public double WeightedTime()
    {
        Vector512<double> moment = default, mass = default;
        var (logScale1, logScale2) = (Math.Log(Scale1), Math.Log(Scale2));
        for (var i = 0; i < Times.Length; i++)
        {
            var (scaledHazard, inverseSurvival) = At(LogTimes[i], logScale1, logScale2);
            var weighted = (Times[i] + scaledHazard) / inverseSurvival;
            moment += weighted;
            mass += weighted / Times[i];
        }

        return Vector512.Sum(moment) / Vector512.Sum(mass);
    }

    internal bool IsWithin(double min, double max) =>
        Shape1 > min && Scale1 > min && Shape2 > min && Scale2 > min && Shape1 <= max && Scale1 <= max && Shape2 <= max
            && Scale2 <= max;

    /// <summary>t·(h₁ + h₂) and 1/(S₁·S₂).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal (Vector512<double> ScaledHazard, Vector512<double> InverseSurvival) At(
        Vector512<double> logTime, double logScale1, double logScale2)
    {
        var odds1 = Vector512.Exp(Shape1 * (logTime - Vector512.Create(logScale1)));
        var odds2 = Vector512.Exp(Shape2 * (logTime - Vector512.Create(logScale2)));
        var both = odds1 * odds2;
        var inverseSurvival = Vector512<double>.One + odds1 + odds2 + both;
        return ((Shape1 * (odds1 + both) + Shape2 * (odds2 + both)) / inverseSurvival, inverseSurvival);
    }
}

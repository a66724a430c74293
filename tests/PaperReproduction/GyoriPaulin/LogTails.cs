using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

/// <summary>One panel of Gyori &amp; Paulin's Figure 1: the tails of many runs' averages, beside the normal curve and two bounds.</summary>
internal sealed class LogTails(
    string name, double[] averages, int steps, double asymptoticVariance, Func<double, double> chebyshev, Func<double, double> bernstein)
{
    private readonly (double Deviation, double LogTail)[] curve = IndependentRuns.LogTailCurve(averages);
    private readonly double grandMean = averages.Mean();

    /// <summary>A panel for a reversible chain and a statistic in [0, 1].</summary>
    public static LogTails Reversible(string name, double[] averages, int steps, double variance, double asymptoticVariance, double gap) => new(
        name,
        averages,
        steps,
        asymptoticVariance,
        t => ChebyshevBound.ReversibleTail(variance, asymptoticVariance, gap, t, steps),
        t => BernsteinBound.ReversibleTail(variance, asymptoticVariance, gap, maxDeviation: 1, t, steps));

    /// <summary>The share of runs beyond the point where the normal curve has this one-sided level.</summary>
    /// <param name="side">−1 for the lower tail, 1 for the upper.</param>
    public double ShareBeyond(double level, int side)
    {
        var threshold = -Normal.InvCDF(0, Math.Sqrt(asymptoticVariance / steps), level);
        return averages.Count(average => side * (average - grandMean) > threshold) / (double)averages.Length;
    }

    /// <summary>What the figure shows: the tails rise above the normal curve, and stay below both bounds.</summary>
    /// <param name="status">Set for a study too small to reach the tails.</param>
    public void AddClaims(PaperTable table, string? status = null)
    {
        // Noise alone lifts some point above the normal curve, but seldom puts five runs where half of one is expected.
        var leastExcess = status is null ? Math.Log(10) : 0;
        table.Confirms($"{name}: largest ln(tail/normal)", "above 0", LargestExcess(NormalTail), Between(leastExcess, double.PositiveInfinity), status);
        table.Confirms($"{name}: largest ln(tail/Chebyshev)", "below 0", LargestExcess(chebyshev), Between(double.NegativeInfinity, 0), status);

        // No run could break a bound of 1.
        var largestError = curve.Where(point => double.IsFinite(point.LogTail)).Max(point => Math.Abs(point.Deviation));
        table.Confirms($"{name}: least Bernstein bound", "above", bernstein(largestError), Between(1, 1), "says nothing");
    }

    /// <summary>The four curves, which benchmarks/LogTailFigure draws.</summary>
    public Task Verify([CallerFilePath] string file = "")
    {
        var rows = curve.Where(point => double.IsFinite(point.LogTail)).Select(point =>
            $"{point.Deviation:0.000e0},{point.LogTail:F2},{Log(NormalTail, point.Deviation):F2},{Log(chebyshev, point.Deviation):F2},{Log(bernstein, point.Deviation):F2}");
        return Verifier.Verify(string.Join('\n', ["deviation,runs,normal,chebyshev,bernstein", .. rows]), "csv", sourceFile: file)
            .UseDirectory(Study.IsFull ? "Snapshots/Full" : "Snapshots")
            .UseFileName($"LogTails.{name.Replace(' ', '-')}");
    }

    private static double Log(Func<double, double> tail, double deviation) => Math.Log(tail(Math.Abs(deviation)));

    private double NormalTail(double t) => NormalApproximation.Tail(asymptoticVariance, t, steps) / 2;

    // A tail of under five runs is too noisy to compare.
    private double LargestExcess(Func<double, double> tail) =>
        curve.Where(point => point.LogTail > Math.Log(4.5 / averages.Length)).Max(point => point.LogTail - Log(tail, point.Deviation));
}

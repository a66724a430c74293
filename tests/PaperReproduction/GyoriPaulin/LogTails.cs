using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

/// <summary>One panel of Gyori &amp; Paulin's Figure 1: the tails of many runs' averages, beside the normal curve and two bounds.</summary>
/// <remarks>The figure has one side of Bernstein's bound, without its factor 2. <see cref="BernsteinBound"/> is two-sided, and is 1 throughout.</remarks>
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
        t => Math.Exp(-steps * t * t / (2 * (asymptoticVariance + 0.8 * variance) + 10 * t / gap)));

    /// <summary>The share of runs beyond the point where the normal curve has this one-sided level.</summary>
    /// <param name="side">−1 for the lower tail, 1 for the upper.</param>
    public double ShareBeyond(double level, int side)
    {
        var threshold = -Normal.InvCDF(0, Math.Sqrt(asymptoticVariance / steps), level);
        return averages.Count(average => side * (average - grandMean) > threshold) / (double)averages.Length;
    }

    /// <summary>What the figure shows: the tails rise above the normal curve, and stay below both bounds.</summary>
    public void AddClaims(PaperTable table)
    {
        table.Confirms($"{name}: largest ln(tail/normal)", "above 0", LargestExcess(NormalTail), Between(0, double.PositiveInfinity));
        table.Confirms($"{name}: largest ln(tail/Chebyshev)", "below 0", LargestExcess(chebyshev), Between(double.NegativeInfinity, 0));
        table.Confirms($"{name}: largest ln(tail/Bernstein)", "below 0", LargestExcess(bernstein), Between(double.NegativeInfinity, 0));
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

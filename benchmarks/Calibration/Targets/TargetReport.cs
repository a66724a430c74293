using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace McmcAssert.Calibration;

/// <summary>The tables of docs/calibration.md for the check against a log density.</summary>
/// <param name="filter">Only targets whose name contains this.</param>
/// <param name="seeds">For each of the cheapest targets.</param>
internal sealed class TargetReport(string filter, int seeds)
{
    private const double Tol = 0.05;
    private const double Alpha = 0.01;

    // A run of full length at this tolerance measures a probe to about 0.005 of its deviation.
    private const double SizingTol = 0.03;

    // The ratio of steps is taken at the manual's alpha, as a median over this many seeds.
    private const double UsualAlpha = 1e-6;
    private const int SeedsOfARatio = 9;

    private IEnumerable<TargetCase> Cases =>
        TargetCases.All.Where(one => one.Name.Contains(filter, StringComparison.OrdinalIgnoreCase));

    /// <returns>1 if a target has more errors than alpha explains, and otherwise 0.</returns>
    public int WriteErrors()
    {
        Console.WriteLine(
            "| Target and sampler | Fault | Seeds | Correct, not passed | Faulty, not failed | Steps to pass |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        var exceedsAlpha = false;
        foreach (var one in Cases)
        {
            var started = Environment.CpuUsage.TotalTime;
            var correct = Run(SeedsOf(one), options => one.Check(0, Tol, Alpha, options));
            var faulty = Run(SeedsOf(one), options => one.Check(one.Size, Tol, Alpha, options));
            var (alarms, misses) = (Others(correct, Outcome.Passed), Others(faulty, Outcome.Failed));
            exceedsAlpha |= Math.Max(alarms, misses) > Cell.MostByChance(Alpha, correct.Length);
            Console.WriteLine(
                $"| {one.Name} | {Fault(one)} | {correct.Length} | {alarms} | {misses} | {Steps(correct):N0} |");
            Console.Error.WriteLine($"{(Environment.CpuUsage.TotalTime - started).TotalSeconds:F1} s");
        }

        if (filter.Length == 0)
        {
            WriteRatios();
        }

        return exceedsAlpha ? 1 : 0;
    }

    public int WriteFaultSizes()
    {
        foreach (var one in Cases)
        {
            var runs = Run(
                SeedsOf(one), options => one.Check(one.Size, SizingTol, Alpha, options with { StopEarly = false }));
            var effects = runs.SelectMany(run => run.Findings.Take(1)).Select(
                worst => Math.Abs(worst.Estimate)).ToList();
            Console.WriteLine(
                $"{one.Name}, {Fault(one)}: the strongest probe is off by {effects.Median():F3} "
                + $"({effects.Minimum():F3} to {effects.Maximum():F3}). {runs[0].Reason}");
        }

        return 0;
    }

    private static void WriteRatios()
    {
        var walk = VectorSamplers.Metropolis(TargetCases.LogNormal, 2.4, 0);
        var adaptive = Chain.FromRuns<double[]>(WholeRunSamplers.AdaptiveMetropolis, WholeRunSamplers.WarmUp);
        Console.WriteLine();
        OfStandardNormal("Metropolis, 1 dimension", walk, 1);
        OfStandardNormal(
            "Metropolis, 5 dimensions", VectorSamplers.Metropolis(TargetCases.LogNormal, 1, new double[5]), 5);
        OfStandardNormal("Hamiltonian, 10 dimensions", VectorSamplers.Hamiltonian(
            TargetCases.LogNormal, TargetCases.NormalGradient, 10, 0.25), 10);
        OfStandardNormal("Autoregression, 20 dimensions", VectorSamplers.Autoregression(20, _ => (0, 1)), 20);
        Write(
            "Adaptive Metropolis, 2 dimensions", adaptive, WholeRunSamplers.LogDensity, WholeRunSamplers.Mean,
            WholeRunSamplers.Covariance);

        static void OfStandardNormal(string name, Chain<double[]> chain, int dimension) => Write(
            name, chain, TargetCases.LogNormal, new double[dimension],
            CreateMatrix.DenseIdentity<double>(dimension).ToArray());

        static void Write(
            string name, Chain<double[]> chain, Func<double[], double> logDensity, double[] mean, double[,] covariance)
        {
            var probes = Steps(
                Run(SeedsOfARatio, options => Mcmc.Targets(logDensity, chain, Tol, UsualAlpha, options)));
            var moments = Steps(
                Run(SeedsOfARatio, options => Mcmc.MomentsWithin(mean, covariance, chain, Tol, UsualAlpha, options)));
            Console.WriteLine(
                $"{name}: {probes:N0} steps, which is {probes / moments:F2} times those of MomentsWithin.");
        }
    }

    private static string Fault(TargetCase one) => string.Format(CultureInfo.InvariantCulture, one.Fault, one.Size);

    private static double Steps(Verdict[] verdicts) => verdicts.Select(verdict => (double)verdict.Steps).Median();

    /// <summary>Counts the verdicts with another outcome, and shows the first.</summary>
    private static int Others(Verdict[] verdicts, Outcome wanted)
    {
        var others = Array.FindAll(verdicts, verdict => verdict.Outcome != wanted);
        Console.Error.Write(others is [var first, ..] ? $"Seed {first.Seed}, {first.Outcome}: {first.Reason}\n" : "");
        return others.Length;
    }

    private static Verdict[] Run(int count, Func<McmcOptions, Verdict> check) =>
        [.. Enumerable.Range(0, count).AsParallel().AsOrdered().Select(
            seed => check(new() { Seed = seed, MaxDegreeOfParallelism = 1 }))];

    private int SeedsOf(TargetCase one) => Math.Max(1, seeds / one.Cost);
}

using BenchmarkDotNet.Attributes;
using McmcAssert.Estimators;

namespace McmcAssert.Speed;

/// <summary>Diagnostics and quantile errors on one core, for AR(1) draws.</summary>
public class EstimatorBenchmarks
{
    private readonly double[][] fast = Ar1(0.9, 250_000), slow = Ar1(1 - 1e-4, 250_000), slowAndLong = Ar1(1 - 1e-4, 1_000_000);
    private readonly double[] brief = Ar1(0.9, 40_000)[0];

    /// <summary>Four stationary chains, whose gap is 1 − <paramref name="rho"/>.</summary>
    public static double[][] Ar1(double rho, int length)
    {
        var chain = Chain.Create(rng => rng.NextGaussian(), (x, rng) => rho * x + Math.Sqrt(1 - rho * rho) * rng.NextGaussian());
        return [.. Enumerable.Range(0, 4).Select(i => chain.Run(new Rng(1, replicate: i)).Take(length).ToArray())];
    }

    public static double Geyer(double[][] chains) => chains.Average(chain => AsymptoticVariance.Geyer(chain, InitialSequence.Convex).Value);

    [Benchmark]
    public DrawSummary Summary() => Estimators.Diagnostics.Summarize(fast);

    [Benchmark]
    public double SeparateCalls() =>
        Estimators.Diagnostics.Rhat(fast).Value + Estimators.Diagnostics.EssBulk(fast).Value + Estimators.Diagnostics.EssTail(fast).Value;

    [Benchmark]
    public DrawSummary SlowSummary() => Estimators.Diagnostics.Summarize(slow);

    [Benchmark]
    public DrawSummary SlowLongSummary() => Estimators.Diagnostics.Summarize(slowAndLong);

    [Benchmark]
    public double FastGeyer() => Geyer(fast);

    [Benchmark]
    public double SlowGeyer() => Geyer(slow);

    [Benchmark]
    public double SlowLongGeyer() => Geyer(slowAndLong);

    [Benchmark]
    public double Subsampling() => Quantiles.Of(brief).Subsampling(0.9).StandardError;

    [Benchmark]
    public double SortPerWindow()
    {
        var (window, sum) = (new double[200], 0.0);
        for (var start = 0; start + window.Length <= brief.Length; start++)
        {
            Array.Copy(brief, start, window, 0, window.Length);
            Array.Sort(window);
            sum += window[180];
        }

        return sum;
    }
}

using System.ComponentModel;
using System.Runtime.InteropServices;
using McmcAssert.Estimators;

namespace McmcAssert.Speed;

/// <summary>What R took on the benchmark's own draws.</summary>
/// <param name="Values">R-hat, bulk ESS, tail ESS and Geyer's estimate.</param>
internal sealed record RPeers(string Versions, double DiagnosticsSeconds, double GeyerSeconds, double[] Values)
{
    private static readonly double[][] Chains = EstimatorBenchmarks.Ar1(0.9, 250_000);

    /// <summary>Null if R or one of its packages is missing.</summary>
    public static RPeers? Measure()
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, MemoryMarshal.AsBytes(Chains.SelectMany(chain => chain).ToArray().AsSpan()));
            return ChildProcess.Read<RPeers>("Rscript", Path.Combine(AppContext.BaseDirectory, "peers.R"), path);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine($"R was not measured. It needs Rscript with the packages posterior and mcmc. {error.Message}");
            return null;
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>The largest relative difference from our values, which shows that both sides did the same work.</summary>
    public double Disagreement()
    {
        var summary = Estimators.Diagnostics.Summarize(Chains);
        double[] ours = [summary.Rhat.Value, summary.EssBulk.Value, summary.EssTail.Value, EstimatorBenchmarks.Geyer(Chains)];
        return ours.Zip(Values, (a, b) => Math.Abs(a / b - 1)).Max();
    }
}

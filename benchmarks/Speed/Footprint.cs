using System.Diagnostics;

namespace McmcAssert.Speed;

/// <summary>The memory of one check. Each is run in a fresh process, since a peak never comes down.</summary>
internal sealed record Footprint(long Steps, long AllocatedBytes, long PeakBytes)
{
    public const string Command = "footprint";

    public static Footprint InChild(double tol) => ChildProcess.Read<Footprint>("dotnet", typeof(Footprint).Assembly.Location, Command, $"{tol}");

    public static Footprint Here(double tol) => Of(() => RandomWalk.CheckProbability(2, tol));

    /// <summary>All moments of independent autoregressive coordinates.</summary>
    public static Footprint OfMoments(int coordinates) => Of(() =>
    {
        var chain = Chain.Create(
            _ => new double[coordinates],
            (x, rng) => Array.ConvertAll(x, value => 0.6 * value + 0.8 * rng.NextGaussian()));
        var identity = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseIdentity<double>(coordinates).ToArray();
        return Mcmc.MomentsWithin(new double[coordinates], identity, chain, tol: 0.05, alpha: 1e-6).EnsurePassed();
    });

    private static Footprint Of(Func<Verdict> check)
    {
        var before = GC.GetTotalAllocatedBytes(precise: true);
        var steps = check().Steps;
        var allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        using var process = Process.GetCurrentProcess();
        return new(steps, allocated, process.PeakWorkingSet64);
    }
}

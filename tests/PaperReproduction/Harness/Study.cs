using System.Globalization;
using System.Runtime.CompilerServices;

namespace McmcAssert.Tests.Papers;

/// <summary>The size, the random streams and the data of the simulations.</summary>
internal static class Study
{
    private const string Switch = "MCMC_PAPERS_FULL";
    private const long Seed = 1;

    /// <summary>Whether to run the papers' own numbers of replications.</summary>
    public static bool IsFull => Environment.GetEnvironmentVariable(Switch) switch
    {
        null or "" or "0" => false,
        "1" => true,
        var other => throw new InvalidOperationException($"{Switch} must be 0 or 1, but is \"{other}\"."),
    };

    /// <summary>A fixed seed, so that no setting of the environment changes a snapshot.</summary>
    public static McmcOptions Options { get; } = new() { Seed = Seed, RequireGuarantee = false, MaxSteps = 1_000_000_000 };

    public static int Size(int reduced, int full) => IsFull ? full : reduced;

    public static Rng Stream(string purpose, int replicate = 0) => new(Seed, purpose, replicate);

    /// <summary>Independent replications, each on its own stream, so that the thread count does not matter.</summary>
    public static TResult[] Replicate<TResult>(int count, string purpose, Func<Rng, TResult> run)
    {
        var results = new TResult[count];
        Parallel.For(0, count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i => results[i] = run(Stream(purpose, i)));
        return results;
    }

    /// <summary>One run's averages over its first n kept states, for each n in increasing order.</summary>
    public static double[] RunningAverages<T>(Chain<T> chain, Func<T, double> f, int burnIn, int[] lengths, Rng rng)
    {
        using var states = chain.Run(rng).GetEnumerator();
        var (averages, sum, step) = (new double[lengths.Length], 0.0, -burnIn);
        for (var row = 0; row < lengths.Length; row++)
        {
            for (; step < lengths[row] && states.MoveNext(); step++)
            {
                sum += step < 0 ? 0 : f(states.Current);
            }

            averages[row] = sum / lengths[row];
        }

        return averages;
    }

    /// <summary>The rows of a file of numbers in the external data folder.</summary>
    public static IEnumerable<double[]> ReadData(string name) => File.ReadLines(ExternalData.PathOf(Path.Combine("data", name)))
        .Skip(1)
        .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)));

    /// <summary>Row labels hold numbers, and must read the same everywhere.</summary>
    [ModuleInitializer]
    internal static void UseInvariantCulture() => CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}

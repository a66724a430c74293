using System.Globalization;

namespace McmcAssert.Tests;

/// <summary>Small files in each format, written for these tests.</summary>
internal static class Fixtures
{
    public const string Table = "chain,mu,tau\n1,0.5,-1.25\n1,1.5,2e-05\n2,-2.5,3\n2,4.5,1000.5\n";

    public const string Stan = """
        # stan_version_major = 2
        # method = sample (Default)
        #   sample
        #     num_samples = 5
        #     num_warmup = 3
        #     save_warmup = true
        #     thin = 2
        #     algorithm = hmc (Default)
        #       metric_file =  (Default)
        lp__,stepsize__,divergent__,y.1.2,sigma
        -90,2,1,901,9.1
        -80,1,1,902,9.2
        # Adaptation terminated
        # Elements of inverse mass matrix:
        # 0.5, 0.1, 0.1, 0.7, 0.2

        -1,0.8,0,1,0.1
        -2,0.8,1,2,0.2
        -3,0.8,0,3,0.35
        #  Elapsed Time: 0.01 seconds (Warm-up)

        """;

    public const string CodaIndex = "b[1,2] 1 3\ntau.y\t4\t6\n";

    public const string CodaChain = "101  7\n103  6.5\n105  6.73E-01\n101\t1\n103\t2\n105\t3\n";

    public const string MrBayes = "[ID: "
        + "0012345678]\nGen\tLnL\tr(A<->C)\tTL{all}\t\n1\t-9\t9\t9\t\n100\t-1\t1.5e+000\tnan\t\n200\t-2\t2.5e-001\t2\t\n250\t-3\t3.5e+001\t3\t\n";

    public const string PosteriorDb = "[\n {\"beta[1]\": [1.5, 2], \"sigma\": [3, 4]},\n {\"sigma\": [7, 8], \"beta[1]\": [5, 6e0]}\n]\n";

    /// <summary>One of the files in Draws/Files.</summary>
    public static string File(string name) => Path.Combine(AppContext.BaseDirectory, "Draws", "Files", name);

    /// <summary>The tree height is the step count in thousands.</summary>
    public static string Beast(params IEnumerable<int> states) =>
        "# <model a=\"1,2\">\nstate\tposterior\ttree height\t\n" + string.Concat(states.Select(state => $"{state * 1000}\t-1\t{state}\t\n"));

    /// <summary>Four stationary AR(1) chains of unit variance for each variable, as CSV. Each mean is a function of the chain.</summary>
    public static string Chains(int draws, int seed, params (string Name, Func<int, double> Mean)[] variables) => Chains(draws, seed, 0.5, variables);

    public static string Chains(int draws, int seed, double correlation, params (string Name, Func<int, double> Mean)[] variables)
    {
        var rng = new Rng(seed);
        var lines = new List<string> { "chain," + string.Join(',', variables.Select(variable => $"\"{variable.Name.Replace("\"", "\"\"")}\"")) };
        for (var chain = 1; chain <= 4; chain++)
        {
            var state = Array.ConvertAll(variables, _ => rng.NextGaussian());
            for (var i = 0; i < draws; i++)
            {
                state = Array.ConvertAll(state, x => correlation * x + Math.Sqrt(1 - correlation * correlation) * rng.NextGaussian());
                lines.Add(
                    $"{chain},{string.Join(',', state.Select((x, v) => (x + variables[v].Mean(chain)).ToString(CultureInfo.InvariantCulture)))}");
            }
        }

        return string.Join('\n', lines) + "\n";
    }
}

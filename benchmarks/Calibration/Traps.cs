using McmcAssert.ReferenceModels;

namespace McmcAssert.Calibration;

/// <summary>Ordinary samplers whose first few hundred draws mislead.</summary>
internal static class Traps
{
    /// <summary>The 0.99 quantile of the standard normal.</summary>
    public const double RareLevel = 2.326;

    /// <summary>0.3·S plus a fresh normal, where S starts at 1 and seldom changes its sign. The mean is 0.</summary>
    /// <remarks>S is hidden from the check, so that no coordinate gives it away.</remarks>
    public static Chain<double> SlowSwitch(double chance) => Chain
        .Create(_ => (Sign: 1, Value: 0.0), (state, rng) =>
        {
            var sign = rng.NextDouble() < chance ? -state.Sign : state.Sign;
            return (sign, 0.3 * sign + rng.NextGaussian());
        })
        .ValuesOnly();

    /// <summary>A random walk of step 1 on the standard normal, from 100.</summary>
    public static Chain<double> FarWalk(int warmUp)
    {
        var walk = new RandomWalk(x => -x * x / 2, 1, (-6, 6)).From(_ => 100);
        return Chain.FromRuns((seed, draws) => walk.Run(new Rng(seed)).Skip(warmUp).Take(draws), warmUp);
    }

    /// <summary>Four stationary chains of 1,000 standard normal draws with a correlation of 0.98.</summary>
    public static RecordedDraws SlowRecording(int seed) => new("z", Enumerable.Range(0, 4).Select(chain =>
        ClosedForm.Autoregressive(0.98).Chain.Run(new Rng(seed, "recorded", chain)).Take(2000).Skip(1000).ToArray()));

    /// <summary>Goodman &amp; Weare's (2010) stretch move on a standard normal pair, sweep by sweep.</summary>
    /// <param name="spread">The deviation of the walkers' starts.</param>
    /// <param name="power">Of z in the acceptance ratio. The right one is 1, and 2 gives a variance of 1.36.</param>
    public static Chain<double[]> Stretch(int walkers, double spread, int power)
    {
        return Chain.FromRuns(Run);

        IEnumerable<double[]> Run(int seed, int draws)
        {
            var rng = new Rng(seed);
            double[][] states = [.. Enumerable.Range(0, walkers).Select(_ => new[] { Start(), Start() })];
            for (var draw = 0; draw < draws; draw++)
            {
                var own = draw % walkers;
                var (x, other) = (states[own], states[(own + 1 + rng.Next(walkers - 1)) % walkers]);
                var root = 1 + rng.NextDouble();
                var z = root * root / 2;
                var (a, b) = (other[0] + z * (x[0] - other[0]), other[1] + z * (x[1] - other[1]));
                var ratio = (power == 1 ? z : z * z) * Math.Exp((x[0] * x[0] + x[1] * x[1] - a * a - b * b) / 2);
                (x[0], x[1]) = rng.NextDouble() < ratio ? (a, b) : (x[0], x[1]);
                yield return x;
            }

            double Start() => spread * rng.NextGaussian();
        }
    }

    /// <summary>Checks the moments of a standard normal pair.</summary>
    public static Verdict CheckPair(Chain<double[]> chain, McmcOptions options) =>
        Mcmc.MomentsWithin([0, 0], new double[,] { { 1, 0 }, { 0, 1 } }, chain, 0.05, 1e-6, options);

    private static Chain<double> ValuesOnly(this Chain<(int Sign, double Value)> chain) => Chain.FromSampler(
        rng => chain.Run(rng).GetEnumerator(), states => states.MoveNext() ? states.Current.Value : double.NaN);
}

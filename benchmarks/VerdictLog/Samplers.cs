namespace VerdictLog;

/// <summary>Cheap samplers that the cases share. They use nothing but the public API.</summary>
internal static class Samplers
{
    public const double Alpha = 1e-3;

    public static Statistic<double> X { get; } = new("x", x => x);

    public static Statistic<double> Square { get; } = new("x²", x => x * x);

    public static Statistic<double> Positive { get; } = new("positive", x => x > 0);

    public static double LogNormal(double x) => -x * x / 2;

    public static double NormalCdf(double x) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, x);

    public static double Exponential(Rng rng) => -Math.Log(1 - rng.NextDouble());

    public static double Cauchy(Rng rng) => Math.Tan(Math.PI * (rng.NextDouble() - 0.5));

    public static Chain<T> Independent<T>(Func<Rng, T> draw) => Chain.Create(draw, (_, rng) => draw(rng));

    /// <summary>Keeps the standard normal law. Its spectral gap is 1 − correlation.</summary>
    public static double NormalStep(double x, Rng rng, double correlation = 0.5) =>
        correlation * x + Math.Sqrt(1 - correlation * correlation) * rng.NextGaussian();

    public static Chain<double> Normal(double correlation = 0.5, double mean = 0) =>
        Chain.Create(rng => mean + rng.NextGaussian(), (x, rng) => mean + NormalStep(x - mean, rng, correlation));

    public static Chain<double> Metropolis(Func<double, double> logDensity, double stepSize, Func<Rng, double> start) =>
        Chain.Create(start, (x, rng) =>
        {
            var proposal = x + stepSize * rng.NextGaussian();
            return Math.Log(rng.NextDouble()) < logDensity(proposal) - logDensity(x) ? proposal : x;
        });

    public static Chain<double> TwoModes() =>
        Metropolis(x => LogNormal(Math.Abs(x) - 10), 2.4, rng => 10 * rng.NextGaussian());

    public static Chain<double> Stuck() => Chain.Create(rng => rng.NextGaussian(), (x, _) => x);

    /// <summary>A reversible chain on 0 and 1.</summary>
    public static Chain<double> Coin(double gap, double mean = 0.5)
    {
        return Chain.Create(Toss, (x, rng) => rng.NextDouble() < gap ? Toss(rng) : x);

        double Toss(Rng rng) => rng.NextDouble() < mean ? 1 : 0;
    }

    public static Chain<T> Declare<T>(Chain<T> chain, double gap) =>
        chain.Reversible().WithSpectralGap(gap).StartsStationary();

    /// <summary>The same sampler as an object that keeps its own state.</summary>
    public static Chain<T> Stateful<T>(Chain<T> chain) => Chain.FromSampler(
        rng => chain.Run(rng).GetEnumerator(),
        states => states.MoveNext() ? states.Current : throw new InvalidOperationException("The run ended."));

    /// <summary>The same sampler as one that returns whole runs.</summary>
    public static Chain<T> Runs<T>(Chain<T> chain, int warmUp = 0) =>
        Chain.FromRuns((seed, draws) => chain.Run(new Rng(seed)).Skip(warmUp).Take(draws).ToArray(), warmUp);

    public static double[][] Draws(Chain<double> chain, int length = 2000, int chains = 4, int seed = 1) =>
        [.. Enumerable.Range(0, chains).Select(i => chain.Run(new Rng(seed, "recorded", i)).Take(length).ToArray())];

    public static RecordedDraws Record(Chain<double> chain, int length = 2000, int chains = 4, int seed = 1) =>
        new("x", Draws(chain, length, chains, seed));
}

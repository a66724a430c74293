namespace McmcAssert.Calibration;

/// <summary>A log density, and a sampler for it with a fault of adjustable size.</summary>
/// <param name="Fault">In words, at <paramref name="Size"/>.</param>
/// <param name="Size">Chosen so that the strongest probe is about 2·tol off. A size of 0 is a correct sampler.</param>
internal sealed record TargetCase(
    string Name, string Fault, double Size, Func<double[], double> LogDensity, Func<double, Chain<double[]>> Sampler)
{
    /// <summary>A costly case gets this many times fewer seeds.</summary>
    public int Cost { get; init; } = 1;

    /// <summary>Set where the check is given the gradient too.</summary>
    public Func<double[], double[]>? Gradient { get; init; }

    public Verdict Check(double size, double tol, double alpha, McmcOptions options) => Gradient is null
        ? Mcmc.Targets(LogDensity, Sampler(size), tol, alpha, options)
        : Mcmc.Targets(LogDensity, Gradient, Sampler(size), tol, alpha, options);
}

namespace McmcAssert.Gradients;

/// <summary>A log density, and where to check its gradient.</summary>
internal sealed record Target(Func<Dual[], Dual> Density, Func<Rng, double[]> At)
{
    public double LogDensity(double[] x) => Density(Array.ConvertAll(x, value => new Dual(value))).Value;

    public double[] Gradient(double[] x) =>
        [.. x.Select((_, along) => Density([.. x.Select((value, i) => new Dual(value, i == along ? 1 : 0))]).Slope)];

    /// <summary>The same law, in coordinates that are stretched and moved.</summary>
    public Target Stretched(double scale, double centre = 0) => new(
        x => Density(Array.ConvertAll(x, value => (value - centre) / scale)),
        rng => Array.ConvertAll(At(rng), value => centre + scale * value));

    public Target With(Func<Dual, Dual[], Dual> change) => this with { Density = x => change(Density(x), x) };
}

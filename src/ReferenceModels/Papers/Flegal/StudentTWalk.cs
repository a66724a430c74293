using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Flegal, Jones &amp; Neath, section 3.1: a Metropolis random walk on Student's t. With v degrees of freedom it is
/// polynomially ergodic of order v/2, so it has no spectral gap.
/// </summary>
public sealed class StudentTWalk
{
    private readonly double freedom;

    /// <summary>
    /// The walk with normal jumps of this standard deviation. The paper pairs 7 with 3, 5 with 4, and 3 with 6.
    /// </summary>
    public StudentTWalk(double degreesOfFreedom, double stepSize)
    {
        Guard.That(degreesOfFreedom is > 2 and <= 1000, nameof(degreesOfFreedom), "above 2 and at most 1000");
        freedom = degreesOfFreedom;

        // Appendix B: regenerate within two standard deviations of 0, at the density's median level.
        var (radius, logLevel) = (2 * Math.Sqrt(freedom / (freedom - 2)), LogDensity(Quantile(0.75)));
        Regenerating = RegeneratingChain.MetropolisRandomWalk(LogDensity, stepSize, centre: 0, radius, logLevel);
        Chain = McmcAssert.Chain.Create(rng => rng.NextGaussian(), (x, rng) =>
        {
            var y = x + stepSize * rng.NextGaussian();
            return Draw.Accept(rng, LogDensity(y) - LogDensity(x)) ? y : x;
        }).Reversible();

        // A step regenerates with probability E s(X)·∫Q, and both integrands have a kink at the level.
        var leaving = Symmetric(
            x => StudentT.PDF(0, 1, freedom, x) * Math.Exp(
                Math.Min(logLevel - LogDensity(x), 0) - (x * x / 2 + radius * x) / (stepSize * stepSize)),
            radius + 10 * stepSize);
        var arriving = Symmetric(
            y => Normal.PDF(0, stepSize, y) * Math.Exp(Math.Min(LogDensity(y) - logLevel, 0)), radius);
        MeanTourLength = 1 / (leaving * arriving);

        double Symmetric(Func<double, double> f, double end) =>
            2 * (Integrate.GaussLegendre(f, 0, Quantile(0.75)) + Integrate.GaussLegendre(f, Quantile(0.75), end));
    }

    /// <summary>The sampler, declared reversible.</summary>
    public Chain<double> Chain { get; }

    /// <summary>The same sampler with its regenerations marked.</summary>
    public RegeneratingChain<double> Regenerating { get; }

    /// <summary>The mean number of steps between regenerations, by quadrature.</summary>
    public double MeanTourLength { get; }

    /// <summary>The exact quantile of the target.</summary>
    public double Quantile(double q)
    {
        Guard.That(q is > 0 and < 1, nameof(q), "between 0 and 1");
        return StudentT.InvCDF(0, 1, freedom, q);
    }

    private double LogDensity(double x) => -(freedom + 1) / 2 * Math.Log(freedom + x * x);
}

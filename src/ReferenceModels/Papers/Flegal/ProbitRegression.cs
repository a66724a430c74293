using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Flegal, Jones &amp; Neath, section 3.2: probit regression on two predictors with a flat prior, sampled by PX-DA (Liu
/// &amp; Wu 1999). A state is the intercept and the two slopes, and each step changes it in place.
/// </summary>
public sealed class ProbitRegression
{
    private const int Dimension = 3;

    /// <summary>Design rows, negated where the outcome is 0, so that every latent value is positive.</summary>
    private readonly (double One, double X1, double X2)[] rows;

    /// <summary>V = (XᵀX)⁻¹ and its Cholesky factor.</summary>
    private readonly double[,] covariance, factor;
    private readonly Lazy<PosteriorGrid>[] grids;

    /// <summary>The model for these cases.</summary>
    /// <exception cref="ArgumentException">
    /// The likelihood has no finite maximum, so that the posterior is improper.
    /// </exception>
    public ProbitRegression(IReadOnlyList<(bool Outcome, double X1, double X2)> cases)
    {
        ArgumentNullException.ThrowIfNull(cases);
        Guard.That(
            cases.Count > Dimension && cases.All(one => double.IsFinite(one.X1 + one.X2)), nameof(cases),
            "at least 4, with finite predictors");
        rows = [.. cases.Select(one => one.Outcome ? (1.0, one.X1, one.X2) : (-1, -one.X1, -one.X2))];
        var density = new RegressionDensity(
            rows.CountBy(row => row).Select(
                group => (new[] { group.Key.One, group.Key.X1, group.Key.X2 }, LogProbit(group.Value))));
        MaximumLikelihood = Array.AsReadOnly(density.Peak().Mode);
        grids = [.. Enumerable.Range(0, Dimension).Select(
            j => new Lazy<PosteriorGrid>(() => new(density, knotsPerAxis: 45, leading: j)))];

        var design = CreateMatrix.DenseOfRowArrays(rows.Select(row => new[] { row.One, row.X1, row.X2 }));
        var inverse = design.TransposeThisAndMultiply(design).Inverse();
        (covariance, factor) = (inverse.ToArray(), inverse.Cholesky().Factor.ToArray());
    }

    /// <summary>The maximum-likelihood point, where the samplers start.</summary>
    public IReadOnlyList<double> MaximumLikelihood { get; }

    /// <summary>Cases with standard normal predictors, and outcomes from these coefficients.</summary>
    public static IReadOnlyList<(bool Outcome, double X1, double X2)> Simulate(
        (double Intercept, double Slope1, double Slope2) coefficients, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(rng);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            var (x1, x2) = (rng.NextGaussian(), rng.NextGaussian());
            return (coefficients.Intercept + coefficients.Slope1 * x1 + coefficients.Slope2 * x2 + rng.NextGaussian() > 0, x1, x2);
        })];
    }

    /// <summary>The sampler, declared reversible.</summary>
    /// <param name="expanded">
    /// False leaves out the rescaling step, which gives the slower sampler of Albert &amp; Chib (1993).
    /// </param>
    public Chain<double[]> Sampler(bool expanded = true) =>
        Chain.Create<double[]>(_ => [.. MaximumLikelihood], (beta, rng) =>
    {
        Step(beta, stackalloc double[Dimension], expanded, rng);
        return beta;
    }).Reversible();

    /// <summary>
    /// The sampler with regenerations, after Roy &amp; Hobert (2007). The new state is N(V·w, V), whose density against
    /// that at the anchor is proportional to exp((w − anchor)·β), and so is least at a corner of the box.
    /// </summary>
    public RegeneratingChain<double[]> Regenerating(RegenerationBox box)
    {
        ArgumentNullException.ThrowIfNull(box);
        double[] anchor = [.. box.Anchor], lower = [.. box.Lower], upper = [.. box.Upper];
        Guard.That(
            anchor.Length == Dimension && lower.Length == Dimension && upper.Length == Dimension
                && lower.Zip(upper).All(ends => ends.First < ends.Second),
            nameof(box),
            "three-dimensional, with each lower end below its upper end");
        return RegeneratingChain.Create<double[]>(_ => [.. MaximumLikelihood], (beta, rng) =>
        {
            Span<double> w = stackalloc double[Dimension];
            Step(beta, w, expanded: true, rng);
            var logProbability = 0.0;
            for (var j = 0; j < Dimension; j++)
            {
                if (beta[j] < lower[j] || beta[j] > upper[j])
                {
                    return (beta, 0);
                }

                var tilt = w[j] - anchor[j];
                logProbability += tilt * ((tilt > 0 ? lower[j] : upper[j]) - beta[j]);
            }

            return (beta, Math.Exp(logProbability));
        });
    }

    /// <summary>
    /// Chooses a box from a pilot of 20,000 steps: the mean of w as the anchor, and each coefficient's mean ± some of
    /// its standard deviation.
    /// </summary>
    /// <param name="rng">The pilot's randomness.</param>
    /// <param name="radius">
    /// The half-width in standard deviations. The default fits the run lengths in the paper, which does not state it.
    /// </param>
    public RegenerationBox Tune(Rng rng, double radius = 0.09)
    {
        ArgumentNullException.ThrowIfNull(rng);
        Guard.That(radius is > 0 and < double.PositiveInfinity, nameof(radius), "positive and finite");
        double[] beta = [.. MaximumLikelihood], w = new double[Dimension];
        var moments = Array.ConvertAll(beta, _ => (W: new RunningStatistics(), Beta: new RunningStatistics()));
        for (var step = 0; step < 20_000; step++)
        {
            Step(beta, w, expanded: true, rng);
            for (var j = 0; j < Dimension; j++)
            {
                moments[j].W.Push(w[j]);
                moments[j].Beta.Push(beta[j]);
            }
        }

        return new([.. moments.Select(one => one.W.Mean)], Ends(-radius), Ends(radius));

        double[] Ends(double deviations) =>
            [.. moments.Select(one => one.Beta.Mean + deviations * one.Beta.StandardDeviation)];
    }

    /// <summary>The posterior mean of a smooth function, by quadrature.</summary>
    public double PosteriorMean(Func<IReadOnlyList<double>, double> f) => grids[0].Value.Mean(f);

    /// <summary>A posterior quantile of coefficient 0, 1 or 2, by quadrature.</summary>
    public double PosteriorQuantile(int coefficient, double q)
    {
        Guard.That(coefficient is >= 0 and < Dimension, nameof(coefficient), "0, 1 or 2");
        Guard.That(q is >= 0.001 and <= 0.999, nameof(q), "from 0.001 to 0.999");
        return grids[coefficient].Value.Quantile(q);
    }

    private static ConcaveTerm LogProbit(int count) => predictor =>
    {
        var cdf = Normal.CDF(0, 1, predictor);
        var ratio = Normal.PDF(0, 1, predictor) / cdf;
        return (count * Math.Log(cdf), count * ratio, -count * ratio * (ratio + predictor));
    };

    /// <summary>
    /// Replaces <paramref name="beta"/> with a draw from N(V·w, V), where w = Xᵀz for new latent values z.
    /// </summary>
    private void Step(double[] beta, Span<double> w, bool expanded, Rng rng)
    {
        double w0 = 0, w1 = 0, w2 = 0, residual = 0;
        foreach (var (one, x1, x2) in rows)
        {
            var z = Draw.PositiveNormal(rng, one * beta[0] + x1 * beta[1] + x2 * beta[2]);
            (w0, w1, w2, residual) = (w0 + one * z, w1 + x1 * z, w2 + x2 * z, residual + z * z);
        }

        (w[0], w[1], w[2]) = (w0, w1, w2);
        for (var j = 0; j < Dimension; j++)
        {
            beta[j] = covariance[j, 0] * w0 + covariance[j, 1] * w1 + covariance[j, 2] * w2;
            residual -= w[j] * beta[j];
        }

        var scale = expanded ? Math.Sqrt(2 * Draw.Gamma(rng, rows.Length / 2.0) / residual) : 1;
        var (e0, e1, e2) = (rng.NextGaussian(), rng.NextGaussian(), rng.NextGaussian());
        for (var j = 0; j < Dimension; j++)
        {
            w[j] *= scale;
            beta[j] = scale * beta[j] + factor[j, 0] * e0 + factor[j, 1] * e1 + factor[j, 2] * e2;
        }
    }
}

/// <summary>
/// Where the <see cref="ProbitRegression"/> sampler regenerates. Any choice is valid; it only sets how long the tours
/// are.
/// </summary>
/// <param name="Anchor">A typical value of Xᵀz after rescaling.</param>
/// <param name="Lower">The box's lower end for each coefficient.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record RegenerationBox(
    IReadOnlyList<double> Anchor, IReadOnlyList<double> Lower, IReadOnlyList<double> Upper);

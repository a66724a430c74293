namespace McmcAssert.Checks;

/// <summary>
/// A log density and the gradient that is claimed for it, at many points at once, so that a worker in another process
/// pays one round trip for them all. Either may keep or change the points that it is given.
/// </summary>
/// <remarks>The points may make no sense to the model. A call that fails at one must answer NaN for it.</remarks>
internal interface IDifferentiable
{
    /// <summary>One value for each point. A value that is not finite means that it is outside the support.</summary>
    double[] LogDensities(IReadOnlyList<double[]> points);

    /// <summary>One gradient for each point, as long as the point.</summary>
    double[][] Gradients(IReadOnlyList<double[]> points);
}

/// <summary>A point, with the finite log density and the claimed gradient there.</summary>
internal sealed record GradientPoint(double[] Coordinates, double LogDensity, double[] Gradient);

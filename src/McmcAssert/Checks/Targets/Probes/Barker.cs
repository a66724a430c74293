namespace McmcAssert.Checks;

/// <summary>
/// Barker's (1965) acceptance probability p(x, y) = π(y)/(π(x) + π(y)). Since π(x)·p(x, y) is symmetric, p(x, y)·G(x,
/// y) has mean 0 under π for every symmetric move x → y and every antisymmetric G. Each probe is such a product.
/// </summary>
internal static class Barker
{
    public static readonly (double Min, double Max) EnergyRange = (-0.125, 1);

    /// <param name="logRatio">ln π(y) − ln π(x).</param>
    public static double Acceptance(double logRatio) => 1 / (1 + Math.Exp(-logRatio));

    /// <summary>
    /// The probe with G = tanh(½ ln(π(y)/π(x))) = 2p − 1. Its mean is positive when the draws lie too far downhill.
    /// </summary>
    public static double Energy(double acceptance) => acceptance * (2 * acceptance - 1);
}

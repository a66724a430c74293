using MathNet.Numerics;

namespace McmcAssert.Checks.Moves;

internal enum AxisKind
{
    Real,

    /// <summary>Drawn through its logarithm.</summary>
    Positive,

    /// <summary>Between 0 and 1, and drawn through its logit.</summary>
    Share,

    /// <summary>Any whole number at which the log density is finite.</summary>
    Whole,

    /// <summary>Only the values that the pilot saw.</summary>
    Listed,
}

/// <summary>The values that one coordinate takes, as a pilot shows them.</summary>
/// <param name="Values">Those of a discrete coordinate, in order.</param>
/// <param name="Spread">The deviation of the scaled coordinate.</param>
internal sealed record Axis(AxisKind Kind, double[] Values, double Spread)
{
    /// <summary>A change below this share of the spread is rounding, as from a trip through single precision.</summary>
    private const double Resolution = 1e-5;

    /// <summary>A coordinate is discrete if this share of its new values also came up in another chain.</summary>
    private const double RecurringShare = 0.9;

    /// <summary>A scale must beat the plain one by this factor, so that a narrow normal law stays plain.</summary>
    private const double ClearlyBetter = 0.985;

    public bool IsDiscrete => Kind is AxisKind.Whole or AxisKind.Listed;

    public QuantityKind ScaledKind => Kind switch
    {
        AxisKind.Positive => QuantityKind.Logarithm,
        AxisKind.Share => QuantityKind.Logit,
        _ => QuantityKind.Plain,
    };

    /// <param name="chains">The coordinate's values along each chain.</param>
    public static Axis Fit(double[][] chains)
    {
        double[] values = [.. chains.SelectMany(chain => chain)];
        var plain = new Axis(AxisKind.Real, [], PilotSample.Deviation(values));
        var isWhole = Array.TrueForAll(values, value => double.IsInteger(value) && Math.Abs(value) < 1e12);
        if (isWhole || Recur(chains))
        {
            return new(isWhole ? AxisKind.Whole : AxisKind.Listed, [.. values.Distinct().Order()], plain.Spread);
        }

        // The normal law with the highest likelihood has the least spread, once the Jacobian is counted.
        var (best, leastWidth) = (plain, ClearlyBetter * plain.Spread);
        foreach (var axis in new[] { plain with { Kind = AxisKind.Positive }, plain with { Kind = AxisKind.Share } })
        {
            if (Array.TrueForAll(values, value => !double.IsNaN(axis.Admit(value))))
            {
                var spread = PilotSample.Deviation(Array.ConvertAll(values, axis.Scale));
                var width = spread * Math.Exp(values.Average(axis.LogJacobian));
                (best, leastWidth) = width < leastWidth ? (axis with { Spread = spread }, width) : (best, leastWidth);
            }
        }

        return best;
    }

    public double Scale(double value) => Kind switch
    {
        AxisKind.Positive => Math.Log(value),
        AxisKind.Share => Math.Log(value / (1 - value)),
        _ => value,
    };

    public double Unscale(double scaled) => Kind switch
    {
        AxisKind.Positive => Math.Exp(scaled),
        AxisKind.Share => SpecialFunctions.Logistic(scaled),
        _ => scaled,
    };

    /// <summary>The logarithm of the derivative of <see cref="Unscale"/>, at this value.</summary>
    public double LogJacobian(double value) => Kind switch
    {
        AxisKind.Positive => Math.Log(value),
        AxisKind.Share => Math.Log(value * (1 - value)),
        _ => 0,
    };

    /// <summary>The value, with rounding taken off a discrete one; NaN if the coordinate cannot take it.</summary>
    public double Admit(double value)
    {
        if (!IsDiscrete)
        {
            var isInside = Kind == AxisKind.Real || (value > 0 && (Kind == AxisKind.Positive || value < 1));
            return isInside && double.IsFinite(value) ? value : double.NaN;
        }

        var nearest = Kind == AxisKind.Whole ? Math.Round(value) : NearestListed(value);
        return Math.Abs(value - nearest) <= 1e-9 * Spread ? nearest : double.NaN;
    }

    public bool Differs(double a, double b) =>
        a != b && (IsDiscrete || !(Math.Abs(Scale(a) - Scale(b)) <= Resolution * Spread));

    private static bool Recur(double[][] chains)
    {
        var chainsWith = chains.SelectMany(chain => chain.Distinct()).CountBy(value => value).ToDictionary();
        var arrivals = chains.SelectMany(chain => chain.Skip(1).Where((value, i) => value != chain[i])).ToList();
        return arrivals.Count > 0
            ? arrivals.Count(value => chainsWith[value] > 1) >= RecurringShare * arrivals.Count
            : chainsWith.Values.All(count => count > 1);
    }

    private double NearestListed(double value)
    {
        var index = Array.BinarySearch(Values, value);
        var (below, above) = index >= 0
            ? (index, index)
            : (Math.Max(~index - 1, 0), Math.Min(~index, Values.Length - 1));
        return value - Values[below] < Values[above] - value ? Values[below] : Values[above];
    }
}

using McmcAssert.Draws;
using McmcAssert.Reporting;

namespace McmcAssert.Checks;

/// <summary>
/// A reference's values as claims about means, with room for the reference's own error.
/// </summary>
/// <remarks>
/// Each value is taken to be normal about the truth, with its standard error. Then all lie within an allowance of z
/// standard errors of the truth, but for the ledger's share of alpha. Given that, a correct sampler's mean is within
/// the allowance of the value, and one that is 2·tol off is at least 2·tol less the allowance away. The run tells those
/// two apart with the rest of alpha.
/// </remarks>
internal sealed class ReferenceClaims
{
    // The run grows with the inverse square of what the allowance leaves of tol. At this share it is 16 times as long.
    private const double MostOfTheTolerance = 0.75;

    private readonly IReadOnlyList<ReferenceQuantity> quantities;
    private readonly Tolerance[] tolerances;
    private readonly bool advisesInDeviations;

    /// <param name="tolerance">By the sampler's name for a variable.</param>
    public ReferenceClaims(IReadOnlyList<ReferenceQuantity> quantities, Func<string, Tolerance> tolerance, double alpha)
    {
        this.quantities = quantities;
        tolerances = [.. quantities.Select(quantity => tolerance(quantity.Variable))];
        advisesInDeviations = Array.Exists(tolerances, one => one.IsInDeviations);
        var uncertain = quantities.Count(quantity => quantity.Reference.StandardError > 0);
        (var level, RunAlpha) = AlphaLedger.OfReference(alpha, uncertain);
        StandardErrors = uncertain == 0 ? 0 : NormalApproximation.HalfWidth(asymptoticVariance: 1, steps: 1, level);
    }

    /// <summary>The z of the allowance; 0 if every value is exact.</summary>
    public double StandardErrors { get; }

    /// <summary>What is left of alpha for the sampler's own error.</summary>
    public double RunAlpha { get; }

    /// <summary>The variables whose tolerance needs a deviation that the reference does not give.</summary>
    public IReadOnlyList<string> ScaledByTheSampler => advisesInDeviations
        ? [.. quantities.Where(quantity => quantity.Reference.Deviation is null).Select(quantity => quantity.Variable)]
        : [];

    /// <param name="samplerDeviation">By channel. It is asked only for <see cref="ScaledByTheSampler"/>.</param>
    /// <exception cref="UndecidableException">The reference is too coarse for a tolerance.</exception>
    public MeanClaim[] State(Func<int, double> samplerDeviation)
    {
        var sizes = quantities.Select((quantity, channel) => Size(channel, samplerDeviation)).ToList();
        var coarsest = sizes.MaxBy(size => size.Allowance / size.Absolute)!;
        var widening = coarsest.Allowance / (MostOfTheTolerance * coarsest.Absolute);
        if (widening > 1)
        {
            throw new UndecidableException(TooCoarse(coarsest, widening, sizes));
        }

        return
        [
            .. sizes.Select((size, channel) =>
                MeanClaim.AroundUncertain(channel, size.Quantity.Reference.Value, size.Allowance, size.Absolute) with
                {
                    StatedTolerance = size.Stated,
                }),
        ];
    }

    private Sizes Size(int channel, Func<int, double> samplerDeviation)
    {
        var (quantity, tolerance) = (quantities[channel], tolerances[channel]);
        var ofVariable = tolerance.Absolute(Deviation);
        var stated = advisesInDeviations && !tolerance.IsInDeviations ? ofVariable / Deviation() : tolerance.Value;

        // A square is held to as many of its own deviations as its variable is.
        var absolute = quantity.Centre is null
            ? ofVariable
            : ofVariable / Deviation() * quantity.Reference.Deviation!.Value;
        return new(quantity, absolute, stated, StandardErrors * quantity.Reference.StandardError);

        double Deviation() => (quantity.Source.Mean.Deviation ?? samplerDeviation(channel)) is > 0 and var deviation
            ? deviation
            : throw new UndecidableException(
                $"{quantity.Variable} never varied, and the reference gives no deviation to measure tol in.");
    }

    private static string TooCoarse(Sizes coarsest, double widening, List<Sizes> all)
    {
        var remedy = all.TrueForAll(size => size.Stated == coarsest.Stated)
            ? BudgetWording.Tolerance(widening * coarsest.Stated)
            : $"tolerances {Text.RoundedUp(widening)} times as large";
        return $"the reference is too coarse for this tol. Its value for {Excerpt.Of(coarsest.Quantity.Name)} has a "
            + $"standard error of {Text.Number(coarsest.Quantity.Reference.StandardError, 3)}, so at this alpha it may "
            + $"itself be {Text.Number(coarsest.Allowance, 3)} off, which leaves too little of the tolerance of "
            + $"{Text.Number(coarsest.Absolute, 3)}. Use {remedy}, a larger alpha, or a more precise reference.";
    }

    /// <param name="Absolute">The tolerance in the quantity's own units.</param>
    /// <param name="Stated">The tolerance in the units that advice is given in.</param>
    private sealed record Sizes(ReferenceQuantity Quantity, double Absolute, double Stated, double Allowance);
}

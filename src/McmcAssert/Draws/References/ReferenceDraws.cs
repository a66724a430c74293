namespace McmcAssert.Draws;

/// <summary>Turns the draws of a trusted run into means and variances, each with its Monte Carlo error.</summary>
internal static class ReferenceDraws
{
    // With fewer, the standard error is itself too uncertain to be multiplied by five or six.
    private const int MinEffectiveDraws = 100;

    // Stricter than for the draws under test, since no margin is put on a reference's standard error.
    private const double MaxRhat = 1.05;

    public static ReferenceVariable Summarize(RecordedDraws draws)
    {
        var total = draws.Total();
        if (!double.IsFinite(total.Mean) || !total.Varies)
        {
            var isFinite = double.IsFinite(total.Mean);
            return new(draws.Name, new(total.Mean, 0, isFinite ? 0 : null))
            {
                Flaw = isFinite ? null : $"a draw of {Excerpt.Of(draws.Name)} is not finite",
            };
        }

        var mean = Average(draws);
        var square = Average(draws.Select(draws.Name, x => (x - mean.Value) * (x - mean.Value)));

        // The square of a variable with two values, such as an indicator, says no more than its mean.
        var hasTwoValues = draws.Values.All(chain => Array.TrueForAll(chain, x => x == total.Min || x == total.Max));
        return new(draws.Name, mean)
        {
            Square = hasTwoValues || !double.IsFinite(square.StandardError) ? null : square,
            Centre = mean.Value,
            Flaw = Flaw(draws, mean),
        };
    }

    private static ReferenceValue Average(RecordedDraws draws)
    {
        var total = draws.Total();
        return new(total.Mean, Diagnostics.McseMean(draws.IndependentChains()).Value, total.Deviation);
    }

    private static string? Flaw(RecordedDraws draws, ReferenceValue mean)
    {
        var name = Excerpt.Of(draws.Name);
        if (draws.Objection is { } objection)
        {
            return objection.TrimEnd('.');
        }

        if (Diagnostics.Rhat(draws.IndependentChains()).Value is > MaxRhat and var rhat)
        {
            return $"the draws of {name} have not converged: R-hat is {Text.Number(rhat, 3)}";
        }

        var effectiveDraws = Math.Pow(mean.Deviation!.Value / mean.StandardError, 2);
        return effectiveDraws >= MinEffectiveDraws
            ? null
            : $"{name} has fewer than {MinEffectiveDraws} effective draws, too few to tell its error";
    }
}

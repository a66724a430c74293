using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>
/// A mean that a reference gives: of one of the sampler's variables, or of its square about a centre.
/// </summary>
/// <param name="Variable">The sampler's name for it.</param>
/// <param name="Centre">Null for the variable itself.</param>
internal sealed record ReferenceQuantity(string Variable, ReferenceVariable Source, double? Centre)
{
    public ReferenceValue Reference => Centre is null ? Source.Mean : Source.Square!;

    public string Name => Centre switch
    {
        null => Variable,
        0 => $"the square of {Variable}",
        _ => $"the variance of {Variable}",
    };

    public double Of(double draw) => Centre is { } centre ? (draw - centre) * (draw - centre) : draw;
}

/// <summary>Pairs a reference's variables with a sampler's.</summary>
internal sealed class ReferenceMatch
{
    /// <exception cref="ArgumentException">The sampler lacks a variable, or there is none to check.</exception>
    public ReferenceMatch(ReferencePosterior reference, IReadOnlyList<string> samplerNames)
    {
        var bases = new IndexBases(reference.AllNames, samplerNames);
        var varying = reference.Variables.Where(variable => !variable.IsConstant).ToList();
        if (varying.Count == 0)
        {
            throw new ArgumentException("Every variable of the reference is constant.", nameof(reference));
        }

        var missing = varying.Select(variable => variable.Name).Where(name => bases.PartnerOf(name) is null).ToList();
        if (missing.Count > 0)
        {
            throw new ArgumentException(
                $"The reference has {VariableNames.List(missing)}, but the sampler has only "
                + $"{VariableNames.List(samplerNames)}.{IndexBases.Hint(missing[0], samplerNames)} "
                + $"To check some of the variables, use {Vocabulary.Current.OnlyOfReference}.",
                nameof(reference));
        }

        var means = varying.ConvertAll(one => new ReferenceQuantity(bases.PartnerOf(one.Name)!, one, Centre: null));
        var squares = means.Where(mean => mean.Source.Square is not null);
        Quantities = [.. means, .. squares.Select(mean => mean with { Centre = mean.Source.Centre })];
        Variables = means.ConvertAll(mean => mean.Variable);

        var known = reference.AllNames.Select(bases.PartnerOf).ToHashSet();
        Notes =
        [
            .. reference.Notes,
            .. bases.Notes,
            .. Listing("Not checked, since the reference does not have them", samplerNames.Where(
                name => !known.Contains(name))),
            .. Listing(
                "Not checked, since they are constant in the reference",
                reference.Variables.Where(variable => variable.IsConstant).Select(variable => variable.Name)),
            .. Listing(
                "Only the mean is checked, since the reference has no spread with a standard error",
                means.Where(mean => mean.Source.Square is null).Select(mean => mean.Variable)),
        ];
    }

    /// <summary>The means, in the order of <see cref="Variables"/>, and then the squares.</summary>
    public IReadOnlyList<ReferenceQuantity> Quantities { get; }

    /// <summary>The sampler's names for the variables that are checked.</summary>
    public IReadOnlyList<string> Variables { get; }

    public IReadOnlyList<string> Notes { get; }

    private static IEnumerable<string> Listing(string lead, IEnumerable<string> names) =>
        names.ToList() is [_, ..] some ? [$"{lead}: {VariableNames.List(some)}."] : [];
}

using System.CommandLine;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>The true mean of a variable, or its true <paramref name="Q"/> quantile.</summary>
/// <param name="Name">As typed, so it may stand for several elements.</param>
internal sealed record Expectation(string Name, double? Q, double Value);

/// <summary>The options that state expected values.</summary>
internal sealed class ExpectOptions
{
    private readonly Option<string[]> means = new("--expect")
    {
        HelpName = "NAME=VALUE",
        Description = "The true mean of a variable. Repeat for more.",
    };
    private readonly Option<string[]> quantiles = new("--expect-quantile")
    {
        HelpName = "NAME@Q=VALUE",
        Description = "The true Q quantile of a variable. Repeat for more.",
    };

    public ExpectOptions(Command command) => Array.ForEach<Option>([means, quantiles], command.Options.Add);

    public IReadOnlyList<Expectation> Parse(ParseResult parsed)
    {
        var meanClaims =
            from text in parsed.GetValue(means) ?? []
            let parts = Split(text, '=', means)
            select new Expectation(parts.Left, null, Numbers.Any.Parse(parts.Right, $"The value in {means.Name}"));
        var quantileClaims =
            from text in parsed.GetValue(quantiles) ?? []
            let parts = Split(text, '=', quantiles)
            let subject = Split(parts.Left, '@', quantiles)
            select new Expectation(
                subject.Left,
                Numbers.Probability.Parse(subject.Right, $"Q in {quantiles.Name}"),
                Numbers.Any.Parse(parts.Right, $"The value in {quantiles.Name}"));
        return [.. meanClaims, .. quantileClaims];
    }

    /// <summary>One claim for each variable that an expectation names.</summary>
    public List<(RecordedDraws Variable, double? Q, double Value)> Match(ParseResult parsed, DrawSet draws) =>
        [.. Parse(parsed).SelectMany(
            claim => RunFiles.Matching(draws, claim.Name), (claim, variable) => (variable, claim.Q, claim.Value))];

    /// <summary>Cuts an option's value at the last of some character.</summary>
    public static (string Left, string Right) Split(string text, char at, Option option) =>
        text.LastIndexOf(at) is > 0 and var split
        ? (text[..split], text[(split + 1)..])
        : throw new UsageException($"{option.Name} takes {option.HelpName}, but '{Excerpt.Of(text)}' has no "
            + $"{(text.StartsWith(at) ? "name" : at)}.");
}

using System.CommandLine;
using System.Text.RegularExpressions;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>The options that state true deviations and correlations. Both are measured about the true means.</summary>
internal sealed partial class SpreadOptions
{
    private static readonly Numbers Correlations = new("a number from -1 to 1", value => Math.Abs(value) <= 1);

    private readonly Option<string[]> deviations = new("--expect-sd")
    {
        HelpName = "NAME=VALUE",
        Description = "The true standard deviation of a variable that has an --expect. Repeat for more.",
    };
    private readonly Option<string[]> correlations = new("--expect-correlation")
    {
        HelpName = "NAME,NAME=VALUE",
        Description = "The true correlation of two variables that each have an --expect-sd. Repeat for more.",
    };

    public SpreadOptions(Command command) => Array.ForEach<Option>([deviations, correlations], command.Add);

    /// <summary>The true mean and deviation of each variable that is given both.</summary>
    public Dictionary<RecordedDraws, VariableScale> Scales(
        ParseResult parsed, DrawSet draws, List<(RecordedDraws Variable, double? Q, double Value)> expected)
    {
        var scales = new Dictionary<RecordedDraws, VariableScale>();
        foreach (var (name, text) in Values(parsed, deviations))
        {
            var deviation = Numbers.Positive.Parse(text, $"The value in {deviations.Name}");
            foreach (var variable in RunFiles.Matching(draws, name))
            {
                scales[variable] = expected.FindLast(
                    one => one.Variable == variable && one.Q is null) is ({ }, _, var mean)
                    ? new(mean, deviation)
                    : throw Lacks(deviations, variable, "--expect");
            }
        }

        return scales;
    }

    /// <summary>Each variance and covariance that is claimed, with its true value.</summary>
    /// <param name="scales">From <see cref="Scales"/>.</param>
    public List<(Product Product, double Value)> Products(
        ParseResult parsed, DrawSet draws, Dictionary<RecordedDraws, VariableScale> scales,
        Func<RecordedDraws, double> tolerance)
    {
        var products = scales.Keys.Select(variable => Claim(variable, variable, correlation: 1)).ToList();
        foreach (var (names, text) in Values(parsed, correlations))
        {
            var pair = CommaOutsideBrackets().Split(names).Select(name => RunFiles.Matching(draws, name)).ToList();
            products.Add(pair is [[var first], [var second]] && first != second
                ? Claim(first, second, Correlations.Parse(text, $"The value in {correlations.Name}"))
                : throw new UsageException(
                    $"{correlations.Name} takes two single variables, but was given '{Excerpt.Of(names)}'."));
        }

        return products;

        (Product, double) Claim(RecordedDraws first, RecordedDraws second, double correlation) =>
            (new(first, second, Scale, tolerance), correlation * Scale(first).Deviation * Scale(second).Deviation);

        VariableScale Scale(RecordedDraws variable) =>
            scales.GetValueOrDefault(variable) ?? throw Lacks(correlations, variable, deviations.Name);
    }

    private static IEnumerable<(string Left, string Right)> Values(ParseResult parsed, Option<string[]> option) =>
        (parsed.GetValue(option) ?? []).Select(text => ExpectOptions.Split(text, '=', option));

    private static UsageException Lacks(Option option, RecordedDraws variable, string needed) =>
        new($"{option.Name} needs {needed} for {Excerpt.Of(variable.Name)} too.");

    [GeneratedRegex(@",(?![^\[]*\])")]
    private static partial Regex CommaOutsideBrackets();
}

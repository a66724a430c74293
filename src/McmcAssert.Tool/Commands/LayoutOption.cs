using System.CommandLine;
using System.Globalization;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>--layout, which says how the chains lie in a file.</summary>
internal sealed class LayoutOption : Option<ChainLayout?>
{
    private const string Choices = "stacked:N, interleaved:N, walkers:N, columns or as-is";

    public LayoutOption()
        : base("--layout")
    {
        HelpName = "LAYOUT";
        Description = $"How the chains lie in a file that does not mark them: {Choices}.";
        Arity = ArgumentArity.ExactlyOne;
        CustomParser = result =>
        {
            var layout = Parse(result.Tokens[0].Value);
            if (layout is null)
            {
                result.AddError($"{Name} must be {Choices}, but was '{Excerpt.Of(result.Tokens[0].Value)}'.");
            }

            return layout;
        };
    }

    public static string Write(ChainLayout layout) =>
        layout == ChainLayout.AsIs ? "as-is"
        : layout == ChainLayout.Columns ? "columns"
        : FormattableString.Invariant($"{layout.Kind}:{layout.Chains}").ToLowerInvariant();

    private static int? Count(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : null;

    private static ChainLayout? Parse(string text) => text.Split(':') switch
    {
        ["as-is"] => ChainLayout.AsIs,
        ["columns"] => ChainLayout.Columns,
        [var kind, var number] when Count(number) is > 0 and var count => kind switch
        {
            "stacked" => ChainLayout.Stacked(count),
            "interleaved" => ChainLayout.Interleaved(count),
            "walkers" => ChainLayout.Walkers(count),
            _ => null,
        },
        _ => null,
    };
}

using System.CommandLine;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>--axes, which says what the axes of NumPy's arrays count.</summary>
internal sealed class AxesOption : Option<IReadOnlyList<ArrayAxis>?>
{
    private const string Choices = "chain, walker, draw or variable";

    public AxesOption()
        : base("--axes")
    {
        HelpName = "AXIS,...";
        Description = $"What the leading axes of NumPy's arrays count, such as draw,chain. Each is {Choices}.";
        Arity = ArgumentArity.ExactlyOne;
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var words = text.Split(',', StringSplitOptions.TrimEntries);
            var axes = words.SelectMany(word => Enum.GetValues<ArrayAxis>().Where(axis => Write([axis]) == word))
                .ToList();
            if ((axes.Count < words.Length ? $"each axis as {Choices}" : ArrayAxes.Unmet(axes)) is { } rule)
            {
                result.AddError($"{Name} must name {rule}, but was '{Excerpt.Of(text)}'.");
            }

            return axes;
        };
    }

    public static string Write(IEnumerable<ArrayAxis> axes) => string.Join(',', axes).ToLowerInvariant();
}

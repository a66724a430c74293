using System.CommandLine;
using System.Globalization;
using McmcAssert.Checks;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>The numbers that an option allows, and the words for them.</summary>
internal sealed record Numbers(string Allowed, Func<double, bool> Holds)
{
    public static Numbers Any { get; } = new("a finite number", _ => true);

    public static Numbers Positive { get; } = new("a number above 0", value => value > 0);

    public static Numbers Probability { get; } = new("a number between 0 and 1", value => value is > 0 and < 1);

    public static Numbers AboveOne { get; } = new("a number above 1", value => value > 1);

    public static Numbers UpTo(int max) =>
        new($"a number above 0 and at most {max}", value => value > 0 && value <= max);

    public static Numbers WholeFrom(int min) =>
        new($"a whole number, {min} or more", value =>
            double.IsInteger(value) && value >= min && value <= int.MaxValue);

    /// <summary>Parses MIN:MAX.</summary>
    public static (double Min, double Max) Range(string text, string option) =>
        text.Split(':') is [var low, var high] && Any.TryParse(low) is { } min && Any.TryParse(high) is { } max
            && min < max
            && double.IsFinite(max - min)
            ? (min, max)
            : throw new UsageException($"{option} must be MIN:MAX with MIN below MAX, but was '{Excerpt.Of(text)}'.");

    /// <summary>Parses a number, which may end in sd.</summary>
    public static Tolerance Tolerance(string text, string option)
    {
        var isInDeviations = text.EndsWith("sd", StringComparison.OrdinalIgnoreCase);
        return Positive.TryParse(isInDeviations ? text[..^2] : text) is { } value
            ? new(value, isInDeviations)
            : throw new UsageException(Positive.Complaint(text, option));
    }

    public double Parse(string text, string what) => TryParse(text) ?? throw new UsageException(Complaint(text, what));

    public Option<double?> Option(string name, string helpName, string description, bool required = false) => new(name)
    {
        HelpName = helpName,
        Description = description,
        Required = required,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var value = TryParse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError(Complaint(result.Tokens[0].Value, name));
            }

            return value;
        },
    };

    // Without thousands separators, so that 0,5 is refused and not read as 5.
    private double? TryParse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            && Holds(value)
            ? value
            : null;

    private string Complaint(string text, string what) => $"{what} must be {Allowed}, but was '{Excerpt.Of(text)}'.";
}

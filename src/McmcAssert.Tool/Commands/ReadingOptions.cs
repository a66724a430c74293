using System.CommandLine;

namespace McmcAssert.Tool.Commands;

/// <summary>The options that say what a file's rows and columns are.</summary>
internal sealed class ReadingOptions
{
    private static readonly Numbers Shares = new("at least 0 and below 1", value => value is >= 0 and < 1);

    private readonly Option<double?> burnIn = Shares.Option(
        "--burn-in", "FRACTION",
        "The share of each chain to drop after any marked warm-up. Default: 0.1 for BEAST, 0.25 for MrBayes and "
        + "RevBayes, else 0.");

    private readonly Option<string[]> exclude = new("--exclude")
    {
        HelpName = "NAME",
        Description = "Leave out this column, or all its elements. Repeat for more.",
    };

    private readonly Option<string[]> asVariable = new("--as-variable")
    {
        HelpName = "NAME",
        Description = "This column is a model variable, though named like a weight, a counter or a sampler's own. "
            + "Repeat for more.",
    };

    private readonly Option<string> repeatCounts = new("--repeat-counts")
    {
        HelpName = "NAME",
        Description = "The column that says how many draws each row stands for.",
    };

    private readonly LayoutOption layout = new();

    private readonly AxesOption axes = new();

    /// <param name="areRecorded">
    /// Whether the draws are all that there will be. Otherwise the plan sets the burn-in.
    /// </param>
    public ReadingOptions(Command command, bool areRecorded = true)
    {
        Option[] all = [exclude, burnIn, layout, axes, repeatCounts, asVariable];
        Array.ForEach(Array.FindAll(all, option => areRecorded || option != burnIn), command.Add);
    }

    public DrawReadOptions Parse(ParseResult parsed) => new()
    {
        BurnInFraction = parsed.GetValue(burnIn),
        Layout = parsed.GetValue(layout),
        Axes = parsed.GetValue(axes),
        Exclude = parsed.GetValue(exclude) ?? [],
        AsVariables = parsed.GetValue(asVariable) ?? [],
        RepeatCounts = parsed.GetValue(repeatCounts),
    };
}

using System.CommandLine;

namespace McmcAssert.Tool.Commands;

/// <summary>The options that hold a sampler to a baseline file.</summary>
internal sealed class BaselineFlags
{
    private static readonly BaselineOptions Defaults = new();

    private readonly Option<string> baseline = new("--baseline")
    {
        HelpName = "JSON",
        Description = "A baseline file, to compare means and efficiency with.",
    };
    private readonly Option<bool> accept =
        new("--accept") { Description = "Write this run to the baseline, if that is missing or differs." };
    private readonly Option<double?> maxSlowdown = Numbers.AboveOne.Option(
        "--max-slowdown", "FACTOR",
        "The loss of efficiency against the baseline that still passes. Default: "
        + $"{Text.Number(Defaults.MaxSlowdown)}.");

    public BaselineFlags(Command command) =>
        Array.ForEach<Option>([baseline, accept, maxSlowdown], command.Options.Add);

    /// <summary>Null if no baseline is named.</summary>
    public BaselineOptions? Parse(ParseResult parsed)
    {
        if (parsed.GetValue(baseline) is { } path)
        {
            return new()
            {
                Path = Path.GetFullPath(path),
                Accept = parsed.GetValue(accept) ? true : null,
                MaxSlowdown = parsed.GetValue(maxSlowdown) ?? Defaults.MaxSlowdown,
            };
        }

        return parsed.GetValue(accept) || parsed.GetValue(maxSlowdown) is not null
            ? throw new UsageException("--accept and --max-slowdown need --baseline.")
            : null;
    }
}

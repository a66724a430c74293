using System.CommandLine;
using McmcAssert.Draws;
using McmcAssert.Tool.Formats;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

/// <summary>The arguments that say which draws to read.</summary>
internal sealed class RunFiles
{
    private readonly Argument<string[]> files = new("FILE") { Arity = ArgumentArity.OneOrMore };

    private readonly Option<string[]> variables = new("--variable", "-v")
    {
        HelpName = "NAME",
        Description = "Use only this variable, or all its elements. Repeat for more.",
    };

    private readonly ReadingOptions reading;

    public RunFiles(
        Command command,
        string description = "The files of one run: Stan CSV, ArviZ NetCDF, emcee HDF5, NumPy, Parquet, CODA, BEAST, "
            + "MrBayes, RevBayes, GetDist, posteriordb, CSV or TSV.")
    {
        files.Description = description;

        // The parser takes a mistyped option for one more file.
        files.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith('-') && !File.Exists(token.Value)) is { } stray)
            {
                result.AddError($"Unknown option '{Excerpt.Of(stray.Value)}'.");
            }
        });
        command.Add(files);
        command.Add(variables);
        reading = new(command);
    }

    /// <summary>The variable of that name or else its elements, among the model's and the sampler's.</summary>
    public static IReadOnlyList<RecordedDraws> Matching(DrawSet draws, string pattern)
    {
        var all = draws.Variables.Concat(draws.SamplerVariables).ToList();
        return draws.Find(pattern) is { } exact ? [exact]
            : all.FindAll(variable => VariableNames.Selects(pattern, variable.Name)) is [_, ..] elements ? elements
            : throw new UsageException(VariableNames.Unknown(pattern, all.ConvertAll(variable => variable.Name)));
    }

    /// <summary>What --variable names; empty for all of the model's variables.</summary>
    public string[] Patterns(ParseResult parsed) => parsed.GetValue(variables) ?? [];

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public DrawSet Read(ParseResult parsed, Terminal terminal, IEnumerable<string>? paths = null)
    {
        using var progress = terminal.Progress("Reading");
        return AllFormats.Read(paths ?? Paths(parsed), reading.Parse(parsed) with { Progress = progress });
    }

    /// <summary>The variables that --variable names, or else all of the model's.</summary>
    public IReadOnlyList<RecordedDraws> Selected(ParseResult parsed, DrawSet draws) =>
        parsed.GetValue(variables) is [_, ..] patterns
            ? [.. patterns.SelectMany(pattern => Matching(draws, pattern)).Distinct()]
            : draws.Variables;
}

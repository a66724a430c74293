using System.CommandLine;
using McmcAssert.Checks;
using McmcAssert.Draws;
using McmcAssert.Tool.Formats;

namespace McmcAssert.Tool.Commands;

/// <summary>
/// Makes the check against a reference, and has its draws judged by a function that knows their kind.
/// </summary>
internal delegate Verdict ReferenceJudge(McmcOptions? options, Func<ReferenceCheck, Verdict> judge);

/// <summary>The option that holds a sampler to a reference posterior.</summary>
internal sealed class ReferenceOption
{
    private readonly Option<string[]> files = new("--reference")
    {
        HelpName = "FILE",
        Description = "posteriordb's means (and its squares beside them), a table of names, means and standard errors, "
            + "or reference draws. Its own error is allowed for. Repeat for more files of the same reference.",
    };
    private ReferencePosterior? reference;

    public ReferenceOption(Command command) => command.Add(files);

    /// <summary>Refuses a missing tolerance now, before any check has run.</summary>
    /// <param name="share">The alpha of each of the reference's values.</param>
    public static ReferenceJudge Prepare(
        ReferenceMatch match, DrawSet draws, Func<RecordedDraws, Tolerance> tolerance, double share)
    {
        var tolerances = match.Variables.ToDictionary(name => name, name => tolerance(draws[name]));
        var unit = tolerances.Values.Any(one => one.IsInDeviations) ? "sd" : "";
        var alpha = share * match.Quantities.Count;
        return (options, judge) =>
        {
            var usual = Vocabulary.Current;
            Vocabulary.Current = usual with { ToleranceUnit = unit };
            try
            {
                var run = new CheckRun(nameof(Mcmc.MatchesReference), alpha, options, new("", "", "", 0));
                return judge(new(run, match, name => tolerances[name], alpha));
            }
            finally
            {
                Vocabulary.Current = usual;
            }
        };
    }

    /// <summary>Null if none is named. The reading options are for the sampler's files, and do not apply.</summary>
    public ReferencePosterior? Read(ParseResult parsed) => parsed.GetValue(files) switch
    {
        null or [] => null,
        var paths when paths.Contains("") => throw new UsageException($"{files.Name} must name a file."),
        var paths => reference ??= ReferenceFiles.Read(paths, some => AllFormats.Read(some, new())),
    };

    /// <param name="selected">The sampler's variables that --variable names, or else all of them.</param>
    public ReferenceMatch? Match(ParseResult parsed, DrawSet draws, IReadOnlyList<RecordedDraws> selected)
    {
        if (Read(parsed) is not { } whole)
        {
            return null;
        }

        List<string> names = [.. draws.Variables.Select(variable => variable.Name)];
        if (!parsed.CommandResult.Command.Options.Any(IsSelection))
        {
            return new(whole, names);
        }

        var (bases, kept) = (new IndexBases(whole.Names, names), selected.Select(one => one.Name).ToHashSet());
        return whole.Where(
            name => bases.PartnerOf(name) is { } partner && kept.Contains(partner)) is { Names: [_, ..] } part
            ? new(part, names)
            : throw new UsageException(
                $"--variable names nothing in the reference, which has {VariableNames.List(whole.Names)}.");

        bool IsSelection(Option option) =>
            option.Name == "--variable" && parsed.GetResult(option) is { Implicit: false };
    }
}

using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using McmcAssert.Configuration;
using McmcAssert.Draws;
using McmcAssert.Results;
using McmcAssert.Tool.Output;
using McmcAssert.Tool.Report;

namespace McmcAssert.Tool.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "HTML",
        Description = "The page to write.",
        DefaultValueFactory = _ => "mcmc-report.html",
    };
    private readonly Terminal terminal;
    private readonly RunFiles files;
    private readonly CheckOptions checks;

    public ReportCommand(Terminal terminal)
        : base("report", "Write one HTML page with verdicts and plots. The exit code is that of the verdicts.")
    {
        this.terminal = terminal;
        Add(output);
        (files, checks) = (new(this, "The files of one run, or a test run's McmcResultsDirectory."), new(this));
        SetAction(Run);
    }

    /// <summary>Refuses a path that a page must not be written to.</summary>
    public static void RequirePage(string target, string option)
    {
        if (string.IsNullOrWhiteSpace(target) || Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
        {
            throw new UsageException($"{option} must name a file, but was '{target}'.");
        }

        // With a wildcard after -o, the first file of draws would be taken for the page.
        if (File.Exists(target) && new FileInfo(target).Length > 0
            && Path.GetExtension(target).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new UsageException($"{target} exists and is not an .html file, so it was left as it is.");
        }
    }

    // The call site is this tool's own source, which tells the reader nothing.
    public static VerdictRecord AsRecord(Verdict verdict) => Recorder.Describe(verdict, new Settings()) with
    {
        Member = "",
        File = "",
    };

    // The page's own table shows every R-hat against its limit.
    private static VerdictRecord WithoutRhatPlots(VerdictRecord record) =>
        record with { Findings = [.. record.Findings.Select(finding => finding with { RhatLimit = null })] };

    private int Run(ParseResult parsed)
    {
        var target = parsed.GetRequiredValue(output);
        RequirePage(target, output.Name);
        var page = files.Paths(parsed) is [var folder] && Directory.Exists(folder)
            ? FromResults(parsed, folder)
            : FromDraws(parsed);
        AtomicFile.Write(target, Encoding.UTF8.GetBytes(page.ToHtml()));
        var outcomes = page.Verdicts.Select(verdict => verdict.Outcome).ToList();
        terminal.Out.WriteLine($"Wrote {LabelledLines.OneLine(target)}: {Outcomes.Tally(outcomes)}.");
        return ExitCode.Of(Outcomes.Worst(outcomes));
    }

    private ReportPage FromResults(ParseResult parsed, string folder)
    {
        var given = parsed.CommandResult.Children.OfType<OptionResult>().Where(option => !option.Implicit);
        if (given.FirstOrDefault(option => option.Option != output) is { } idle)
        {
            throw new UsageException($"{idle.Option.Name} applies to draw files, not to a results directory.");
        }

        var records = ResultsDirectory.ReadLatest(folder);
        if (records.Count == 0)
        {
            throw new UsageException(
                $"{folder} holds no records of assertions. Run the tests with -p:McmcResultsDirectory, "
                + "or name the files that hold draws.");
        }

        var absences = records.Where(record => record.Check == ResultsDirectory.GateCheck).ToList();
        foreach (var reason in absences.Select(absence => absence.Reason).Distinct())
        {
            terminal.Out.WriteLine(LabelledLines.OneLine(reason));
        }

        var projects = records.Select(record => record.Project).Where(project => project != "").Distinct();
        var title = string.Join(", ", projects.DefaultIfEmpty(folder));
        return new(
            title, $"{Counted.Of(records.Count - absences.Count, "assertion")} from the latest test run", records);
    }

    private ReportPage FromDraws(ParseResult parsed)
    {
        var draws = files.Read(parsed, terminal);
        var selected = files.Selected(parsed, draws);
        var verdicts = checks.Run(parsed, draws, selected, terminal);
        var rows = VariableSummary.Of(selected, terminal);
        var title = VariableNames.List([.. files.Paths(parsed).Select(path => Path.GetFileName(path))]);
        return new(title, Wording.Describe(draws), [.. verdicts.Select(AsRecord).Select(WithoutRhatPlots)])
        {
            Notes = [.. draws.Notes, .. VariableSummary.Remarks(rows, draws)],
            Draws = DrawSections.Of(draws, rows, checks.Limits(parsed), verdicts, terminal),
        };
    }
}

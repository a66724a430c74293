using System.CommandLine;
using System.Text;
using McmcAssert.Commands;
using McmcAssert.Configuration;
using McmcAssert.Draws;
using McmcAssert.Results;
using McmcAssert.Tool.Report;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The files that tell of the verdicts afterwards.</summary>
internal sealed class RunRecords
{
    private readonly Option<string> record = new("--record")
    {
        HelpName = "FOLDER",
        Description = "Leave a record of each verdict in this results directory.",
    };
    private readonly Option<string> report = new("--report")
    {
        HelpName = "HTML",
        Description = "Write a page with the verdicts, and plots of the pilot's draws.",
    };

    public RunRecords(Command command) => Array.ForEach<Option>([record, report], command.Add);

    /// <summary>Refuses a bad place now, and not after hours of sampling.</summary>
    public void Prepare(ParseResult parsed)
    {
        if (parsed.GetValue(report) is { } page)
        {
            ReportCommand.RequirePage(page, report.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(page))!);
        }

        if (parsed.GetValue(record) is { } folder)
        {
            if (folder == "" || File.Exists(folder))
            {
                throw new UsageException($"--record must name a folder, but was '{folder}'.");
            }

            Directory.CreateDirectory(folder);
        }
    }

    public bool WantsPage(ParseResult parsed) => parsed.GetValue(report) is not null;

    public void Write(ParseResult parsed, IReadOnlyList<string> command, IReadOnlyList<Verdict> verdicts, Html draws)
    {
        // The command stands for the project, so that a report on the folder shows the latest check of each sampler.
        var (title, run) = (CommandLine.Show(command), Settings.Current.Run);
        var records = verdicts.Select(
            verdict => ReportCommand.AsRecord(verdict) with { Project = title, Run = run }).ToList();
        if ((parsed.GetValue(record) ?? Settings.Current.ResultsDirectory) is { } folder)
        {
            records.ForEach(one => ResultsDirectory.Add(folder, one));
        }

        if (parsed.GetValue(report) is { } path)
        {
            // Checks that share their runs share one plan, and the count of divergences takes no steps.
            var steps = verdicts.Where(verdict => verdict.UsesSeed)
                .DistinctBy(verdict => verdict.Plan ?? (object)verdict, ReferenceEqualityComparer.Instance)
                .Sum(verdict => verdict.Steps);
            var page = new ReportPage(title, Counted.Of(steps, "step"), records)
            {
                Draws = draws,
            };
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(page.ToHtml()));
        }
    }
}

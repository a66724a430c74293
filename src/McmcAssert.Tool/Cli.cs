using System.CommandLine;
using System.CommandLine.Help;
using McmcAssert.Tool.Commands;
using McmcAssert.Tool.Commands.Run;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool;

/// <summary>Parses the command line, runs the command, and turns every error into one line and an exit code.</summary>
internal static class Cli
{
    private const string Name = "mcmc-assert";

    public static int Run(IReadOnlyList<string> args, Terminal terminal)
    {
        Vocabulary.Current = ToolVocabulary.Options;
        var root = new Command(Name, "Check MCMC draws from any sampler. Exit codes: 0 passed, 1 failed, 2 bad input "
            + "or usage, 3 inconclusive.")
        {
            new SummaryCommand(terminal),
            new CheckCommand(terminal),
            new CompareCommand(terminal),
            new RunCommand(terminal),
            new PlanCommand(terminal),
            new ReportCommand(terminal),
            new ServeCommand(),
            new HelpOption(),
            new VersionOption(),
        };
        try
        {
            var parsed = root.Parse(
                args.Count > 0 ? args : ["--help"],
                new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
            if (parsed.Errors.Count > 0)
            {
                var command = parsed.CommandResult.Command;
                throw new UsageException(
                    $"{string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct())} See {Name} "
                    + $"{(command == root ? "" : command.Name + " ")}--help.");
            }

            var code = parsed.Invoke(
                new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            return args.Count > 0 ? code : ExitCode.BadInput;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"{Name}: {LabelledLines.OneLine(Explain(error))}");
            return ExitCode.BadInput;
        }
    }

    public static string Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        OutOfMemoryException => "there is not enough memory for these draws. Thin them, or keep fewer variables.",
        ArgumentException argument =>
            argument.Message.Replace($" (Parameter '{argument.ParamName}')", "", StringComparison.Ordinal),
        UsageException or DrawFileException or InvalidDataException or InvalidOperationException or IOException or UnauthorizedAccessException => error.Message,
        _ => $"internal error, please report it: {error.GetType().Name}: {error.Message}",
    };
}

using System.CommandLine;
using System.CommandLine.Parsing;
using McmcAssert.Configuration;
using McmcAssert.Draws;
using McmcAssert.Tool.Formats;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The arguments that say what to start, how many at once, and within what budget.</summary>
internal sealed class RunSettings
{
    // Fixed, and not made from the command, so that a run with srun before it has the seeds of one without.
    private const long DefaultSeed = 1;

    // A worker's run still costs a file and its reading, but no start-up.
    private const int WorkerStartCost = 1_000;

    private static readonly CommandOptions Defaults = new();
    private static readonly Numbers Seconds = new(
        "a number of seconds from 0.001 to 1e9", value => value is >= 0.001 and <= 1e9);

    private readonly Argument<string[]> words = new("COMMAND")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "After --, the sampler and its arguments. {seed}, {draws} and {output} are filled in, and are "
            + "also set as MCMC_RUN_SEED (and MCMC_SEED), MCMC_DRAWS and MCMC_OUTPUT. It writes its draws to {output} "
            + "or to standard output.",
    };
    private readonly Option<bool> worker = new("--worker")
    {
        Description = "The command is a resident worker: it starts once for each job, and makes one run after another.",
    };
    private readonly Option<long?> seed = new("--seed")
    {
        HelpName = "N",
        Description = $"The seed that those of all runs follow from. Default: {DefaultSeed}.",
    };
    private readonly Option<double?> warmUp = Whole(0)
        .Option("--warm-up", "N", "The steps that each run takes by itself, before its {draws}. Default: 0.");
    private readonly Option<double?> maxSteps = Whole(1, 1e18)
        .Option("--max-steps", "N", "The most steps that each check may take. Default: 1e9.");
    private readonly Option<double?> timeLimit = Seconds.Option(
        "--time-limit", "SECONDS", "How long all of it may take. It never passes for lack of time.");
    private readonly Option<double?> jobs = Whole(1)
        .Option("--jobs", "N", "The runs in flight at once. The verdict does not depend on it. Default: one a core.");
    private readonly Option<double?> runTimeout = Seconds.Option(
        "--run-timeout", "SECONDS", "How long one run may take before it is ended.");
    private readonly Option<double?> retries = Whole(0)
        .Option("--retries", "N", "How often a lost run is started again, with the same seed. Default: 0.");
    private readonly Option<string> workDirectory = new("--work-dir")
    {
        HelpName = "FOLDER",
        Description =
            "Keeps finished runs, so that a killed check resumes. On a cluster, a folder that all nodes share.",
    };
    private readonly Option<double?> startCost = Whole(0).Option(
        "--start-cost",
        "N",
        $"What a start costs, in steps. A higher cost plans fewer, longer runs. Default: {Defaults.StartCost}, "
        + $"or {WorkerStartCost} with --worker.");
    private readonly Option<double?> maxDraws = Whole(1)
        .Option("--max-draws", "N", "The most draws to ask of one run.");
    private readonly ReadingOptions reading;

    public RunSettings(Command command)
    {
        command.Add(words);
        command.Add(worker);
        Array.ForEach<Option>(
            [seed, warmUp, maxSteps, timeLimit, jobs, runTimeout, retries, workDirectory, startCost, maxDraws],
            command.Add);
        reading = new(command, areRecorded: false);
    }

    public IReadOnlyList<string> Command(ParseResult parsed)
    {
        // The parser takes a mistyped option for one more word. Without the dashes, it would also take the sampler's
        // options for its own.
        var given = parsed.GetValue(words) ?? [];
        var afterDashes = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        var stray = given[..Math.Max(0, given.Length - afterDashes)];
        if (stray is [var first, ..])
        {
            throw new UsageException(first.StartsWith('-')
                ? $"Unknown option '{Excerpt.Of(first)}'. See mcmc-assert run --help."
                : $"'{Excerpt.Of(first)}' is not an option. The sampler's command goes last, after --.");
        }

        return given.Length > 0
            ? given
            : throw new UsageException(
                "Give the sampler's command after --, as in: -- python3 sampler.py {seed} {draws} {output}");
    }

    public bool IsWorker(ParseResult parsed) => parsed.GetValue(worker);

    public int WarmUp(ParseResult parsed) => (int)(parsed.GetValue(warmUp) ?? 0);

    public CommandOptions ForCommand(ParseResult parsed) => new()
    {
        RunTimeout = Duration(parsed.GetValue(runTimeout)),
        Retries = (int)(parsed.GetValue(retries) ?? 0),
        WorkDirectory = parsed.GetValue(workDirectory) is ""
            ? throw new UsageException("--work-dir must name a folder.")
            : parsed.GetValue(workDirectory),
        StartCost = (int)(parsed.GetValue(startCost) ?? (IsWorker(parsed) ? WorkerStartCost : Defaults.StartCost)),
        MaxDrawsPerRun = (int?)parsed.GetValue(maxDraws),
        Reading = reading.Parse(parsed),
        Read = AllFormats.Read,
    };

    public McmcOptions ForChecks(ParseResult parsed) => new()
    {
        Seed = parsed.GetValue(seed) ?? Settings.Current.Seed ?? DefaultSeed,
        MaxSteps = (long?)parsed.GetValue(maxSteps),
        TimeLimit = Duration(parsed.GetValue(timeLimit)) ?? Settings.Current.TimeLimit,
        MaxDegreeOfParallelism = (int?)parsed.GetValue(jobs) ?? Environment.ProcessorCount,
        StopEarly = true,
    };

    private static TimeSpan? Duration(double? seconds) => seconds is { } value ? TimeSpan.FromSeconds(value) : null;

    private static Numbers Whole(int min, double max = 1e9) =>
        new(
            $"a whole number from {min} to {Text.Number(max)}",
            value => double.IsInteger(value) && value >= min && value <= max);
}

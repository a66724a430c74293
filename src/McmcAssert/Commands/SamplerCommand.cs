using System.Collections.Concurrent;
using System.Globalization;
using McmcAssert.Draws;
using McmcAssert.Running;

namespace McmcAssert.Commands;

/// <summary>
/// A sampler that is a program. Gives the draws of a run, from the work folder or by starting it. Safe for many
/// threads.
/// </summary>
internal sealed class SamplerCommand
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    private readonly string[] template;
    private readonly string startIn;
    private readonly NamedFiles namedFiles;
    private readonly WorkFolder? work;
    private readonly KeptRuns? kept;
    private readonly TwinRuns twins = new();
    private readonly IdleColumns idleColumns = new();
    private readonly ConcurrentDictionary<(int Seed, int Draws), string> errorOutputs = new();
    private readonly ConcurrentDictionary<string, bool> notes = new();
    private IReadOnlyList<string>? columns;
    private int starts;
    private int reused;

    public SamplerCommand(IReadOnlyList<string> command, CommandOptions options)
    {
        if (command.Count == 0 || string.IsNullOrWhiteSpace(command[0])
            || command.Any(word => word is null || word.Contains('\0')))
        {
            throw new ArgumentException(
                "The command must start with a program, and no word may be null or hold a NUL.", nameof(command));
        }

        if (OperatingSystem.IsWindows()
            && Path.GetExtension(command[0].TrimEnd('.', ' ')).ToLowerInvariant() is ".bat" or ".cmd")
        {
            throw new ArgumentException(
                "Windows hands a batch file's arguments to a shell. Name the program that it starts.", nameof(command));
        }

        (template, Options) = ([.. command], options);
        startIn = Path.GetFullPath(options.StartIn ?? ".");
        if (!Directory.Exists(startIn))
        {
            throw new DirectoryNotFoundException(
                $"The command is to start in '{startIn}', but there is no such folder.");
        }

        namedFiles = new(template, startIn);
        work = options.WorkDirectory is { } path ? new(path, template) : null;
        kept = work is null ? null : new(work, namedFiles, AgreesWhenRedone, options.OnSetAside ?? Note);
    }

    public CommandOptions Options { get; }

    public int Starts => starts;

    /// <summary>The runs that came from the work folder.</summary>
    public int Reused => reused;

    /// <summary>Of the runs that checks have asked for so far.</summary>
    public DivergenceCount Divergences { get; } = new();

    /// <summary>What a verdict should mention. They count no starts, which could depend on timing.</summary>
    public IEnumerable<string> Notes =>
        notes.Keys.Concat(idleColumns.Notes()).Order(StringComparer.Ordinal).Concat(Divergences.Notes);

    private string Subject => Options.Server?.Subject ?? "the command";

    public void Note(string note) => notes[note] = true;

    /// <exception cref="SamplerFaultException">The command failed, or wrote something other than the draws.</exception>
    /// <exception cref="UndecidableException">
    /// The command took too long, was killed, wrote what may be weights, or repeated a run of another seed.
    /// </exception>
    /// <exception cref="MachineException">The command cannot be started, or a file cannot be written.</exception>
    public RunOutput Run(RunKey key, CancellationToken cancellation)
    {
        var output = Obtain(key, cancellation);
        RequireSameColumns(key, output, orderMatters: false);
        if (output.Draws.WeightObjection is { } objection)
        {
            throw new UndecidableException($"in the command's draws, {objection} {Describe(key)}");
        }

        if (twins.Add(key, output) is var (twin, otherSeed))
        {
            throw new UndecidableException($"{TwinRuns.Describe(twin.Seed, otherSeed)} {Describe(twin)}");
        }

        return output;
    }

    /// <summary>The states of a run, each with the given variables, or else with all of the model's.</summary>
    /// <param name="wanted">How many, if the key's draws are those of each of several chains.</param>
    public IEnumerable<double[]> States(
        RunKey key, IReadOnlyList<string>? variables, CancellationToken cancellation, int? wanted = null)
    {
        var (output, count) = (Run(key, cancellation), wanted ?? key.Draws);
        if (output.Count < count)
        {
            throw new SamplerFaultException(
                $"the command wrote too little: {Counted.Of(output.Count, "draw")} in "
                + $"{Counted.Of(output.Chains, "chain")}, "
                + $"where its trial run had the draws that were asked for in each chain. {Describe(key)}");
        }

        if (output.Count >= count + (long)output.Chains)
        {
            Note(
                "The command wrote more draws than were asked for. The last were used, "
                + "and the others taken for warm-up.");
        }

        Divergences.Add(key, output.Draws);
        if (variables?.FirstOrDefault(name => output.Draws.Find(name) is null) is { } missing)
        {
            throw new SamplerFaultException(
                "the command did not write a variable that is checked. "
                + $"{VariableNames.Unknown(missing, output.Columns)} {Describe(key)}");
        }

        RequireSameColumns(key, output, orderMatters: variables is null);
        variables ??= output.Columns;
        idleColumns.Add(output.Draws, variables);
        Options.OnFinished?.Invoke(key with { Draws = count }, output, variables);
        return output.Last(count, variables);
    }

    /// <summary>Ends a message about a run: the end of its error output, and the line that repeats it.</summary>
    public string Describe(RunKey key)
    {
        // The run's own folder has gone by the time that anyone reads this.
        var output = string.Create(CultureInfo.InvariantCulture, $"run-{key.Seed}.csv");
        var line = Options.Server?.ToShellLine(key, output)
            ?? new CommandLine(template, key.Seed, key.Draws, output)
                .ToShellLine(Options.StartIn is null ? null : startIn);
        var error = errorOutputs.GetValueOrDefault((key.Seed, key.Draws)) is [_, ..] end
            ? $"Its error output ends: \"{end}\". "
            : "";
        return $"{error}To repeat the run: {line}";
    }

    private RunOutput Obtain(RunKey key, CancellationToken cancellation)
    {
        try
        {
            return FromWorkFolder(key, cancellation) ?? StartUntilDone(key, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The sampler is another process, so none of these can be its own.
            throw new MachineException(error);
        }
    }

    private RunOutput? FromWorkFolder(RunKey key, CancellationToken cancellation)
    {
        if (kept?.Find(key, cancellation) is not { } files)
        {
            return null;
        }

        try
        {
            var output = Read(key, files, cancellation);
            Interlocked.Increment(ref reused);
            return output;
        }
        catch (LostRunException)
        {
            return null;
        }
    }

    private bool AgreesWhenRedone(RunKey key, string[] keptFiles, CancellationToken cancellation)
    {
        var fresh = StartUntilDone(key, cancellation);
        try
        {
            var old = Read(key, keptFiles, cancellation);
            return old.ColumnChange(fresh.Columns, orderMatters: false) is null
                && old.Fingerprint() == fresh.Fingerprint();
        }
        catch (LostRunException)
        {
            return false;
        }
    }

    private void RequireSameColumns(RunKey key, RunOutput output, bool orderMatters)
    {
        var first = Interlocked.CompareExchange(ref columns, output.Columns, null) ?? output.Columns;
        if (output.ColumnChange(first, orderMatters) is { } change)
        {
            throw new SamplerFaultException($"the command changed its columns: {change}. {Describe(key)}");
        }
    }

    private RunOutput StartUntilDone(RunKey key, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Start(key, cancellation);
            }
            catch (LostRunException lost) when (attempt <= Options.Retries)
            {
                // Ctrl-C reaches the command a moment before it reaches this process, and is no reason to start again.
                cancellation.WaitHandle.WaitOne(RetryPause * Math.Min(attempt, 20));
                cancellation.ThrowIfCancellationRequested();
                Options.OnRetry?.Invoke(
                    FormattableString.Invariant(
                        $"starting the run with seed {key.Seed} again, since {Subject} {lost.Message}"));
            }
            catch (LostRunException lost)
            {
                var tries = attempt > 1 ? $"in the last of {attempt} tries with one seed, " : "";
                var message = $"{tries}{Subject} {lost.Message}{lost.Advice} {Describe(key)}";
                throw lost.IsFault ? new SamplerFaultException(message) : new UndecidableException(message);
            }
        }
    }

    private RunOutput Start(RunKey key, CancellationToken cancellation)
    {
        var filesBefore = work is null ? [] : namedFiles.Now();
        using var folder = work?.Begin() ?? RunFolder.Temporary();
        Interlocked.Increment(ref starts);
        var line = new CommandLine(template, key.Seed, key.Draws, folder.Output);
        var exit = Options.Server?.Run(key, folder.Output, cancellation)
            ?? ChildProcess.Run(line, startIn, folder.StandardOutput, Options.RunTimeout, cancellation);
        errorOutputs[(key.Seed, key.Draws)] = exit.EndOfError;
        try
        {
            if (exit.Loss is not null || exit.Code != 0)
            {
                throw exit.Loss ?? LostRunException.From(exit, template, key.Draws, Options.RunTimeout);
            }

            var files = folder.FindDraws();
            var output = Read(key, files, cancellation);
            work?.Keep(key, folder, files, namedFiles.InputsAmong(filesBefore));
            return output;
        }
        catch (LostRunException) when (MachineTrouble.Explain(exit, folder.Path) is { } trouble)
        {
            throw new IOException($"{trouble} {Describe(key)}");
        }
    }

    private RunOutput Read(RunKey key, string[] files, CancellationToken cancellation)
    {
        if (files.Length == 0)
        {
            throw new LostRunException(Options.Server is null
                ? "wrote nothing, either to {output} or to standard output."
                : "said that it was done, but wrote nothing to the file that it was given.");
        }

        // No format's usual share is dropped as burn-in: the plan decides on that.
        var reading = Options.Reading ?? new();
        reading = reading with { BurnInFraction = reading.BurnInFraction ?? 0, CancellationToken = cancellation };
        RunOutput output;
        try
        {
            output = new(Options.Read(files, reading));
        }
        catch (DrawFileException error)
        {
            // A missing option is no evidence against the sampler, and another start would not help.
            var lost = LostRunException.Unreadable(error, Path.GetDirectoryName(files[0])!);
            throw error.IsAmbiguous ? new IOException($"There is no verdict, since {Subject} {lost.Message}") : lost;
        }

        if (output.Count < key.Draws)
        {
            var cut = output.Chains > 1 ? ", with every chain cut to the shortest" : "";
            throw new LostRunException(
                $"wrote too little: {Text.Count(output.Count)} of the {Counted.Of(key.Draws, "draw")} asked for{cut}.");
        }

        return output;
    }
}

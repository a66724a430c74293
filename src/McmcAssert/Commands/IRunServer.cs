namespace McmcAssert.Commands;

/// <summary>Makes a command's runs in processes that outlast them, in place of one start for each run.</summary>
internal interface IRunServer
{
    /// <summary>What messages call the process that made a run, in place of "the command".</summary>
    string Subject { get; }

    /// <summary>Has one run written to a file. It is called from several threads.</summary>
    /// <returns>The code is 0 after a finished run, although the process goes on.</returns>
    /// <exception cref="IOException">The command cannot be started.</exception>
    ProcessExit Run(RunKey key, string output, CancellationToken cancellation);

    /// <summary>One line that repeats a run when it is pasted into a shell.</summary>
    string ToShellLine(RunKey key, string output);
}

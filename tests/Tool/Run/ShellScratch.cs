using McmcAssert.Commands;

namespace McmcAssert.Tests.Run;

/// <summary>A base for tests whose sampler is a line of shell.</summary>
public abstract class ShellScratch : SamplerScratch
{
    /// <summary>Prints a table of one column, x, that is uniform on [0, 1].</summary>
    protected const string Uniform =
        """awk 'BEGIN { srand({seed}); print "x"; for (i = 0; i < {draws}; i++) print rand() }'""";

    /// <summary>All true of those draws. They spare the pilot, and so most starts.</summary>
    protected static string[] Claim { get; } = "--expect x=0.5 --gap 1 --stationary --range 0:3 --tol 0.1".Split(' ');

    private protected static ToolRun Check(string script, params string[] options) =>
        ToolRun.Of(["run", .. Claim, .. options, "--", "sh", "-c", script]);

    private protected RunOutput RunOnce(string script, string? work = null) =>
        new SamplerCommand(["sh", "-c", script], new() { StartIn = Folder, WorkDirectory = work })
            .Run(new(Seed: 42, Draws: 3), default);

    /// <remarks>Written by a shell, since a file that this process has open cannot be started.</remarks>
    protected string WriteProgram(string name, string script)
    {
        var source = Write($"#!/bin/sh\n{script}\n");
        var path = PathOf(name);
        RunOnce($"mkdir -p '{Path.GetDirectoryName(path)}'; cp '{source}' '{path}'; chmod +x '{path}'; {Uniform}");
        return path;
    }
}

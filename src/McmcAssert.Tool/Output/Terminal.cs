namespace McmcAssert.Tool.Output;

/// <summary>Where results and errors go.</summary>
/// <param name="ShowsProgress">Whether <paramref name="Error"/> is a screen, where a line can be overwritten.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ShowsProgress = false)
{
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public ProgressLine Progress(string task) => new(this, task);
}

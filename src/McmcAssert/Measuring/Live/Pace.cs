using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>How fast a check has worked since this was created, and what that means for its time limit.</summary>
internal sealed class Pace(RunContext context)
{
    // A pilot spends time on more than steps, so its pace counts only where a plan is far too long.
    private const double ShortfallAhead = 3;
    private const double ShortfallUnderWay = 1.5;

    // Before this, the clock shows mostly the compiler at work.
    private static readonly TimeSpan Telling = TimeSpan.FromSeconds(0.5);

    private readonly double workBefore = context.Work;

    public TimeSpan Start { get; } = context.Elapsed;

    public double Done => context.Work - workBefore;

    public double PerSecond => Done / Elapsed.TotalSeconds;

    private TimeSpan Elapsed => context.Elapsed - Start;

    /// <summary>Whether a run that has not started cannot end in time.</summary>
    public bool RulesOutAhead(RunDesign design) => context.TimeLeft is { } left
        && Elapsed >= Telling && Done > 0 && design.LikelyWork > ShortfallAhead * PerSecond * left.TotalSeconds;

    /// <summary>Whether the run that this pace is of cannot end in time.</summary>
    /// <param name="uncounted">The most work that may be done but not yet counted.</param>
    public bool RulesOutFinishing(RunDesign design, double uncounted) => context.TimeLeft is { } left
        && Elapsed >= Telling && Elapsed >= context.TimeLimit / 20 && Done > 0
        && design.LikelyWork - Done > ShortfallUnderWay * (Done + uncounted) / Elapsed.TotalSeconds * left.TotalSeconds;
}

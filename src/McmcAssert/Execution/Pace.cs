namespace McmcAssert.Execution;

/// <summary>How fast a check has worked since this was created, and what that means for its time limit.</summary>
internal sealed class Pace(RunContext context)
{
    // A pilot spends time on more than steps, so its pace counts only where a plan is far too long.
    private const double ShortfallAhead = 3;
    private const double ShortfallUnderWay = 1.5;

    // Before this, and before this part of the limit, the clock shows mostly the compiler at work.
    private const int PartOfTheLimit = 20;
    private static readonly TimeSpan Telling = TimeSpan.FromSeconds(0.5);

    private readonly double workBefore = context.Work;

    public TimeSpan Start { get; } = context.Elapsed;

    public double Done => context.Work - workBefore;

    public double PerSecond => Done / Elapsed.TotalSeconds;

    private TimeSpan Elapsed => context.Elapsed - Start;

    private bool IsTelling => Elapsed >= Telling && Done > 0;

    /// <summary>Whether a run that has not started cannot end in time.</summary>
    public bool RulesOutAhead(RunDesign design) =>
        IsTelling && design.LikelyWork > ShortfallAhead * PerSecond * context.TimeLeft?.TotalSeconds;

    /// <summary>Whether the run that this pace is of cannot end in time.</summary>
    /// <param name="uncounted">The most work that may be done but not yet counted.</param>
    public bool RulesOutFinishing(RunDesign design, double uncounted)
    {
        var isWellUnderWay = IsTelling && Elapsed >= context.TimeLimit / PartOfTheLimit;
        var possible = (Done + uncounted) / Elapsed.TotalSeconds * context.TimeLeft?.TotalSeconds;
        return isWellUnderWay && design.LikelyWork - Done > ShortfallUnderWay * possible;
    }
}

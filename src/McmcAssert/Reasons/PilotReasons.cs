namespace McmcAssert.Reasons;

/// <summary>The pilot ran out of steps or of patience.</summary>
/// <param name="Lack">What it still lacked: one of the reasons below, or a check's own.</param>
internal sealed record PilotGaveUp(Reason Lack, long MaxSteps) : Reason;

internal sealed record PilotOverBudget(long Needed, long MaxSteps, bool DeclarationsWouldDo) : Reason;

internal sealed record PilotNeverMoved(long Steps, ChainId First) : Reason;

/// <param name="Length">The draws of each chain that were judged. As many came before them.</param>
internal sealed record Unsettled(FunctionName Function, (double Least, double Most) ChainMeans, long Length) : Reason
{
    /// <summary>The chains differ, although most mix well by themselves.</summary>
    public bool IsSplit { get; init; }

    /// <summary>The statistics settled, and only numbers in the state did not.</summary>
    public bool IsOnlyTheState { get; init; }
}

/// <summary>All chains went through the same states, in which a statistic never changed.</summary>
internal sealed record FixedCycle(string Name) : Reason;

internal sealed record ConstantStatistic(string Name, double Value, bool IsIndicator, long Draws) : Reason;

/// <summary>The draws at the same places in a run change with the length that was asked for.</summary>
internal sealed record RunsLookSorted(FunctionName Function) : Reason;

internal sealed record HeavyTails(string Name) : Reason;

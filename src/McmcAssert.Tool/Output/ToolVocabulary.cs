using McmcAssert.Tool.Commands;

namespace McmcAssert.Tool.Output;

/// <summary>The options that the library's advice names when the tool calls it.</summary>
internal static class ToolVocabulary
{
    public static Vocabulary Options { get; } = new()
    {
        MaxSteps = "--max-steps",
        TimeLimit = "--time-limit",
        StopEarly = "Stopping early",
        AllowEstimates = "turn it off",
        Coordinates = "--variable",
        ProveMisses = "",
        Threads = "--jobs",
        WarmUp = "--warm-up",
        RunLength = "--draws",
        RunBurnIn = "--drop",
        Walkers = "--walkers",
        RunTimeout = "--run-timeout",
        Retries = "--retries",
        Accept = "--accept",
        Asymptotic = "--asymptotic",
        BurnIn = "--burn-in",
        Exclude = "--exclude",
        AsVariable = "--as-variable",
        RepeatCounts = "--repeat-counts",
        Layout = layout => $"--layout {LayoutOption.Write(layout)}",
        Axes = axes => $"--axes {AxesOption.Write(axes)}",
        Stacked = "--layout stacked:N",
        NestedRhat = "summary --superchains",
        MaxRhat = "--max-rhat",
        MaxDivergences = "--max-divergences",
        InMayBeConstant = "with --may-be-constant",
        OnlyOfReference = "--variable",
        AllFindings = "the output of --json",
        Replay = seed => $"--seed {seed}",
    };
}

using System.Text.Json;
using System.Text.RegularExpressions;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>A verdict in the words of the Python package.</summary>
internal static class PythonWords
{
    // What the checks call by one name for every caller, and Python by another. A phrase goes first.
    private static readonly OrderedDictionary<string, string> Names = new()
    {
        [$"threw {nameof(WorkerException)}"] = "raised an exception",
        ["McmcTargetsExactly or McmcCalibrated"] = "assert_calibrated",
        ["McmcTargets a symmetric"] = "the C# check McmcTargets a symmetric",
        ["McmcDetailedBalance with a prior"] = "the C# check McmcDetailedBalance with a prior",
        ["McmcCalibrated"] = "assert_calibrated",
        ["McmcDetailedBalance"] = "assert_detailed_balance",
        ["McmcGradientMatches"] = "assert_gradient_matches",
        ["McmcTargets"] = "assert_targets",
        ["MaxSlowdown"] = "max_slowdown",
        ["MaxSteps"] = "max_steps",
        ["MaxRhat"] = "max_rhat",
        ["MinEss"] = "min_ess",
        ["MaxDivergences"] = "max_divergences",
        ["MayBeConstant"] = "may_be_constant",
        ["StopEarly"] = "stop_early",
        ["burnIn"] = "burn_in",
        ["Infinity"] = "inf",
    };

    private static readonly Regex Name = new($@"\b(?:{string.Join('|', Names.Keys.Select(Regex.Escape))})\b");

    public static Vocabulary Vocabulary { get; } = new()
    {
        MaxSteps = "max_steps",
        TimeLimit = "time_limit",
        StopEarly = "stop_early",
        RequireGuarantee = "require_guarantee",
        AllowEstimates = "pass require_guarantee=False",
        Rng = "rng",
        Coordinates = "a state without it",
        ProveMisses = "",
        WarmUp = "warm_up",
        RunLength = "with_run_length",
        RunBurnIn = "burn_in",
        Walkers = "walkers=",
        Threads = null,
        Accept = "pytest --mcmc-accept",
        BurnIn = "a share of",
        Exclude = "a selection of the variables",
        Stacked = "an array of shape (chains, draws, ...)",
        NestedRhat = "mcmc-assert summary --superchains",
        MaxRhat = "max_rhat",
        MaxDivergences = "max_divergences",
        InMayBeConstant = "in may_be_constant",
        OnlyOfReference = "variables=",
        AllFindings = "verdict.findings",
        Replay = seed => $"seed={seed}, or pytest --mcmc-seed={seed}",
    };

    /// <summary>The verdict's message, led by the name of the Python function.</summary>
    public static string Message(Verdict verdict)
    {
        var (message, heading) = (verdict.ToString(), $"Mcmc{verdict.Check}");
        var at = message.IndexOf($"{heading} ", StringComparison.Ordinal);
        var function = $"assert_{JsonNamingPolicy.SnakeCaseLower.ConvertName(verdict.Check)}";
        return message.Remove(at, heading.Length).Insert(at, function);
    }

    public static string Translate(string text) => Name.Replace(text, name => Names[name.Value]);
}

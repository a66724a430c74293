namespace McmcAssert;

/// <summary>
/// How advice names what the reader can change. The defaults are C#; the tool puts its own options in their place.
/// </summary>
internal sealed record Vocabulary
{
    private static readonly Vocabulary CSharp = new();
    private static readonly AsyncLocal<Vocabulary?> Chosen = new();

    /// <summary>The vocabulary of this call and of the threads that it starts.</summary>
    public static Vocabulary Current
    {
        get => Chosen.Value ?? CSharp;
        set => Chosen.Value = value;
    }

    public string MaxSteps { get; init; } = "MaxSteps";

    public string TimeLimit { get; init; } = "TimeLimit";

    public string StopEarly { get; init; } = "StopEarly";

    public string RequireGuarantee { get; init; } = "McmcRequireGuarantee";

    public string AllowEstimates { get; init; } = "set RequireGuarantee = false in its options";

    public string RunLength { get; init; } = "WithRunLength";

    public string RunBurnIn { get; init; } = "burnIn";

    public string Walkers { get; init; } = "WithWalkers";

    /// <summary>Null where chains take turns on one thread.</summary>
    public string? Threads { get; init; } = "MaxDegreeOfParallelism";

    public string Rng { get; init; } = "Rng";

    public string Coordinates { get; init; } = "WithCoordinates";

    /// <summary>A sentence with a space before it; empty where the caller can declare no such thing.</summary>
    public string ProveMisses { get; init; } =
        " To prove that a bias is caught, declare WithMixingTime or WithStartDistance.";

    public string WarmUp { get; init; } = "warmUp";

    public string RunTimeout { get; init; } = "CommandOptions.RunTimeout";

    public string Retries { get; init; } = "CommandOptions.Retries";

    public string Accept { get; init; } = "-p:McmcAcceptBaselines=true";

    public string Asymptotic { get; init; } = "RecordedMethod.Asymptotic";

    public string BurnIn { get; init; } = "DrawReadOptions.BurnInFraction";

    public string Exclude { get; init; } = "DrawReadOptions.Exclude";

    public string AsVariable { get; init; } = "DrawReadOptions.AsVariables";

    public string RepeatCounts { get; init; } = "DrawReadOptions.RepeatCounts";

    public Func<ChainLayout, string> Layout { get; init; } = layout => $"DrawReadOptions.Layout = ChainLayout.{layout}";

    public Func<IEnumerable<ArrayAxis>, string> Axes { get; init; } =
        axes => $"DrawReadOptions.Axes = [{string.Join(", ", axes.Select(axis => $"ArrayAxis.{axis}"))}]";

    public string Stacked { get; init; } = "DrawReadOptions.Layout = ChainLayout.Stacked(n)";

    public string NestedRhat { get; init; } = "Diagnostics.RhatNested";

    public string MaxRhat { get; init; } = "ConvergenceLimits.MaxRhat";

    public string MaxDivergences { get; init; } = "ConvergenceLimits.MaxDivergences";

    public string InMayBeConstant { get; init; } = "in ConvergenceLimits.MayBeConstant";

    /// <summary>What follows the number in advice on a tolerance.</summary>
    public string ToleranceUnit { get; init; } = "";

    public string OnlyOfReference { get; init; } = "ReferencePosterior.Only";

    public string AllFindings { get; init; } = "Verdict.Findings";

    /// <summary>How to run again with a seed.</summary>
    public Func<string, string> Replay { get; init; } = seed =>
        $"new McmcOptions {{ Seed = {seed} }}, or dotnet test -p:McmcSeed={seed}";
}

using System.CommandLine;
using McmcAssert.Checks;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

internal sealed class PlanCommand : Command
{
    private readonly Option<double?> gap = Numbers.UpTo(2).Option(
        "--gap", "GAP", "The spectral gap of a reversible chain.");
    private readonly Option<double?> pseudoGap = Numbers.UpTo(1)
        .Option("--pseudo-gap", "GAP", "The pseudo spectral gap of any chain, in place of --gap.");
    private readonly Option<double?> tol = Numbers.Positive.Option(
        "--tol", "TOL", "How far the average may be from the mean.", required: true);
    private readonly Option<double?> alpha = Numbers.Probability.Option(
        "--alpha", "P", "The chance that it is further.", required: true);
    private readonly Option<string> range = new("--range")
    {
        HelpName = "MIN:MAX",
        Description = "The range of the statistic. Default: 0:1, unless --variance is given.",
    };
    private readonly Option<double?> variance = Numbers.Positive.Option(
        "--variance", "V", "An upper bound on its variance.");
    private readonly Option<double?> mean = Numbers.Any.Option(
        "--mean", "VALUE", "Its expected mean, which sharpens some bounds.");
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public PlanCommand(Terminal terminal)
        : base("plan", "Show the steps that each bound needs for a gap, a tolerance and alpha.")
    {
        Array.ForEach<Option>([gap, pseudoGap, tol, alpha, range, variance, mean, json], Add);
        SetAction(parsed => Write(terminal.Out, Request(parsed), parsed.GetValue(json)));
    }

    private static void Write(TextWriter writer, BoundComparison request, bool asJson)
    {
        var bounds = request.Bounds().OrderBy(bound => bound.Steps ?? double.PositiveInfinity).ToList();
        var (normal, plan) = (request.NormalSteps(), request.AssertionPlan());
        if (asJson)
        {
            JsonOutput.Write(
                writer,
                new { Bounds = bounds, NormalApproximation = normal, Assertion = new { plan.Bound, Steps = plan.TotalSteps, plan.Chains } });
            return;
        }

        string?[] facts =
        [
            $"{(request.IsReversible ? "spectral gap" : "pseudo spectral gap")} {Text.Number(request.Gap)}",
            request.Range is var (min, max)
                ? $"values in [{Text.Resolved(min, request.Tol)}, {Text.Resolved(max, request.Tol)}]"
                : null,
            request.Mean is { } mean ? $"mean {Text.Resolved(mean, request.Tol)}" : null,
            request.Variance is { } variance ? $"variance at most {Text.Number(variance)}" : null,
        ];
        writer.WriteLine(
            $"Steps until the estimate is within {Text.Number(request.Tol)} of the mean, except with probability "
            + $"{Text.Number(request.Alpha)}.");
        writer.WriteLine($"Assumed: a stationary start, {string.Join(", ", facts.OfType<string>())}.");
        writer.WriteLine();
        TextTable.Write(writer,
        [
            ["bound", "steps"],
            .. bounds.Select(
                bound => new[] { bound.Name, bound.Steps is { } steps ? Text.Count(steps) : $"needs {bound.Needs}" }),
            ["Normal approximation (not a bound)", Text.Count(normal)],
        ]);
        writer.WriteLine();
        writer.WriteLine($"An assertion would take {Text.Count(plan.TotalSteps)} steps: {plan.Bound}.");
    }

    private BoundComparison Request(ParseResult parsed)
    {
        var (reversible, general) = (parsed.GetValue(gap), parsed.GetValue(pseudoGap));
        if (reversible.HasValue == general.HasValue)
        {
            throw new UsageException("Give one of --gap and --pseudo-gap.");
        }

        (double Min, double Max)? limits = parsed.GetValue(range) is { } text ? Numbers.Range(text, range.Name)
            : parsed.GetValue(variance) is null ? (0, 1)
            : null;
        if (limits is var (min, max) && (parsed.GetValue(mean) <= min || parsed.GetValue(mean) >= max))
        {
            throw new UsageException(
                $"--mean must lie inside --range, which is {Text.Number(min)}:{Text.Number(max)}.");
        }

        return new(
            (reversible ?? general)!.Value, reversible.HasValue, parsed.GetValue(tol)!.Value,
            parsed.GetValue(alpha)!.Value, limits, parsed.GetValue(mean), parsed.GetValue(variance));
    }
}

using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace McmcAssert.ReferenceModels;

/// <summary>The result of <see cref="SamplerSuite.Run"/>. <see cref="ToString"/> is its table.</summary>
public sealed class Scorecard
{
    private readonly string? name;

    internal Scorecard(IReadOnlyList<TargetScore> rows, string? name)
    {
        (Rows, this.name) = (rows, name);
        FirstProblem = rows.FirstOrDefault(row => row.Outcome == Outcome.Failed)
            ?? rows.FirstOrDefault(row => row.Outcome == Outcome.Inconclusive);
    }

    /// <summary>One for each target, in the order in which they were given.</summary>
    public IReadOnlyList<TargetScore> Rows { get; }

    /// <summary>The first target that failed, or else the first that was inconclusive; null if all passed.</summary>
    public TargetScore? FirstProblem { get; }

    /// <summary>Failed if any target failed, and passed only if all did.</summary>
    public Outcome Outcome => FirstProblem?.Outcome ?? Outcome.Passed;

    /// <summary>
    /// Turns the scorecard into an assertion. With a results directory, the first call leaves a record for each target.
    /// </summary>
    /// <returns>This scorecard.</returns>
    /// <exception cref="McmcAssertionException">A target failed or was inconclusive.</exception>
    [StackTraceHidden]
    public Scorecard EnsurePassed()
    {
        foreach (var row in Rows)
        {
            try
            {
                row.Verdict.EnsurePassed();
            }
            catch (McmcAssertionException)
            {
                // Every row leaves its record before the first problem is thrown.
            }
        }

        return FirstProblem is { } problem
            ? throw new McmcAssertionException(problem.Verdict, $"{this}\n\n{problem}")
            : this;
    }

    /// <summary>
    /// Checks each target's calls for an effective draw against a baseline file beside the test, without running the
    /// sampler again. That catches faults which waste work and leave the law right, such as a wrong gradient.
    /// </summary>
    /// <param name="alpha">The chance that a sampler as efficient as before fails, by a normal approximation.</param>
    /// <returns>
    /// The verdict of <c>Mcmc.CostsMatchBaseline</c>, or that of <see cref="FirstProblem"/> if there is one.
    /// </returns>
    /// <exception cref="InvalidOperationException">
    /// The suite's tolerance was too loose for a cost to be measured.
    /// </exception>
    public Verdict MatchesBaseline(
        double alpha, BaselineOptions? baseline = null,
        [CallerMemberName] string member = "", [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        FirstProblem?.Verdict
        ?? Mcmc.CostsMatchBaseline(
            [.. Rows.Select(CostOf)], alpha, new() { Name = name }, baseline, "", member, file, line);

    /// <summary>The outcome, the simplest target that did not pass, and a row for each target.</summary>
    public override string ToString() => ScoreWording.Table(this, name);

    private static MeasuredCost CostOf(TargetScore row)
    {
        var cost = row.Cost ?? throw new InvalidOperationException(
            $"The runs on '{row.Target.Name}' were too few to measure a cost. Run the suite with a smaller tol.");

        // A sampler that never asks the target can be held only to its draws.
        var calls = cost.DensityCalls + cost.GradientCalls;
        var (unit, value) = calls > 0 ? ("calls", calls) : ("draws", cost.Draws);
        return new(
            FormattableString.Invariant(
                $"{row.Target.Name} ({unit} for an effective draw, in runs of {cost.RunLength})"),
            value,
            cost.RelativeError,
            cost.Runs * cost.RunLength);
    }
}

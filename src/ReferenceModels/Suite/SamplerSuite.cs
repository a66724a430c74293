using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace McmcAssert.ReferenceModels;

/// <summary>Tests a general-purpose sampler on targets that are built to expose faults.</summary>
public static class SamplerSuite
{
    /// <summary>
    /// Judges a sampler on each target, by independent runs. If every run starts at an exact draw and the sampler's
    /// kernel preserves the target, the suite fails with probability at most <paramref name="alpha"/>, however slowly
    /// it mixes. A fault that moves the expected average of a run by 2·<paramref name="tol"/> is caught with
    /// probability at least 1 − <paramref name="alpha"/>. One that takes longer than a run to show may be missed.
    /// </summary>
    /// <remarks>
    /// A sampler that adapts does not preserve its target exactly. It is judged as shipped: by the averages of runs
    /// with its warm-up and its length. A sampler that leaves a coordinate unmoved is inconclusive.
    /// </remarks>
    /// <param name="sampler">
    /// Sets the sampler up for a target. It is called once for each, and its chains should start at
    /// <see cref="TestTarget.Draw"/>.
    /// </param>
    /// <param name="tol">In standard deviations of each statistic, and below 1.</param>
    /// <param name="alpha">For all targets together.</param>
    /// <param name="options">
    /// <see cref="McmcOptions.TimeLimit"/> holds for the whole suite, and <see cref="McmcOptions.MaxSteps"/> for each
    /// target. <see cref="McmcOptions.RequireGuarantee"/> is on unless it is set to false here.
    /// </param>
    /// <param name="targets">From simple to hard; <see cref="TestTargets.All"/> by default.</param>
    /// <param name="draws">
    /// The length of each run, in sweeps for an ensemble. A chain that has a run length of its own keeps it.
    /// </param>
    public static Scorecard Run(
        Func<TestTarget, Chain<double[]>> sampler, double tol, double alpha, McmcOptions? options = null,
        IEnumerable<TestTarget>? targets = null, int draws = 200,
        [CallerArgumentExpression(nameof(sampler))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(sampler);
        RequireFraction(tol, nameof(tol));
        RequireFraction(alpha, nameof(alpha));

        // One draw cannot show that a sampler moves.
        ArgumentOutOfRangeException.ThrowIfLessThan(draws, 2);
        var chosen = Validated(targets);
        var (whole, clock) = (options ?? new(), Stopwatch.StartNew());

        // False failures add up over the targets.
        var alphaEach = alpha / chosen.Length;
        return new([.. chosen.Select(target => TargetTrial.Run(target, sampler, draws, Check))], whole.Name);

        Verdict Check(TestTarget target, Chain<double[]> runs)
        {
            var own = whole with
            {
                Name = whole.Name is null ? target.Name : $"{whole.Name} on {target.Name}",
                RequireGuarantee = whole.RequireGuarantee ?? true,
                TimeLimit = whole.TimeLimit - clock.Elapsed is { } left ? new TimeSpan(Math.Max(1, left.Ticks)) : null,
            };
            Expectation<double[]>[] expectations = [.. target.Statistics.Select(statistic => Expect(statistic, tol))];
            return Mcmc.EstimatesWithin(expectations, runs, alphaEach, own, expression, member, file, line);
        }
    }

    private static Expectation<double[]> Expect(TargetStatistic statistic, double tol) => new(
        statistic.Mean,
        new Statistic<double[]>(statistic.Name, statistic.Evaluate).WithRange(0, 1),
        tol * statistic.StandardDeviation);

    private static TestTarget[] Validated(IEnumerable<TestTarget>? targets)
    {
        TestTarget[] chosen = [.. targets ?? TestTargets.All];
        if (chosen.Length == 0 || chosen.Any(target => target is null))
        {
            throw new ArgumentException("The suite needs at least one target, and none may be null.", nameof(targets));
        }

        return chosen.CountBy(target => target.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw new ArgumentException($"Two targets are named '{repeated}'.", nameof(targets))
            : chosen;
    }

    private static void RequireFraction(double value, string name)
    {
        if (value is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(name, value, $"{name} must be between 0 and 1, both excluded.");
        }
    }
}

using McmcAssert.Measuring;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Draws the points, compares the gradient there, and gives the verdict. Each call counts as a step.</summary>
/// <param name="names">One for each coordinate; null for x[0], x[1] and so on.</param>
internal sealed class GradientCheck(CheckRun run, int count, IReadOnlyList<string>? names)
{
    private const string Phase = "comparison";

    public Verdict Judge(
        Func<double[], double> logDensity, Func<double[], double[]> gradient, Func<Rng, double[]> at) => run.Judge(() =>
    {
        run.Plan = new("extrapolated finite differences; a step is a call of either function", Assurance.Estimated)
        {
            Grounds = "each difference's error is estimated from the density's own values",
        };
        run.RefuseUnlessGuaranteed(Assurance.Estimated, "Finite differences give no guarantee: leave this check out");
        if (2L * count > run.Context.Remaining)
        {
            throw OverBudget();
        }

        var functions = new DifferentiableFunctions(logDensity, gradient, CountCall);
        var points = InsideSupport([.. DrawPoints(at).Select(functions.At)]);
        var comparison = GradientComparison.Run(functions, points, run.Context.Remaining);
        var wording = new GradientWording(comparison, i => names?[i] ?? FormattableString.Invariant($"x[{i}]"));
        if (comparison.RanOutOfCalls && wording.Outcome != Outcome.Failed)
        {
            throw OverBudget();
        }

        run.Findings = wording.Findings;
        run.Note(wording.Outcome == Outcome.Passed ? wording.Notes() : []);
        return (wording.Outcome, wording.Reason);
    });

    private void CountCall()
    {
        run.Context.ThrowIfStopped(Phase);
        run.Context.Advance(Phase, 1);
    }

    private UndecidableException OverBudget() => new(
        $"the comparison needs more calls than {Vocabulary.Current.MaxSteps}, which is "
        + $"{Text.Count(run.Context.MaxSteps)}. Raise it, or ask for fewer points.");

    private List<double[]> DrawPoints(Func<Rng, double[]> at)
    {
        var rng = new Rng(run.Context.Seed, "points");
        var points = new List<double[]>();
        while (points.Count < count)
        {
            run.Context.ThrowIfStopped(Phase);
            var point = Draw(at, rng);
            if (point is null or [] || !Array.TrueForAll(point, double.IsFinite))
            {
                throw new ArgumentException(
                    $"A point must be one or more finite numbers, but one was {StateText.Of(point)}.", nameof(at));
            }

            if ((names?.Count ?? points.FirstOrDefault()?.Length) is { } dimension && point.Length != dimension)
            {
                var source = names is null ? "the first has" : "the names are for";
                throw new ArgumentException(
                    $"A point has {Text.Count(point.Length)} coordinates, and {source} {Text.Count(dimension)}.",
                    nameof(at));
            }

            points.Add([.. point]);
        }

        // A point that comes again would only be counted twice.
        return [.. points.DistinctBy(StateProbe.Fingerprint)];
    }

    private static double[]? Draw(Func<Rng, double[]> at, Rng rng)
    {
        try
        {
            return at(rng);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new SamplerFaultException($"the function 'at' threw {error.GetType().Name}: {error.Message}", error);
        }
    }

    private List<GradientPoint> InsideSupport(GradientPoint?[] all)
    {
        var inside = all.OfType<GradientPoint>().ToList();
        if (inside.Count == 0)
        {
            throw new UndecidableException(
                "the log density is not finite at any of the points. Make 'at' return points inside its support.");
        }

        if (inside.Count < all.Length)
        {
            run.Note($"The log density is not finite at {Text.Count(all.Length - inside.Count)} of the "
                + $"{Text.Count(all.Length)} points, which were left out.");
        }

        return inside;
    }
}

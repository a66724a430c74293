namespace McmcAssert.Checks;

/// <summary>A simple rule that gives a wrong partial from the right one, at every point that was compared.</summary>
/// <param name="Number">The factor, the constant or the other coordinate, where the kind has one.</param>
internal sealed record GradientPattern(GradientPattern.Kinds Kind, double Number = 0)
{
    // A rule with one free number fits one point always, and two by luck.
    private const int FewestPoints = 3;

    public enum Kinds
    {
        Zero,
        Sign,
        Factor,
        Constant,

        /// <summary>Off by a multiple of the coordinate, as when a normal prior is left out.</summary>
        Linear,

        /// <summary>Off by a multiple of one over the coordinate, as when a logarithm is left out.</summary>
        Reciprocal,

        /// <summary>It is the right partial of another coordinate.</summary>
        Misplaced,
    }

    /// <summary>The simplest rule that fits, or null.</summary>
    public static GradientPattern? Find(CoordinateResult wrong, IReadOnlyList<CoordinateResult> all)
    {
        var partials = wrong.Partials
            .Where(partial => partial.Agreement is Agreement.Agrees or Agreement.Differs)
            .DistinctBy(partial => (partial.Position, partial.Claimed))
            .ToList();
        if (!partials.TrueForAll(partial => double.IsFinite(partial.Claimed)))
        {
            return null;
        }

        if (partials.TrueForAll(partial => partial.Claimed == 0))
        {
            return new(Kinds.Zero);
        }

        if (partials.TrueForAll(partial => Math.Abs(partial.Claimed + partial.Measured) <= partial.Allowance))
        {
            return new(Kinds.Sign);
        }

        return partials.Count < FewestPoints
            ? null
            : Factor(partials)
                ?? Term(Kinds.Constant, partials, _ => 1)
                ?? Term(Kinds.Linear, partials, position => position)
                ?? Term(Kinds.Reciprocal, partials, position => 1 / position)
                ?? Misplaced(partials, all);
    }

    private static GradientPattern? Factor(List<PartialResult> partials)
    {
        var clearest = partials.MaxBy(partial => Math.Abs(partial.Measured) / partial.Allowance)!;
        var factor = clearest.Claimed / clearest.Measured;
        return double.IsFinite(factor) && partials.TrueForAll(Fits) ? new(Kinds.Factor, factor) : null;

        // Twice the allowance, since the factor has the error of the point that it came from.
        bool Fits(PartialResult partial) =>
            Math.Abs(partial.Claimed / factor - partial.Measured) <= 2 * partial.Allowance;
    }

    /// <summary>Fits claimed − measured as a multiple of a function of the coordinate.</summary>
    private static GradientPattern? Term(Kinds kind, List<PartialResult> partials, Func<double, double> shape)
    {
        var clearest = partials.MaxBy(partial => Math.Abs(shape(partial.Position)) / partial.Allowance)!;
        var multiple = (clearest.Claimed - clearest.Measured) / shape(clearest.Position);
        return partials.TrueForAll(Fits) ? new(kind, multiple) : null;

        bool Fits(PartialResult partial) =>
            Math.Abs(partial.Claimed - partial.Measured - multiple * shape(partial.Position)) <= 2 * partial.Allowance;
    }

    private static GradientPattern? Misplaced(List<PartialResult> partials, IReadOnlyList<CoordinateResult> all)
    {
        var points = partials.Where(partial => partial.Agreement == Agreement.Differs)
            .ToDictionary(partial => partial.Point, partial => partial.Claimed);
        return all.FirstOrDefault(Fits) is { } source ? new(Kinds.Misplaced, source.Coordinate) : null;

        bool Fits(CoordinateResult other)
        {
            var shared = other.Partials.Where(partial => points.ContainsKey(partial.Point)).ToList();
            return other.Resolution <= CoordinateResult.CoarsestResolution && shared.Count >= FewestPoints
                && shared.TrueForAll(one => Math.Abs(points[one.Point] - one.Measured) <= one.Allowance);
        }
    }
}

namespace McmcAssert.Checks;

/// <summary>
/// Compares the directions in which the draws move with those in which the log density lets them. Probes see nothing of
/// a direction that the draws never take, so leaving one out needs a reason.
/// </summary>
internal sealed class UnmovedDirections(TargetSketch sketch)
{
    // A move that is accepted less often than this could well be missing from a correct pilot.
    private const double LeastAcceptance = 1e-3;

    // Steps far below and far above a width find a density that is narrower or wider than the draws.
    private const double SmallStep = 1e-3;
    private const double LargeStep = 1e6;

    // A density that enforces a tie on rounded draws must allow for their errors, so a step must be well beyond them.
    private const double RoundingErrorsInAStep = 100;

    // Shares add up to 1, or to 100 as percentages, and rounding to two digits leaves about this error.
    private const double SlackOfASum = 0.01;
    private static readonly double[] SumsOfShares = [1, 100];

    // More names than these make a sentence hard to read.
    private const int MostNames = 3;

    private readonly PilotDraws pilot = sketch.Pilot;
    private readonly DrawGeometry geometry = sketch.Geometry;

    /// <summary>Notes on what the probes leave out.</summary>
    /// <exception cref="UndecidableException">The draws and the log density disagree about a direction.</exception>
    public List<string> Explain()
    {
        List<string> notes = [.. geometry.Ties.Keys.Select(ExplainTie)];
        var tied = geometry.Ties.Keys.SelectMany(geometry.PartnersOf);
        if (geometry.Free.Except(tied).Where(IsIgnored).ToArray() is [_, ..] ignored)
        {
            throw new UndecidableException(
                $"the log density does not depend on {List(ignored)}, so it is not a density of these draws. "
                + "Return -Infinity outside the support, or leave out of the state what is not sampled.");
        }

        if (geometry.Free.Where(coordinate => geometry.IsWhole[coordinate]).ToArray() is [_, ..] whole)
        {
            notes.Add($"Taken to be whole numbers, as in the pilot: {List(whole)}.");
        }

        return geometry.Free.Count > 0
            ? notes
            : throw new UndecidableException("the state never changed in the pilot, so there is nothing to probe.");
    }

    private string ExplainTie(int coordinate)
    {
        var others = geometry.PartnersOf(coordinate);
        var fact = others.Length == 0
            ? $"{sketch.Names[coordinate]} never changed"
            : $"{sketch.Names[coordinate]} is a linear function of {List(others)}";
        if (others.Append(coordinate).Any(IsIgnored) || !CanMoveAlone(coordinate))
        {
            return $"{fact} in the pilot, and the probes keep it so.";
        }

        return SumOfSimplex(coordinate, others) is { } sum
            ? $"Taken to be a simplex with the sum {Text.Number(sum)}, as in the pilot: "
                + $"{List([.. others, coordinate])}. A sampler that should change that sum would pass too."
            : throw new UndecidableException(
                $"{fact} in the pilot, though the log density lets it move on its own. Look for a part of the state "
                + "that is never updated, for moves that all keep a sum, or for shared random numbers. If the tie is "
                + "intended, return -Infinity where it does not hold.");
    }

    /// <summary>
    /// A simplex has shares or counts with a fixed sum, and a density that rules out negative ones. Null for another
    /// tie.
    /// </summary>
    private double? SumOfSimplex(int coordinate, int[] others)
    {
        int[] parts = [.. others, coordinate];
        var isFixedSum = others.Length > 0 && geometry.Ties[coordinate].All(slope => slope is 0 or -1);
        if (!isFixedSum || pilot.All.Any(draw => parts.Any(c => draw[c] < 0)) || !parts.Any(MustNotBeNegative))
        {
            return null;
        }

        var sum = pilot.All.Average(draw => parts.Sum(c => draw[c]));
        return parts.All(c => geometry.IsWhole[c])
            ? sum
            : SumsOfShares.Where(whole => Math.Abs(sum / whole - 1) < SlackOfASum).Cast<double?>().FirstOrDefault();
    }

    private bool MustNotBeNegative(int coordinate) =>
        pilot.Changes(point => point[coordinate] = -Size(coordinate)).All(double.IsNegativeInfinity);

    private bool IsIgnored(int coordinate) =>
        Steps(coordinate).All(step => pilot.Changes(coordinate, step).All(change => change == 0));

    // A density of whole numbers may round its argument, so a fraction of a step that changes nothing is no sign of
    // freedom.
    private bool CanMoveAlone(int coordinate) => Steps(coordinate).Any(step => pilot.Changes(coordinate, step).Any(
        change => Barker.Acceptance(change) >= LeastAcceptance
            && !(change == 0 && geometry.IsWhole[coordinate] && step < 1)));

    private double[] Steps(int coordinate)
    {
        var size = Size(coordinate);
        var beyondRounding = RoundingErrorsInAStep * geometry.RoundingErrors[coordinate];
        return [size, Math.Max(SmallStep * size, beyondRounding), LargeStep * size];
    }

    private double Size(int coordinate)
    {
        var (centre, width) = geometry.Scales[coordinate];
        return geometry.IsWhole[coordinate] ? 1 : width > 0 ? width : Math.Abs(centre);
    }

    private string List(int[] coordinates) =>
        string.Join(", ", coordinates.Take(MostNames).Select(c => sketch.Names[c]))
            + (coordinates.Length > MostNames ? $" and {Text.Count(coordinates.Length - MostNames)} more" : "");
}

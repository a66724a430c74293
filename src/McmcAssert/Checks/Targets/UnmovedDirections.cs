namespace McmcAssert.Checks;

/// <summary>
/// Compares the directions in which the draws move with those in which the log density lets them. Probes see nothing of
/// a direction that the draws never take, so leaving one out needs a reason.
/// </summary>
internal sealed class UnmovedDirections(PilotDraws pilot, DrawGeometry geometry, IReadOnlyList<string> names)
{
    private const double LeastAcceptance = 1e-3;

    /// <summary>Notes on what the probes leave out.</summary>
    /// <exception cref="UndecidableException">The draws and the log density disagree about a direction.</exception>
    public List<string> Explain()
    {
        var notes = new List<string>();
        var tied = new HashSet<int>();
        foreach (var (coordinate, tie) in geometry.Ties)
        {
            int[] others = [.. geometry.Free.Where((_, k) => tie[k] != 0)];
            tied.UnionWith(others);
            var fact = others.Length == 0
                ? $"{names[coordinate]} never changed"
                : $"{names[coordinate]} is a linear function of {List(others)}";
            var isFixedSum = others.Length > 0 && tie.All(slope => slope is 0 or -1);
            if (!isFixedSum && !others.Append(coordinate).Any(IsIgnored) && CanMoveAlone(coordinate))
            {
                throw new UndecidableException(
                    $"{fact} in the pilot, though the log density lets it move on its own. Look for a part of the "
                    + "state that is never updated, "
                    + "or that shares its random numbers. If that is intended, return -Infinity where it does "
                    + "not hold.");
            }

            notes.Add($"{fact} in the pilot, and the probes keep it so.");
        }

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

    private bool IsIgnored(int coordinate) =>
        Steps(coordinate).All(step => pilot.Changes(coordinate, step).All(change => change == 0));

    // A density of whole numbers may round its argument, so a fraction of a step that changes nothing is no sign of
    // freedom.
    private bool CanMoveAlone(int coordinate) => Steps(coordinate).Any(step => pilot.Changes(coordinate, step)
        .Any(
            change => Barker.Acceptance(change) >= LeastAcceptance
                && !(change == 0 && geometry.IsWhole[coordinate] && step < 1)));

    private double[] Steps(int coordinate)
    {
        var (centre, width) = geometry.Scales[coordinate];
        var size = geometry.IsWhole[coordinate] ? 1 : width > 0 ? width : Math.Abs(centre);
        return [size, 1e-3 * size, 1e6 * size];
    }

    private string List(int[] coordinates) =>
        string.Join(", ", coordinates.Take(3).Select(c => names[c]))
            + (coordinates.Length > 3 ? $" and {coordinates.Length - 3} more" : "");
}

namespace McmcAssert.Checks;

/// <summary>
/// Looks for a jump or a hole in a log density, which its gradient does not show. Along a line between two draws, the
/// density's change must be the integral of its slope. Where it is not, the line is halved until the two agree.
/// </summary>
/// <param name="coordinates">Those that change along the lines.</param>
internal sealed class ContinuitySearch(IDifferentiable functions, int[] coordinates)
{
    // A jump with 1% of the target beyond it is crossed by one of this many lines 99 times in 100.
    private const int Lines = 256;

    // A jump of this size moves a probe by about 0.001 of its deviation.
    private const double Negligible = 0.002;

    // A smooth stretch or a kink agrees long before a line is this often halved, and a jump never does.
    private const int MostHalvings = 30;

    // Many kinks make each line dear. Past this many points, no further line is begun.
    private const int MostPoints = 50_000;

    private int points;

    public bool FindsNoJump(PilotDraws pilot, Rng rng)
    {
        for (var line = 0; line < Lines && points < MostPoints && coordinates.Length > 0; line++)
        {
            var (from, to) = (pilot.All[rng.Next(pilot.All.Count)], pilot.All[rng.Next(pilot.All.Count)]);
            var change = new double[from.Length];
            Array.ForEach(coordinates, c => change[c] = to[c] - from[c]);
            var path = (from, new Shift(change));
            if (!Agrees(path, At(path, 0), At(path, 1), MostHalvings))
            {
                return false;
            }
        }

        return true;
    }

    private bool Agrees((double[] From, Shift Change) path, Node start, Node end, int halvings)
    {
        var middle = At(path, (start.Share + end.Share) / 2);
        var bySimpson = (end.Share - start.Share) * (start.Slope + 4 * middle.Slope + end.Slope) / 6;
        var mismatch = Math.Abs(end.Value - start.Value - bySimpson);
        if (!double.IsFinite(mismatch + middle.Value) || halvings == 0 || points > 2 * MostPoints)
        {
            return false;
        }

        return mismatch <= Negligible
            || (Agrees(path, start, middle, halvings - 1) && Agrees(path, middle, end, halvings - 1));
    }

    private Node At((double[] From, Shift Change) path, double share)
    {
        points++;
        var point = new double[path.From.Length];
        path.Change.Apply(path.From, share, point);
        return new(share, functions.LogDensities([[.. point]])[0], path.Change.Dot(functions.Gradients([point])[0]));
    }

    /// <param name="Share">Of the way along the line.</param>
    private readonly record struct Node(double Share, double Value, double Slope);
}

namespace McmcAssert.Checks;

/// <summary>A move by the difference of two pilot draws, which can reach another mode and so weigh it.</summary>
/// <param name="Watched">The directions that it has probes for.</param>
/// <param name="Shifts">The differences to choose from.</param>
/// <param name="Lengths">How far each goes along each direction, in widths.</param>
internal sealed record LongJump(int[] Watched, double[][] Shifts, double[][] Lengths, Probe[] Probes)
{
    private const int ShiftCount = 256;

    // A probe that is nearly always 0 has a mean that no pilot can size.
    private const double LeastAcceptance = 0.05;
    private const double Rounding = 1e-6;

    /// <summary>
    /// Jumps in all coordinates at once. Past about ten dimensions those are never accepted, and the jumps go along
    /// single directions that may have several modes.
    /// </summary>
    public static LongJump[] Fit(PilotDraws pilot, ProbeFrame frame, IReadOnlyList<string> names, Rng rng)
    {
        (double[] A, double[] B)[] pairs = [.. Enumerable.Range(0, ShiftCount).Select(_ => (Pick(), Pick()))];
        int[] directions = [.. Enumerable.Range(0, frame.Directions.Length)];
        return Along(directions, [.. pairs.Select(pair => Difference(pair.A, pair.B))]) is { } everywhere
            ? [everywhere]
            : [.. directions.Where(k => frame.Directions[k].IsShortened).Select(
                k => Along([k], [.. pairs.Select(pair => Part(k, pair))])).OfType<LongJump>()];

        double[] Pick() => pilot.All[rng.Next(pilot.All.Count)];

        double[] Part(int k, (double[] A, double[] B) pair)
        {
            var direction = frame.Directions[k];
            var shifts = (frame.Standardised(pair.A)[k] - frame.Standardised(pair.B)[k]) / direction.Length;
            return Array.ConvertAll(
                direction.Shift, change => change * (direction.UnitShift is null ? shifts : Math.Round(shifts)));
        }

        LongJump? Along(int[] watched, double[][] shifts)
        {
            var moves = pilot.Moves(shifts).Select(move =>
                (From: frame.Standardised(move.From), To: frame.Standardised(move.To), move.Acceptance)).ToList();
            watched = Array.FindAll(watched, k => moves.Average(
                move => Math.Abs(move.To[k] - move.From[k]) > Rounding ? move.Acceptance : 0) >= LeastAcceptance);
            if (watched.Length == 0)
            {
                return null;
            }

            var origin = frame.Standardised(frame.Origin);
            var lengths = Array.ConvertAll(
                shifts, shift => Difference(frame.Standardised([.. shift.Zip(frame.Origin, (a, b) => a + b)]), origin));
            return new(watched, shifts, lengths, [.. watched.SelectMany(k =>
            {
                var (coordinate, shift, scale) = frame.Directions[k];
                return MoveProbe.For(
                    names[coordinate], ", by long jumps", k, scale.Width * shift[coordinate],
                    [.. moves.Select(move => (move.From[k], move.To[k], move.Acceptance))]);
            })]);
        }
    }

    private static double[] Difference(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];
}

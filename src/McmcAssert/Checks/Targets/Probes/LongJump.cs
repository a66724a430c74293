namespace McmcAssert.Checks;

/// <summary>One of the moves that a <see cref="LongJump"/> chooses from: a multiple of a shift.</summary>
/// <param name="Lengths">How far it goes along each watched direction, in widths.</param>
internal sealed record Leap(Shift Shift, double Multiple, double[] Lengths);

/// <summary>A move by the difference of two pilot draws, which can reach another mode and so weigh it.</summary>
/// <param name="Watched">The directions that it has probes for.</param>
internal sealed record LongJump(int[] Watched, Leap[] Leaps, IReadOnlyList<Probe> Probes) : IProbeFamily
{
    // Enough that a mode with a few percent of the draws is the end of several.
    private const int LeapCount = 256;

    // A probe that is nearly always 0 has a mean that no pilot can size.
    private const double LeastAcceptance = 0.05;

    // A leap of fewer widths than this is a rounding error.
    private const double LeastLength = 1e-6;

    public int Points => 2;

    /// <summary>
    /// Jumps in all coordinates at once. Past about ten dimensions those are never accepted, and the jumps go along
    /// single directions that may have several modes.
    /// </summary>
    public static LongJump[] Fit(TargetSketch sketch, ProbeFrame frame, Rng rng)
    {
        var pilot = sketch.Pilot;
        Leap[] leaps = [.. Enumerable.Range(0, LeapCount)
            .Select(_ => sketch.Conform([.. Pick().Zip(Pick(), (a, b) => a - b)]))
            .Select(change => new Leap(new(change), 1, frame.Lengths(change)))];
        var positions = pilot.TrialDraws.ToDictionary(draw => draw, draw => frame.Standardised(pilot.All[draw]));
        int[] all = [.. Enumerable.Range(0, frame.Directions.Length)];
        return Tried(all, leaps) is { } everywhere
            ? [everywhere]
            : [.. all.Where(k => frame.Directions[k].IsShortened)
                .Select(k => Tried([k], Array.ConvertAll(leaps, leap => Part(frame.Directions[k], leap.Lengths[k]))))
                .OfType<LongJump>()];

        double[] Pick() => pilot.All[rng.Next(pilot.All.Count)];

        Leap Part(Direction direction, double length)
        {
            var shifts = length / direction.Length;
            var multiple = sketch.Units[direction.Coordinate] > 0 ? Math.Round(shifts) : shifts;
            return new(direction.Shift, multiple, [multiple * direction.Length]);
        }

        LongJump? Tried(int[] directions, Leap[] choices)
        {
            var moves = pilot.BothWays(
                choices.Length, (i, from, sign, to) => choices[i].Shift.Apply(from, sign * choices[i].Multiple, to));
            var kept = directions.Select((k, place) => (Direction: k, Place: place, Trials: Trials(k, place)))
                .Where(one => one.Trials.Average(MovingAcceptance) >= LeastAcceptance)
                .ToList();
            return kept.Count == 0 ? null : new(
                [.. kept.Select(one => one.Direction)],
                [.. choices.Select(leap => leap with { Lengths = [.. kept.Select(one => leap.Lengths[one.Place])] })],
                [.. kept.SelectMany(one => ProbesAlong(one.Direction, one.Trials))]);

            MoveTrial[] Trials(int k, int place) => Array.ConvertAll(moves, move =>
            {
                var from = positions[move.Draw][k];
                return new MoveTrial(from, from + move.Sign * choices[move.Trial].Lengths[place], move.Acceptance);
            });
        }

        Probe[] ProbesAlong(int k, MoveTrial[] trials)
        {
            var (coordinate, shift, scale) = frame.Directions[k];
            return MoveProbe.For(
                sketch.Names[coordinate], ", by long jumps", k, scale.Width * shift[coordinate], trials);
        }
    }

    public void Ask(ProbedDraw draw)
    {
        var choice = draw.Rng.Next(Leaps.Length);
        draw.Memo.Enqueue(choice);
        draw.Neighbours.AddShifts(draw.State, Leaps[choice].Shift, Leaps[choice].Multiple);
    }

    public void Fill(ProbedDraw draw, Span<double> values)
    {
        var (lengths, acceptances) = (Leaps[(int)draw.Memo.Dequeue()].Lengths, draw.Neighbours.NextAcceptances());
        for (var i = 0; i < Watched.Length; i++)
        {
            MoveProbe.FillBothWays(acceptances, draw.Position[Watched[i]], lengths[i], values[(2 * i)..]);
        }
    }

    private static double MovingAcceptance(MoveTrial trial) =>
        Math.Abs(trial.To - trial.From) > LeastLength ? trial.Acceptance : 0;
}

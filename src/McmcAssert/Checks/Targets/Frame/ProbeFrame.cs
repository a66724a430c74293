namespace McmcAssert.Checks;

/// <summary>
/// Directions along which the draws are roughly uncorrelated. They only decide the probes' power: any frame gives means
/// of 0. No direction moves the coordinate that leads an earlier one, so a shift changes only its own position.
/// </summary>
internal sealed record ProbeFrame(double[] Origin, Direction[] Directions)
{
    // Where nearly all draws share a value, a narrower width would clip both ends of every shift.
    private const double LeastWidth = 0.25;

    // These give a width to about 3%, which is all that power needs.
    private const int DrawsForScales = 2048;

    /// <exception cref="UndecidableException">No shift along some direction stays in the support.</exception>
    public static ProbeFrame Fit(TargetSketch sketch)
    {
        var geometry = sketch.Geometry;
        var inShifts = new ProbeFrame(
            Array.ConvertAll(geometry.Scales, scale => scale.Centre),
            [.. geometry.Free.Select((c, k) =>
                Direction.Fit(sketch, c, geometry.ConditionalWidth(k), geometry.Followers(k))
                ?? throw new UndecidableException(TargetWording.NoShiftStaysInside(sketch.Names[c])))]);
        var positions = Array.ConvertAll(PilotDraws.Evenly(sketch.Pilot.All, DrawsForScales), inShifts.Standardised);
        return inShifts with { Directions = [.. inShifts.Directions.Select(Scaled)] };

        Direction Scaled(Direction direction, int k)
        {
            var scale = RobustScale.Of(positions.Select(position => position[k]));
            scale = scale with { Width = Math.Max(scale.Width, LeastWidth) };
            var distance = positions.Average(position => Weights.Distance(scale.Standardise(position[k])));
            return direction with { Scale = scale, MeanDistance = distance };
        }
    }

    /// <summary>The free coordinates themselves, each in its own width.</summary>
    public static ProbeFrame OfCoordinates(DrawGeometry geometry) => new(
        Array.ConvertAll(geometry.Scales, scale => scale.Centre),
        [.. geometry.Free.Select(free => new Direction(
            free, new([.. geometry.Scales.Select((scale, c) => c == free ? scale.Width : 0)]), new(0, 1)))]);

    public double[] Standardised(double[] state)
    {
        var position = new double[Directions.Length];
        Standardise(state, position, new double[state.Length]);
        return position;
    }

    /// <summary>Finds a state's position along each direction, in widths from the centre.</summary>
    public void Standardise(ReadOnlySpan<double> state, Span<double> position, Span<double> scratch)
    {
        for (var c = 0; c < scratch.Length; c++)
        {
            scratch[c] = state[c] - Origin[c];
        }

        CountShifts(scratch, position);
        for (var k = 0; k < Directions.Length; k++)
        {
            position[k] = Directions[k].Scale.Standardise(position[k]);
        }
    }

    /// <summary>How far a change of the state goes along each direction, in widths.</summary>
    public double[] Lengths(double[] change)
    {
        var shifts = new double[Directions.Length];
        CountShifts([.. change], shifts);
        return [.. shifts.Select((count, k) => count * Directions[k].Length)];
    }

    /// <summary>Turns a weighted sum of positions into the same sum of coordinates, up to a constant.</summary>
    public double[] OnCoordinates(double[] weights)
    {
        var result = new double[Origin.Length];
        for (var k = Directions.Length - 1; k >= 0; k--)
        {
            var (coordinate, shift, _) = Directions[k];
            result[coordinate] = (weights[k] * Directions[k].Length - shift.Dot(result)) / shift[coordinate];
        }

        return result;
    }

    // Forward substitution, which uses up the change.
    private void CountShifts(Span<double> change, Span<double> shifts)
    {
        for (var k = 0; k < Directions.Length; k++)
        {
            var (coordinate, shift, _) = Directions[k];
            shifts[k] = change[coordinate] / shift[coordinate];
            shift.AddTo(change, -shifts[k]);
        }
    }
}

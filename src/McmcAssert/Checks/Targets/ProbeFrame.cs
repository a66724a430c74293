using MathNet.Numerics;

namespace McmcAssert.Checks;

/// <summary>One direction of a <see cref="ProbeFrame"/>.</summary>
/// <param name="Coordinate">The first coordinate that the shift moves. No later direction moves it.</param>
/// <param name="Scale">Of the draws' positions along this direction, counted in shifts.</param>
internal sealed record Direction(int Coordinate, double[] Shift, RobustScale Scale)
{
    /// <summary>The shift's length in widths of the draws: about 1, unless it was shortened or rounded.</summary>
    public double Length => 1 / Scale.Width;

    /// <summary>Whether a shift of one width was seldom accepted, as happens between modes.</summary>
    public bool IsShortened { get; init; }

    /// <summary>For a whole-number coordinate, the least shift that stays in the support.</summary>
    public double[]? UnitShift { get; init; }
}

/// <summary>
/// Directions along which the draws are roughly uncorrelated. They only decide the probes' power: any frame gives means
/// of 0.
/// </summary>
internal sealed record ProbeFrame(double[] Origin, Direction[] Directions)
{
    // One deviation of a normal target is accepted with chance 0.40.
    private const double WantedAcceptance = 0.15;
    private const int MaxHalvings = 24;

    // Where nearly all draws share a value, a narrower width would clip both ends of every shift.
    private const double LeastWidth = 0.25;

    /// <exception cref="UndecidableException">No shift along some direction stays in the support.</exception>
    public static ProbeFrame Fit(PilotDraws pilot, DrawGeometry geometry, IReadOnlyList<string> names)
    {
        double[] units = [.. geometry.IsWhole.Select((isWhole, c) => isWhole ? Unit(pilot, c) : 0)];
        var inShifts = new ProbeFrame(
            Array.ConvertAll(geometry.Scales, scale => scale.Centre),
            [.. geometry.Free.Select(
                (c, k) => FitDirection(pilot, geometry, k, units) ?? throw new UndecidableException(
                $"every shift of {names[c]} leaves the support, so the log density cannot be probed there. "
                + "For a curved or scattered support, give McmcTargets a symmetric move and some statistics."))]);
        double[][] positions = [.. pilot.All.Select(inShifts.Standardised)];
        return inShifts with
        {
            Directions = [.. inShifts.Directions.Select((direction, k) =>
            {
                var scale = RobustScale.Of(positions.Select(position => position[k]));
                return direction with { Scale = scale with { Width = Math.Max(scale.Width, LeastWidth) } };
            })],
        };
    }

    public double[] Standardised(double[] state)
    {
        var position = new double[Directions.Length];
        Standardise(state, position, new double[state.Length]);
        return position;
    }

    /// <summary>
    /// Finds a state's position along each direction, in widths from the centre, by forward substitution.
    /// </summary>
    public void Standardise(ReadOnlySpan<double> state, Span<double> position, Span<double> scratch)
    {
        for (var c = 0; c < scratch.Length; c++)
        {
            scratch[c] = state[c] - Origin[c];
        }

        for (var k = 0; k < Directions.Length; k++)
        {
            var (coordinate, shift, scale) = Directions[k];
            var shifts = scratch[coordinate] / shift[coordinate];
            position[k] = scale.Standardise(shifts);
            for (var c = 0; c < scratch.Length; c++)
            {
                scratch[c] -= shifts * shift[c];
            }
        }
    }

    private static Direction? FitDirection(PilotDraws pilot, DrawGeometry geometry, int k, double[] units)
    {
        var (coordinate, step) = (geometry.Free[k], geometry.ConditionalWidth(k));
        for (var halvings = 0; halvings <= MaxHalvings; halvings++, step /= 2)
        {
            var shift = geometry.Shift(k, step, units);
            var acceptance = pilot.Acceptance(shift);
            var isLeast = shift[coordinate] == units[coordinate];
            if (acceptance >= WantedAcceptance || (isLeast && acceptance > 0))
            {
                return new(coordinate, shift, new(0, 1))
                {
                    IsShortened = halvings > 0,
                    UnitShift = geometry.IsWhole[coordinate] ? geometry.Shift(k, 0, units) : null,
                };
            }
        }

        return null;
    }

    // The spacing of a whole-number coordinate. Draws that skip values set it only if the log density rules those
    // values out.
    private static double Unit(PilotDraws pilot, int coordinate)
    {
        var spacing = pilot.All.Select(draw => (long)(draw[coordinate] - pilot.All[0][coordinate])).Aggregate(
            Euclid.GreatestCommonDivisor);
        return spacing > 1 && pilot.Changes(coordinate, 1).All(double.IsNegativeInfinity) ? spacing : 1;
    }
}

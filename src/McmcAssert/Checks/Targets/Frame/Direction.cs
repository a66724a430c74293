namespace McmcAssert.Checks;

/// <summary>A shift that the probes make from every draw, up and down.</summary>
/// <param name="Coordinate">The coordinate that leads it. Any others only follow.</param>
/// <param name="Scale">Of the draws' positions along this direction, counted in shifts.</param>
internal sealed record Direction(int Coordinate, Shift Shift, RobustScale Scale)
{
    // One deviation of a normal target is accepted with chance 0.40. Far less, and the probes are nearly always 0.
    private const double WantedAcceptance = 0.15;

    // A shift that is still refused at 6e-8 of a width is refused at every size.
    private const int MaxHalvings = 24;

    /// <summary>The shift's length in widths of the draws: about 1, unless it was shortened or rounded.</summary>
    public double Length => 1 / Scale.Width;

    /// <summary>The mean chance of accepting the shift.</summary>
    public double Acceptance { get; init; }

    /// <summary>Whether a shift of one width was seldom accepted, as happens between modes.</summary>
    public bool IsShortened { get; init; }

    /// <summary>Whether other free coordinates move too.</summary>
    public bool HasFollowers { get; init; }

    /// <summary>Whether the coordinate has only two values, so that its location is all there is to it.</summary>
    public bool IsBinary { get; init; }

    /// <summary>For a whole number with more values, the least shift that stays in the support.</summary>
    public Shift? UnitShift { get; init; }

    /// <summary>The pilot's mean of <see cref="Weights.Distance"/>.</summary>
    public double MeanDistance { get; init; }

    /// <summary>Set where the gradient at a draw stands in for the two shifts from it.</summary>
    public bool UsesGradient { get; init; }

    /// <summary>Halves a step until its shift is accepted often enough. Null if it never is.</summary>
    /// <param name="followers">How far each free coordinate moves when the leading one moves by 1.</param>
    public static Direction? Fit(TargetSketch sketch, int coordinate, double step, double[] followers)
    {
        var (unit, isBinary) = (sketch.Units[coordinate], sketch.UpperValues[coordinate] is not null);
        for (var halvings = 0; halvings <= MaxHalvings; halvings++, step /= 2)
        {
            var shift = sketch.ShiftOf(coordinate, step, followers);
            var acceptance = sketch.Pilot.Acceptance(shift);
            var isLeast = shift[coordinate] == unit;
            if (acceptance >= WantedAcceptance || (isLeast && acceptance > 0))
            {
                return new(coordinate, shift, new(0, 1))
                {
                    Acceptance = acceptance,
                    IsShortened = halvings > 0,
                    HasFollowers = shift.Moved.Any(c => c != coordinate && !sketch.Geometry.Ties.ContainsKey(c)),
                    IsBinary = isBinary,
                    UnitShift = unit > 0 && !isBinary ? sketch.ShiftOf(coordinate, unit, followers) : null,
                };
            }

            if (isLeast)
            {
                break;
            }
        }

        return null;
    }
}

using MathNet.Numerics;

namespace McmcAssert.Checks;

/// <summary>What a pilot and the log density together show of a vector state. Every probe is shaped on it.</summary>
internal sealed class TargetSketch
{
    public TargetSketch(IReadOnlyList<double[]> draws, LogDensity<double[]> density, IReadOnlyList<string> names)
    {
        (Pilot, Geometry, Names) = (new(draws, density), new(draws), names);
        Units = [.. Geometry.IsWhole.Select((isWhole, c) => isWhole ? Unit(c) : 0)];
        Reals = [.. Geometry.Free.Where(c => !Geometry.IsWhole[c])];
        UpperValues = [.. Enumerable.Range(0, Dimension).Select(UpperOfTwoValues)];
    }

    public PilotDraws Pilot { get; }

    public DrawGeometry Geometry { get; }

    public IReadOnlyList<string> Names { get; }

    public int Dimension => Names.Count;

    /// <summary>The spacing of each whole-number coordinate, and 0 for a real one.</summary>
    public double[] Units { get; }

    /// <summary>The free coordinates that are not whole numbers.</summary>
    public int[] Reals { get; }

    /// <summary>For each coordinate that has only two values, as a 0/1 variable does, the upper one.</summary>
    public double?[] UpperValues { get; }

    /// <summary>Edits a change of the free coordinates so that it keeps whole numbers and ties.</summary>
    public double[] Conform(double[] change)
    {
        var free = Geometry.Free;
        foreach (var c in free)
        {
            change[c] = OnLattice(c, change[c]);
        }

        foreach (var (c, tie) in Geometry.Ties)
        {
            var sum = 0.0;
            for (var k = 0; k < tie.Length; k++)
            {
                sum += tie[k] * change[free[k]];
            }

            change[c] = OnLattice(c, sum);
        }

        return change;
    }

    /// <summary>A shift of one coordinate by about a step, and by at least its unit.</summary>
    /// <param name="followers">How far each free coordinate moves when that one moves by 1.</param>
    public Shift ShiftOf(int coordinate, double step, double[] followers)
    {
        var size = Math.Max(Units[coordinate], OnLattice(coordinate, step));
        return new(Conform(Array.ConvertAll(followers, slope => slope * size)));
    }

    /// <summary>The draws at the lower and at the upper value of a coordinate that has two.</summary>
    public (int[] Lower, int[] Upper) DrawsByValue(int coordinate)
    {
        var isUpper = Enumerable.Range(0, Pilot.All.Count)
            .ToLookup(draw => Pilot.All[draw][coordinate] == UpperValues[coordinate]);
        return ([.. isUpper[false]], [.. isUpper[true]]);
    }

    private double OnLattice(int c, double change) => Units[c] > 0 ? Units[c] * Math.Round(change / Units[c]) : change;

    // Draws that skip values set the spacing only if the log density rules those values out.
    private double Unit(int c)
    {
        var spacing = Pilot.All.Select(draw => (long)(draw[c] - Pilot.All[0][c]))
            .Aggregate(Euclid.GreatestCommonDivisor);
        return spacing > 1 && Pilot.Changes(c, 1).All(double.IsNegativeInfinity) ? spacing : 1;
    }

    // A count that the sampler wrongly keeps to two values must still be probed as a count.
    private double? UpperOfTwoValues(int c)
    {
        if (!Geometry.IsWhole[c])
        {
            return null;
        }

        var (lower, upper) = (Pilot.All.Min(draw => draw[c]), Pilot.All.Max(draw => draw[c]));
        return upper - lower == Units[c] && IsRuledOut(lower - Units[c]) && IsRuledOut(upper + Units[c]) ? upper : null;

        bool IsRuledOut(double value) => Pilot.Changes(point => point[c] = value).All(double.IsNegativeInfinity);
    }
}

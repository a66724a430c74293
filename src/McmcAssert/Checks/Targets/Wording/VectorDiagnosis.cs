using MathNet.Numerics.Distributions;

namespace McmcAssert.Checks;

/// <summary>
/// Finds where the fault of a vector state lies, and how large it is, starting from the strongest probe.
/// </summary>
internal sealed class VectorDiagnosis(TargetSketch sketch, VectorProbes probes, IReadOnlyList<ProbeReading> readings)
{
    // A probe that moves n coordinates at once sees a fault that they share √n times as well as each of their own does.
    // This share traces it to a block of up to about 25.
    private const double ShareToTrace = 0.2;

    // Spreads are off alike if noise gives their scatter this often, or it is within this share of their mean.
    private const double ChanceOfScatter = 0.001;
    private const double ShareOfScatter = 0.2;

    // Sizes for the whole state take the cube of its dimension.
    private const int MostCoordinatesToSize = 100;

    // Reweighting the pilot is right to first order, and needs far more draws than probes.
    private const int MostToReweight = 20;
    private const double LargestEffectToReweight = 0.35;

    // On a normal target a fault's size is about its probe's effect. One that is far smaller does not explain the
    // probe.
    private const double LeastSizeShare = 0.3;

    // A headline has room for this many faults, each at least this share of the largest.
    private const int MostListed = 3;
    private const double ShareToList = 0.5;

    private readonly ProbeFrame frame = probes.Frame;
    private readonly ProbeReading[] notable = [.. readings.Where(reading => reading.IsNotable)];

    public string Describe()
    {
        var leading = TracedToOneCoordinate(ProbeReading.Leading(readings));
        var (probe, mean, _, _) = leading;
        var direction = frame.Directions[probe.First];
        return probe.Kind switch
        {
            ProbeKind.Location or ProbeKind.MoveLocation or ProbeKind.MoveSpread when direction.IsBinary =>
                Probability(probe.Along ?? direction),
            ProbeKind.Location or ProbeKind.Spread or ProbeKind.Pair => Moments(leading),
            ProbeKind.Energy => FaultWording.Temperature(mean, NormalModel.OverallWidth(frame, mean)),
            _ => probe.Describe!(mean),
        };
    }

    private static bool IsOfOneCoordinate(ProbeReading reading) => reading.Probe.Along is { HasFollowers: false };

    private static string List(List<SizedFault> faults) =>
        string.Join("; ", faults.Take(MostListed).Select(fault => fault.Words()))
        + (faults.Count > MostListed ? $"; and {Text.Count(faults.Count - MostListed)} more like these" : "");

    /// <summary>
    /// A probe that moves several coordinates bears the name of only the first, which may be innocent. The strongest
    /// probe that moves one alone then says whose conditional law is wrong.
    /// </summary>
    private ProbeReading TracedToOneCoordinate(ProbeReading leading)
    {
        var (first, second) = (frame.Directions[leading.Probe.First], frame.Directions[leading.Probe.Second]);
        var movesSeveral = leading.Probe.Kind switch
        {
            ProbeKind.Location or ProbeKind.Spread => !IsOfOneCoordinate(leading),
            ProbeKind.Pair => first.HasFollowers || second.HasFollowers,
            ProbeKind.MoveLocation or ProbeKind.MoveSpread => frame.Directions.Any(one => one.HasFollowers),
            ProbeKind.Energy => !AllSpreadsAreOffAlike(),
            _ => false,
        };
        var single = notable.Where(IsOfOneCoordinate).MaxBy(reading => reading.Strength);
        return movesSeveral && single?.Strength >= ShareToTrace * leading.Strength ? single : leading;
    }

    private bool AllSpreadsAreOffAlike()
    {
        var spreads = readings.Where(one => IsOfOneCoordinate(one) && one.Probe.Kind == ProbeKind.Spread).ToList();
        if (spreads.Count < 2)
        {
            return false;
        }

        var common = spreads.Average(reading => reading.Effect);
        var scatter = spreads.Sum(
            reading => Math.Pow((reading.Effect - common) / double.Hypot(reading.Error, ShareOfScatter * common), 2));
        return scatter < ChiSquared.InvCDF(spreads.Count - 1, 1 - ChanceOfScatter);
    }

    private string Probability(Direction direction)
    {
        var (lower, upper) = sketch.DrawsByValue(direction.Coordinate);
        var flow = new TwoWayFlow(
            sketch.Pilot.Acceptance(lower, direction.Shift, 1),
            sketch.Pilot.Acceptance(upper, direction.Shift, -1),
            readings.First(reading => reading.Probe.Along == direction).Mean);
        return FaultWording.Probability(NameOf(direction), sketch.UpperValues[direction.Coordinate]!.Value, flow);
    }

    /// <summary>Leads with what the probe itself watches, and goes on to the largest faults of the same kind.</summary>
    private string Moments(ProbeReading leading)
    {
        var (probe, mean, _, _) = leading;
        var (first, second) = (frame.Directions[probe.First], frame.Directions[probe.Second]);
        var listed = LargestFaults(leading);
        var own = listed?.Find(probe.Along is null ? IsOfThePair : IsOfTheDirection);
        if (own is not null)
        {
            return List([own, .. listed!.Where(fault => fault != own)]);
        }

        var words = probe.Along is not { } along ? FaultWording.Correlation(NameOf(first), NameOf(second), leading)
            : listed is [] && !IsCorrelated(first) ? FaultWording.Shape(NameOf(first), leading)
            : AlongItsDirection(along, leading);
        return listed is [_, ..] ? $"{words}. Over all the draws, {List(listed)}" : words;

        bool IsOfThePair(SizedFault fault) =>
            fault.Other is { } other && IsInPair(fault.Coordinate) && IsInPair(other) && fault.Excess * mean < 0;

        // A shift within a simplex moves its last part too, so the fault may as well be there.
        bool IsOfTheDirection(SizedFault fault) => fault.Other is null && (fault.Coordinate == first.Coordinate
            ? fault.Excess * mean < 0
            : sketch.Geometry.Ties.ContainsKey(fault.Coordinate) && first.Shift[fault.Coordinate] != 0);

        bool IsInPair(int coordinate) => coordinate == first.Coordinate || coordinate == second.Coordinate;
    }

    private string AlongItsDirection(Direction direction, ProbeReading leading)
    {
        var (slope, precision) = NormalModel.Fit(direction, readings);
        var ratio = Math.Sqrt(precision);
        var deviation = direction.Shift[direction.Coordinate] * direction.Scale.Width / ratio;
        var showsWidth = leading.Probe.Kind == ProbeKind.Spread && precision != 1;
        var words = showsWidth
            ? FaultWording.Width(NameOf(direction), ratio)
            : FaultWording.Shift(NameOf(direction), slope / ratio, deviation);
        var isConditional = !direction.HasFollowers && IsCorrelated(frame.Directions[leading.Probe.First]);
        return isConditional ? $"{words}, given the other coordinates" : words;
    }

    /// <summary>Largest first. Empty if they do not explain the probe, and null if the state is too large.</summary>
    private List<SizedFault>? LargestFaults(ProbeReading leading)
    {
        if (sketch.Dimension > MostCoordinatesToSize)
        {
            return null;
        }

        var pilot = new ClippedDraws(sketch.Pilot.All);
        var moments = Array.FindAll(notable, one => one.Probe.Along is not null || one.Probe.Kind == ProbeKind.Pair);
        var isSmall = moments.Length <= MostToReweight && moments.All(one => one.Strength <= LargestEffectToReweight);
        var sizes = (isSmall ? pilot.Reweighted(AtPilotDraws(moments)) : null)
            ?? new NormalModel(frame, moments).Sizes();
        var faults = sizes.Of(leading.Probe.Kind, pilot, sketch).OrderByDescending(fault => fault.Size).ToList();
        return faults is [var largest, ..] && largest.Size >= LeastSizeShare * Math.Min(1, leading.Strength)
            ? faults.FindAll(fault => fault.Size >= ShareToList * largest.Size)
            : [];
    }

    private (double[] Values, double Mean)[] AtPilotDraws(ProbeReading[] wanted)
    {
        var (draws, fill, values) = (sketch.Pilot.All, probes.Open(new Rng(0)), new double[probes.Probes.Count]);
        var indices = Array.ConvertAll(wanted, one => probes.Probes.TakeWhile(probe => probe != one.Probe).Count());
        var table = Array.ConvertAll(wanted, reading => (Values: new double[draws.Count], reading.Mean));
        for (var draw = 0; draw < draws.Count; draw++)
        {
            fill(draws[draw], values);
            for (var i = 0; i < table.Length; i++)
            {
                table[i].Values[draw] = values[indices[i]];
            }
        }

        return table;
    }

    private bool IsCorrelated(Direction direction) => direction.HasFollowers
        || frame.Directions.Any(other => other != direction && other.Shift[direction.Coordinate] != 0);

    private string NameOf(Direction direction) => sketch.Names[direction.Coordinate];
}

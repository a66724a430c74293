namespace McmcAssert.Checks;

/// <summary>
/// The probes of a vector state. For a shift δ with acceptances p₊ and p₋, each is p₊·g(x + δ/2) − p₋·g(x − δ/2) for
/// some bounded g, so two calls of the log density for each direction serve them all.
/// </summary>
internal sealed class ShiftProbes : IProbeSet<double[]>
{
    /// <summary>All the pairs of 64 directions. With more directions, each is paired with its nearest ones.</summary>
    private const int MaxPairs = 2016;

    private const double ShortShift = 0.3;
    private const int MostToReweight = 20;
    private const double LargestEffectToReweight = 0.35;

    // On a normal target a fault's size is about its probe's effect. One that is far smaller does not explain the
    // probe.
    private const double LeastSizeShare = 0.3;

    private readonly IReadOnlyList<double[]> draws;
    private readonly LogDensity<double[]> density;
    private readonly ProbeFrame frame;
    private readonly LongJump[] jumps;
    private readonly Curve[] curves;
    private readonly IReadOnlyList<string> names;
    private readonly int pairReach;
    private readonly List<string> notes = [];

    /// <param name="draws">The pilot's.</param>
    public ShiftProbes(
        IReadOnlyList<double[]> draws, LogDensity<double[]> density, ProbeFrame frame, LongJump[] jumps, Curve[] curves,
        IReadOnlyList<string> names)
    {
        (this.draws, this.density, this.frame, this.jumps, this.curves, this.names) =
            (draws, density, frame, jumps, curves, names);
        var count = frame.Directions.Length;
        pairReach = count * (count - 1L) / 2 <= MaxPairs ? count : Math.Max(1, MaxPairs / count);
        if (pairReach < count)
        {
            notes.Add($"With {Text.Count(count)} coordinates, correlations are probed only between those at most "
                + $"{pairReach} apart.");
        }

        Probes =
        [
            .. Enumerable.Range(0, count).SelectMany(ProbesAlong),
            new(ProbeKind.Energy, "log density"),
            .. curves.SelectMany(curve => curve.Probes),
            .. jumps.SelectMany(jump => jump.Probes),
        ];
        CallsPerDraw = 1 + 2 * (count + frame.Directions.Count(direction => direction.UnitShift is not null) + curves.Length + jumps.Length);
    }

    public IReadOnlyList<Probe> Probes { get; }

    public int CallsPerDraw { get; }

    public IEnumerable<string> Notes => notes;

    public static ShiftProbes Fit(
        IReadOnlyList<double[]> draws, LogDensity<double[]> density, IReadOnlyList<string>? givenNames, Rng rng)
    {
        var length = draws[0].Length;
        foreach (var draw in draws)
        {
            RequireUsable(draw, length);
        }

        if (givenNames is not null && givenNames.Count != length)
        {
            throw new ArgumentException(
                $"The chain names {givenNames.Count} coordinates, but its draws have {length}.");
        }

        string[] names = [.. Enumerable.Range(0, length).Select(c => givenNames?[c] ?? $"x[{c}]")];
        var (pilot, geometry) = (new PilotDraws(draws, density), new DrawGeometry(draws));
        var leftOut = new UnmovedDirections(pilot, geometry, names).Explain();
        var frame = ProbeFrame.Fit(pilot, geometry, names);
        var probes = new ShiftProbes(
            draws, density, frame, LongJump.Fit(pilot, frame, names, rng), Curve.Fit(pilot, geometry, names), names);
        probes.notes.AddRange([.. leftOut, .. probes.ShortSight()]);
        return probes;
    }

    /// <summary>A copy of a draw, which must be finite.</summary>
    public static double[] Copy(double[]? draw)
    {
        RequireUsable(draw ?? throw new SamplerFaultException("the draw is null."), draw.Length);
        return [.. draw];
    }

    public VectorStatistic<double[]> Open(Rng rng) => new Filler(this, rng).Fill;

    public string Describe(ProbeReading leading, IReadOnlyList<ProbeReading> notable) => leading.Probe.Kind switch
    {
        ProbeKind.MoveLocation or ProbeKind.MoveSpread => leading.Probe.Describe!(leading.Mean)
            + (SuggestsModes(leading.Probe) ? ", as when modes have the wrong weights" : ""),
        ProbeKind.Parity => FaultWording.Parity(names[frame.Directions[leading.Probe.First].Coordinate], leading.Mean),
        ProbeKind.Energy => FaultWording.Temperature(leading.Mean, NormalModel.OverallWidth(frame, leading.Mean)),
        _ => DescribeMoments(leading, [.. notable.Where(reading => reading.Probe.Kind <= ProbeKind.Pair)]),
    };

    private static void RequireUsable(double[]? draw, int length)
    {
        if (draw is null || draw.Length != length)
        {
            throw new SamplerFaultException(
                $"the draw {StateText.Of(draw)} does not have {Text.Count(length)} coordinates, as the first one did.");
        }

        if (!Array.TrueForAll(draw, double.IsFinite))
        {
            throw new SamplerFaultException($"the draw {StateText.Of(draw)} is not finite.");
        }
    }

    // A short shift changes the density little, so its probes see less of a fault in the whole width.
    private IEnumerable<string> ShortSight() => frame.Directions
        .Where((direction, k) =>
            direction.Length < ShortShift && curves.Length == 0 && !jumps.Any(jump => jump.Watched.Contains(k)))
        .OrderBy(direction => direction.Length)
        .Take(1)
        .Select(direction => $"The target is thin or curved: shifts of {names[direction.Coordinate]} are only "
            + $"{Text.Number(direction.Length, 2)} of its width. "
            + "They can miss a large fault along it, so use coordinates in which the target is rounder, or "
            + "McmcCalibrated.");

    private bool SuggestsModes(Probe probe) =>
        jumps.Any(jump => jump.Probes.Contains(probe)) && frame.Directions[probe.First].IsShortened;

    private string DescribeMoments(ProbeReading leading, ProbeReading[] notable)
    {
        var pilot = new ClippedDraws(draws);
        var isSmall = notable.Length <= MostToReweight
            && notable.All(reading => Math.Abs(reading.Effect) <= LargestEffectToReweight);
        var sizes = isSmall ? pilot.Reweighted(AtPilotDraws(notable)) : null;
        var (largest, words) = (sizes ?? new NormalModel(frame, notable).Sizes()).Describe(
            leading.Probe.Kind, pilot, names);
        return largest >= LeastSizeShare * Math.Min(1, Math.Abs(leading.Effect)) ? words : FaultWording.Shape(leading);
    }

    private (double[] Values, double Mean)[] AtPilotDraws(ProbeReading[] readings)
    {
        var (fill, values) = (Open(new Rng(0)), new double[Probes.Count]);
        var indices = Array.ConvertAll(readings, reading => Probes.TakeWhile(probe => probe != reading.Probe).Count());
        var table = Array.ConvertAll(readings, reading => (Values: new double[draws.Count], reading.Mean));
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

    /// <summary>In the order that <see cref="Filler"/> writes them.</summary>
    private IEnumerable<Probe> ProbesAlong(int k)
    {
        var name = names[frame.Directions[k].Coordinate];
        yield return new(ProbeKind.Location, $"location of {name}", k);
        yield return new(ProbeKind.Spread, $"spread of {name}", k);
        for (var earlier = Math.Max(0, k - pairReach); earlier < k; earlier++)
        {
            yield return new(
                ProbeKind.Pair, $"correlation of {names[frame.Directions[earlier].Coordinate]} and {name}", earlier, k);
        }

        if (frame.Directions[k].UnitShift is not null)
        {
            yield return new(ProbeKind.Parity, $"parity of {name}", k);
        }
    }

    private sealed class Filler(ShiftProbes probes, Rng rng)
    {
        private readonly Direction[] directions = probes.frame.Directions;
        private readonly double[] point = new double[probes.frame.Origin.Length];
        private readonly double[] position = new double[probes.frame.Directions.Length];
        private readonly double[] clipped = new double[probes.frame.Directions.Length];
        private readonly double[] drift = new double[probes.frame.Directions.Length];
        private readonly int[] choices = new int[probes.jumps.Length];
        private readonly Neighbours neighbours = new(probes.density, probes.frame.Origin.Length, probes.CallsPerDraw);

        public void Fill(double[] draw, Span<double> values)
        {
            RequireUsable(draw, point.Length);
            probes.frame.Standardise(draw, position, point);
            AskForNeighbours(draw);
            var (next, energy) = (0, 0.0);
            for (var k = 0; k < directions.Length; k++)
            {
                var (up, down) = neighbours.NextAcceptances();
                var half = directions[k].Length / 2;
                energy += Barker.Energy(up) + Barker.Energy(down);
                (drift[k], clipped[k]) = (up - down, RobustScale.Clip(position[k]));
                values[next++] = drift[k];
                values[next++] =
                    up * RobustScale.Clip(position[k] + half) - down * RobustScale.Clip(position[k] - half);

                // A pair can be probed along either direction. The two see the same correlation, so their average
                // serves.
                for (var earlier = Math.Max(0, k - probes.pairReach); earlier < k; earlier++)
                {
                    values[next++] = (drift[k] * clipped[earlier] + drift[earlier] * clipped[k]) / 2;
                }

                // A longer shift would compare even values only with even ones. Here g alternates in sign.
                if (directions[k] is { UnitShift: { } unit, Coordinate: var coordinate })
                {
                    (up, down) = neighbours.NextAcceptances();
                    values[next++] = (double.IsEvenInteger(Math.Floor(draw[coordinate] / unit[coordinate])) ? 1 : -1)
                        * (up + down) / 2;
                }
            }

            values[next++] = energy / (2 * directions.Length);
            values[next..].Clear();
            FillCurves(draw, values[next..]);
            FillJumps(values[(next + 2 * probes.curves.Length)..]);
        }

        /// <summary>In the order in which their acceptances are read.</summary>
        private void AskForNeighbours(double[] draw)
        {
            neighbours.Start(draw);
            foreach (var direction in directions)
            {
                neighbours.AddShifts(draw, direction.Shift);
                if (direction.UnitShift is { } unit)
                {
                    neighbours.AddShifts(draw, unit);
                }
            }

            foreach (var curve in probes.curves)
            {
                curve.Move(draw, 1, neighbours.Add());
                curve.Move(draw, -1, neighbours.Add());
            }

            for (var i = 0; i < choices.Length; i++)
            {
                choices[i] = rng.Next(probes.jumps[i].Shifts.Length);
                neighbours.AddShifts(draw, probes.jumps[i].Shifts[choices[i]]);
            }

            neighbours.Evaluate();
        }

        private void FillCurves(double[] draw, Span<double> values)
        {
            foreach (var curve in probes.curves)
            {
                var from = curve.Scale.Standardise(draw[curve.Coordinate]);
                var (up, down) = neighbours.NextAcceptances();
                MoveProbe.Fill(up / 2, from, from + 1, values);
                MoveProbe.Fill(down / 2, from, from - 1, values);
                values = values[2..];
            }
        }

        private void FillJumps(Span<double> values)
        {
            for (var i = 0; i < choices.Length; i++)
            {
                var (up, down) = neighbours.NextAcceptances();
                var lengths = probes.jumps[i].Lengths[choices[i]];
                foreach (var k in probes.jumps[i].Watched)
                {
                    MoveProbe.Fill(up / 2, position[k], position[k] + lengths[k], values);
                    MoveProbe.Fill(down / 2, position[k], position[k] - lengths[k], values);
                    values = values[2..];
                }
            }
        }
    }
}

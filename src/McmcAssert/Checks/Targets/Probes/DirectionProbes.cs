namespace McmcAssert.Checks;

/// <summary>The location, spread, skew and tails along each direction of a frame, and the energy of them all.</summary>
internal sealed class DirectionProbes : IProbeFamily
{
    private readonly Direction[] directions;

    public DirectionProbes(ProbeFrame frame, IReadOnlyList<string> names)
    {
        directions = frame.Directions;
        var energyRange = Flow.Bound(directions) is null ? default((double, double)?) : Barker.EnergyRange;
        Probes =
        [
            .. directions.SelectMany((direction, k) => ProbesAlong(direction, k, names[direction.Coordinate])),
            new(ProbeKind.Energy, "log density", energyRange),
        ];
    }

    public IReadOnlyList<Probe> Probes { get; }

    public int Points => 2 * (directions.Length + directions.Count(direction => direction.UnitShift is not null));

    /// <summary>The location of a direction, and its spread unless it is binary.</summary>
    public static IEnumerable<Probe> LocationAndSpread(Direction direction, int k, string name)
    {
        var range = Probe.Within(Flow.Bound(direction));
        yield return new(ProbeKind.Location, $"{(direction.IsBinary ? "probability" : "location")} of {name}", range, k)
        {
            Along = direction,
        };
        if (!direction.IsBinary)
        {
            yield return new(ProbeKind.Spread, $"spread of {name}", range, k) { Along = direction };
        }
    }

    public void Ask(ProbedDraw draw)
    {
        foreach (var direction in directions)
        {
            draw.Ask(direction);
            if (direction.UnitShift is { } unit)
            {
                draw.Neighbours.AddShifts(draw.State, unit);
            }
        }
    }

    public void Fill(ProbedDraw draw, Span<double> values)
    {
        var (next, energy) = (0, 0.0);
        for (var k = 0; k < directions.Length; k++)
        {
            var (direction, z) = (directions[k], draw.Position[k]);
            var flow = draw.Read(direction, z);
            var factors = draw.Factors[k] =
                new(flow.Location, flow.Spread, RobustScale.Clip(z), Weights.Distance(z) - direction.MeanDistance);
            energy += flow.Energy;
            values[next++] = factors.Location;
            if (!direction.IsBinary)
            {
                values[next++] = factors.Spread;
                values[next++] = flow.Skew(direction.MeanDistance);
                values[next++] = flow.Tails;
            }

            // A longer shift would compare even values only with even ones. Here the weight alternates in sign.
            if (direction is { UnitShift: { } unit, Coordinate: var coordinate })
            {
                var (up, down) = draw.Neighbours.NextAcceptances();
                var isEven = double.IsEvenInteger(Math.Floor(draw.State[coordinate] / unit[coordinate]));
                values[next++] = (isEven ? 1 : -1) * (up + down) / 2;
            }
        }

        values[next] = energy / directions.Length;
    }

    /// <summary>In the order in which they are written.</summary>
    private static List<Probe> ProbesAlong(Direction direction, int k, string name)
    {
        List<Probe> probes = [.. LocationAndSpread(direction, k, name)];
        if (!direction.IsBinary)
        {
            var range = probes[0].Range;
            probes.Add(new(ProbeKind.Skew, $"skew of {name}", range, k) { Describe = FaultWording.Skew(name) });
            probes.Add(new(ProbeKind.Tails, $"tails of {name}", range, k) { Describe = FaultWording.Tails(name) });
        }

        if (direction.UnitShift is not null)
        {
            probes.Add(new(ProbeKind.Parity, $"parity of {name}", (-1, 1), k) { Describe = FaultWording.Parity(name) });
        }

        return probes;
    }
}

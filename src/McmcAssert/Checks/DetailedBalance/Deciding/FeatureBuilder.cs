namespace McmcAssert.Checks.Moves;

/// <summary>What the features need to know of a coordinate that a move changes.</summary>
/// <param name="IsMirrored">
/// Whether the move only reflects it in a fixed point, and so cannot change its spread.
/// </param>
/// <param name="Widths">
/// In each region, its deviation given the coordinates that the move keeps; infinite if unknown.
/// </param>
/// <param name="Residual">
/// It less its regression on all others, where that is much narrower than the coordinate.
/// </param>
internal sealed record ChangedCoordinate(
    int Coordinate, bool IsDiscrete, bool IsMirrored, double[] Widths, Func<Point, double>? Residual);

/// <summary>Chooses the features of one move from a pilot, and which of them a pass waits for.</summary>
/// <remarks>
/// A move cannot be tested along a feature that it does not change: a reflection leaves the spread as it is. So a pass
/// waits for a feature only if the move changes it enough beside another. These shares guard cost, not validity.
/// </remarks>
internal sealed class FeatureBuilder(PilotSample pilot, IReadOnlyList<string> names)
{
    /// <summary>Where a promised feature may be excepted at all, it may first make a pass 32 times as long.</summary>
    private const double PromisedShare = 1.0 / 32;

    /// <summary>Other features are waited for only where that costs little.</summary>
    private const double OtherShare = 1.0 / 2;

    /// <summary>
    /// A unit is at most this many deviations of the coordinate given those that the move keeps. Otherwise a correct
    /// Gibbs block would take as long to pass as its sampler takes to mix.
    /// </summary>
    private const double WidestUnit = 4;

    /// <summary>
    /// Each coordinate is paired with the few most correlated, so that the work grows only in proportion.
    /// </summary>
    private const int Partners = 5;

    private static readonly FeatureShape[] OtherShapes =
        [FeatureShape.Middle, FeatureShape.Peak, FeatureShape.Skew, FeatureShape.Tails, FeatureShape.Circulation];

    private readonly List<Quantity> quantities = [];
    private readonly List<Feature> features = [];
    private readonly Dictionary<int, Quantity> byCoordinate = [];

    /// <summary>
    /// Each continuous coordinate that the move changes must be cleared, unless it jumps between regions.
    /// </summary>
    /// <param name="kindOf">The scale of a coordinate's <see cref="Point.Scaled"/> value.</param>
    public FeatureSet ForCoordinates(IReadOnlyList<ChangedCoordinate> changed, Func<int, QuantityKind> kindOf)
    {
        var crossings = AddRegions();
        var (locations, discreteLocations) = (new List<int>(), new List<int>(crossings));
        foreach (var (coordinate, isDiscrete, isMirrored, widths, residual) in changed)
        {
            var location = features.Count;
            locations.Add(location);
            var scaled = Scaled(coordinate, kindOf(coordinate));
            for (var region = 0; region < widths.Length; region++)
            {
                scaled.Scales[region].Unit = Math.Min(scaled.Scales[region].Unit, WidestUnit * widths[region]);
            }

            // A label that is all but certain changes too seldom to wait for, however good the move is.
            discreteLocations.AddRange(isDiscrete ? [location] : []);
            var promised = new WaitRule(PromisedShare, isDiscrete ? discreteLocations : crossings);
            AddShapes(scaled, promised, ofSpread: isMirrored ? new(OtherShare, [location]) : promised);
            if (scaled.Kind != QuantityKind.Plain)
            {
                var plain = Add(QuantityKind.Plain, coordinate, point => point.Values[coordinate]);
                AddLocationAndSpread(plain, new(OtherShare, [location, .. crossings]));
            }

            if (residual is not null)
            {
                AddLocationAndSpread(
                    Add(QuantityKind.Residual, coordinate, residual), new(OtherShare, [location, .. crossings]));
            }
        }

        var waits = changed.Zip(locations).ToDictionary(
            one => one.First.Coordinate,
            one => new WaitRule(OtherShare, one.First.IsDiscrete ? discreteLocations : [one.Second, .. crossings]));
        AddPairs([.. changed.Select(one => one.Coordinate)], kindOf, coordinate => waits[coordinate]);
        WaitForRegions(crossings, locations);
        return Finish(new(OtherShare, [.. locations, .. crossings]));
    }

    /// <summary>All moves share the statistics, so a move need clear only those that it changes much.</summary>
    public FeatureSet ForStatistics()
    {
        int[] all = [.. Enumerable.Range(0, names.Count)];
        var crossings = AddRegions();
        var locations = new List<int>();
        foreach (var statistic in all)
        {
            locations.Add(features.Count);
            var wait = new WaitRule(PromisedShare, locations);
            AddShapes(Scaled(statistic, QuantityKind.Plain), wait, wait);
        }

        var other = new WaitRule(OtherShare, locations);
        AddPairs(all, _ => QuantityKind.Plain, _ => other);
        WaitForRegions(crossings, locations);
        return Finish(other);
    }

    private FeatureSet Finish(WaitRule waitForDensity)
    {
        var logDensity = Add(QuantityKind.LogDensity, coordinate: null, point => point.LogDensity);
        features.Add(new(FeatureShape.Location, logDensity, null, waitForDensity));
        features.Add(new(FeatureShape.Middle, logDensity, null, Wait: null));
        return new(names, pilot.Regions, quantities, [.. features]);
    }

    /// <summary>A tilt along these changes the weights of separate modes.</summary>
    private int[] AddRegions()
    {
        var regions = pilot.Regions;
        for (var region = 0; regions.Count > 1 && region < regions.Count; region++)
        {
            var own = region;
            var scales = Enumerable.Repeat((Centre: 0.5, Unit: 0.5), regions.Count).ToArray();
            Func<Point, double> isInside = point => regions.Of(point) == own ? 1 : 0;
            quantities.Add(new(quantities.Count, QuantityKind.Region, Coordinate: null, Name: "", isInside, scales));
            features.Add(new(FeatureShape.Location, quantities[^1], null, Wait: null));
        }

        return [.. Enumerable.Range(0, features.Count)];
    }

    private void WaitForRegions(int[] crossings, List<int> locations)
    {
        foreach (var crossing in crossings)
        {
            features[crossing] = features[crossing] with { Wait = new(PromisedShare, [.. locations, .. crossings]) };
        }
    }

    private void AddShapes(Quantity quantity, WaitRule ofLocation, WaitRule ofSpread)
    {
        features.Add(new(FeatureShape.Location, quantity, null, ofLocation) { IsPromised = true });

        // On two values, every shape is the location over again.
        if (pilot.States.Select(quantity.Of).Distinct().Skip(2).Any())
        {
            features.Add(new(FeatureShape.Spread, quantity, null, ofSpread) { IsPromised = true });
            features.AddRange(OtherShapes.Select(shape => new Feature(shape, quantity, null, Wait: null)));
        }
    }

    private void AddLocationAndSpread(Quantity quantity, WaitRule wait)
    {
        features.Add(new(FeatureShape.Location, quantity, null, wait));
        features.Add(new(FeatureShape.Spread, quantity, null, wait));
    }

    private void AddPairs(int[] changed, Func<int, QuantityKind> kindOf, Func<int, WaitRule> waitOf)
    {
        var paired = new HashSet<(int, int)>();
        foreach (var coordinate in changed)
        {
            foreach (var partner in pilot.MostCorrelated(coordinate).Take(Partners))
            {
                if (!paired.Add((Math.Min(coordinate, partner), Math.Max(coordinate, partner))))
                {
                    continue;
                }

                var (first, second) = (byCoordinate[coordinate], Scaled(partner, kindOf(partner)));
                features.Add(new(FeatureShape.Product, first, second, waitOf(coordinate)));
                features.Add(new(FeatureShape.JointPeak, first, second, Wait: null));

                // If the partner stays as it is, the circulation is the product over again.
                if (changed.Contains(partner))
                {
                    features.Add(new(FeatureShape.Circulation, first, second, Wait: null));
                }
            }
        }
    }

    private Quantity Scaled(int coordinate, QuantityKind kind) => byCoordinate.TryGetValue(coordinate, out var known)
        ? known
        : byCoordinate[coordinate] = Add(kind, coordinate, point => point.Scaled[coordinate]);

    private Quantity Add(QuantityKind kind, int? coordinate, Func<Point, double> of)
    {
        quantities.Add(
            new(quantities.Count, kind, coordinate, coordinate is { } i ? names[i] : "", of, pilot.Scales(of)));
        return quantities[^1];
    }
}

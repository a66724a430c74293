namespace McmcAssert.Checks.Moves;

/// <summary>Picks the feature that tells a reader most about a refuted move.</summary>
internal static class Lean
{
    public static Unbalanced Of(FeatureSet features, TiltTest test, Toss[] tosses, FittedTerm? term, bool replays)
    {
        var all = Enumerable.Range(0, features.Count).ToList();
        var shown = term?.Term.Coordinate is { } coordinate
            ? all.FindAll(i => Illustrates(features[i], coordinate))
            : all;
        var best = shown.MaxBy(i => Preference(features[i]) * test.Gain(i));

        var buffer = new double[features.Count];
        var changes = Array.ConvertAll(tosses, toss =>
        {
            features.Changes(toss, buffer);
            return buffer[best];
        });
        var changed = test.ChangedCoordinates().ToList();
        var oneWay = changed.Where(coordinate => IsOneWayCount(tosses, coordinate))
            .Select(i => features.CoordinateNames[i]);
        return new(
            features[best], TiltFit.Of(tosses, changes).Size, changed.ConvertAll(i => features.CoordinateNames[i]))
        {
            Term = term,
            OneWayCount = oneWay.FirstOrDefault(),
            Replays = replays,
        };
    }

    private static bool IsOneWayCount(Toss[] tosses, int coordinate)
    {
        var changes = Array.ConvertAll(tosses, toss => toss.To.Values[coordinate] - toss.From.Values[coordinate]);
        return changes.All(double.IsInteger)
            && (changes.All(change => change > 0) || changes.All(change => change < 0));
    }

    private static bool Illustrates(Feature feature, int coordinate) =>
        feature.First.Kind == QuantityKind.Region || (feature.IsPromised && feature.First.Coordinate == coordinate);

    /// <summary>The weight of a feature's evidence. The easier it is to act on, the more it counts.</summary>
    private static double Preference(Feature feature) => feature switch
    {
        // A jump also shifts each coordinate within its region, by however much the pilot's centres are off.
        { First.Kind: QuantityKind.Region } => 2,
        { IsPromised: true } => 1.5,
        { First.Kind: QuantityKind.LogDensity } => 0.5,
        _ => 1,
    };
}

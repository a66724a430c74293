namespace McmcAssert.Checks;

/// <summary>Jumps that link each cluster of the draws to a larger one.</summary>
/// <param name="WhyNoPass">Set if a clear cluster has no such jump, so that nothing weighs it.</param>
internal sealed record ClusterCrossings(List<ClusterJump> Jumps, string? WhyNoPass)
{
    // A jump's power goes about as the root of its overlap. With the first of these it is near its best, so the search
    // stops. With less than the second it would miss weights of 70:30 for 50:50 at the usual tol.
    private const double GoodOverlap = 0.7;
    private const double LeastOverlap = 0.1;

    // A cluster is tried against this many of the nearest larger ones.
    private const int PartnersTried = 3;

    // A few draws in a tail can look like a cluster. Chance gives this many, beyond so clear a valley, once in 65,000.
    private const int ClearDraws = 16;
    private const double ClearScore = 4;

    /// <param name="clusters">Largest first.</param>
    public static ClusterCrossings Fit(TargetSketch sketch, List<Cluster> clusters, Rng rng)
    {
        var crossings = new ClusterCrossings([], null);
        foreach (var (index, cluster) in clusters.Index().Skip(1))
        {
            var partners = clusters.Take(index).OrderBy(other => Distance(sketch, other, cluster)).ToList();
            var best = Best(partners.Take(PartnersTried).SelectMany(other => Candidates(sketch, other, cluster, rng)));
            if (best.Overlap >= LeastOverlap)
            {
                crossings.Jumps.Add(best);
            }
            else if (crossings.WhyNoPass is null && IsClear(cluster))
            {
                var (name, first, second) = partners[0].ContrastWith(cluster, sketch);
                crossings = crossings with { WhyNoPass = TargetWording.Uncrossed(name, first, second) };
            }
        }

        return crossings;
    }

    private static bool IsClear(Cluster cluster) =>
        cluster.Draws.Length >= ClearDraws && cluster.Borders.Any(border => border.Cut.Score >= ClearScore);

    private static double Distance(TargetSketch sketch, Cluster a, Cluster b) =>
        sketch.Geometry.Free.Sum(c => Math.Pow((a.Centre[c] - b.Centre[c]) / sketch.Geometry.Scales[c].Width, 2));

    private static ClusterJump Best(IEnumerable<ClusterJump> candidates)
    {
        ClusterJump? best = null;
        foreach (var jump in candidates)
        {
            best = best is null || jump.Overlap > best.Overlap ? jump : best;
            if (best.Overlap >= GoodOverlap)
            {
                break;
            }
        }

        return best!;
    }

    private static IEnumerable<ClusterJump> Candidates(TargetSketch sketch, Cluster a, Cluster b, Rng rng)
    {
        foreach (var map in AffineMap.Candidates(sketch, a, b))
        {
            yield return new(sketch, a, b, [map]);
        }

        // In a few dimensions, shifts from draw to draw link clusters of any shape.
        yield return new(
            sketch, a, b,
            [.. Enumerable.Range(0, PilotDraws.Trials).Select(_ => AffineMap.Shifting(Pick(a), Pick(b)))]);

        double[] Pick(Cluster cluster) => sketch.Pilot.All[cluster.Draws[rng.Next(cluster.Draws.Length)]];
    }
}

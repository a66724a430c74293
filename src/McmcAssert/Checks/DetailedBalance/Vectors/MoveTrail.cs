namespace McmcAssert.Checks.Moves;

/// <summary>The latest changes that one move made in the pilot.</summary>
internal sealed class MoveTrail
{
    /// <summary>Enough for a few thousand changes of the largest block whose ties are sought, in about 10 MB.</summary>
    private const int MostEntries = 400_000;

    /// <summary>If nine in ten changed coordinates have changed this often, few can have been missed.</summary>
    private const int FewestPerCoordinate = 8;

    /// <summary>Fewer changes would not tell a discrete coordinate from a continuous one.</summary>
    private const int FewestSteps = 64;

    private readonly Queue<(int Coordinate, double From, double To)[]> steps = new();
    private int entries;

    /// <summary>For each step that changed the state, the coordinates that it changed.</summary>
    public IReadOnlyCollection<(int Coordinate, double From, double To)[]> Steps => steps;

    public bool IsEnough
    {
        get
        {
            var counts = steps.SelectMany(step => step).CountBy(change => change.Coordinate).ToList();
            var spansTheBlock = steps.Count >= FewestSteps + 2 * Math.Min(counts.Count, Ties.LargestBlock);
            var fewAreRare = 10 * counts.Count(count => count.Value < FewestPerCoordinate) <= counts.Count;
            return entries > MostEntries / 2 || (spansTheBlock && fewAreRare);
        }
    }

    public void Add(double[] from, double[] to)
    {
        var changes = new List<(int, double, double)>();
        for (var i = 0; i < from.Length; i++)
        {
            if (from[i] != to[i])
            {
                changes.Add((i, from[i], to[i]));
            }
        }

        steps.Enqueue([.. changes]);
        for (entries += changes.Count; entries > MostEntries && steps.Count > FewestSteps;)
        {
            entries -= steps.Dequeue().Length;
        }
    }
}

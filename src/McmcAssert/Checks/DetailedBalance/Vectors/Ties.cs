using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks.Moves;

/// <summary>
/// Finds a move's block: the coordinates that it changed in the pilot, and the linear ties between them.
/// </summary>
internal sealed class Ties
{
    /// <summary>
    /// The work grows with the cube of the block. In a larger one, only a fixed sum of all is sought.
    /// </summary>
    public const int LargestBlock = 200;

    /// <summary>
    /// A tie may miss by this share of a usual change, as it does when states are rounded to six digits.
    /// </summary>
    private const double LargestMiss = 1e-3;

    /// <summary>
    /// A near tie is a narrow ridge of the target, and no tie, if missing it changes the log density this much.
    /// </summary>
    private const double RidgeHeight = 0.01;

    private readonly VectorSampler sampler;
    private readonly Point[] states;

    /// <summary>In order of the size of their changes. The largest is tied, since rounding hurts it least.</summary>
    private readonly int[] coordinates;
    private readonly (int Coordinate, double From, double To)[][] steps;
    private readonly Dictionary<int, (double Size, double Usual, double Magnitude)> changes;

    private Ties(MoveTrail trail, Axis[] axes, VectorSampler sampler, Point[] states)
    {
        (this.sampler, this.states) = (sampler, states);
        steps = [.. trail.Steps.Where(step => step.Any(IsReal))];
        changes = steps.SelectMany(step => step).GroupBy(change => change.Coordinate).Where(group => group.Any(IsReal))
            .ToDictionary(group => group.Key, group => (
                PilotSample.RootMeanSquare(group.Select(change => change.To - change.From)),
                group.Select(change => Math.Abs(change.To - change.From)).UpperQuartile(),
                group.Max(change => Math.Abs(change.To))));
        coordinates = [.. changes.Keys.Order().OrderBy(coordinate => changes[coordinate].Size)];

        bool IsReal((int Coordinate, double From, double To) change) =>
            axes[change.Coordinate].Differs(change.From, change.To);
    }

    /// <param name="states">A few states of the pilot.</param>
    public static Block Find(MoveTrail trail, Axis[] axes, VectorSampler sampler, Point[] states)
    {
        var search = new Ties(trail, axes, sampler, states);
        Tie[] ties = [.. search.coordinates.Length > LargestBlock ? search.FixedSum() : search.Eliminate()];
        return new(
            [.. search.coordinates.Except(ties.Select(tie => tie.Coordinate)).Order()], ties, search.Mirrored(axes));
    }

    private int[] Mirrored(Axis[] axes) =>
    [
        .. from change in steps.SelectMany(step => step)
           let axis = axes[change.Coordinate]
           where axis.Differs(change.From, change.To)
           group (axis.Scale(change.From) + axis.Scale(change.To)) / axis.Spread by change.Coordinate into sums
           where sums.Max() - sums.Min() < LargestMiss
           select sums.Key,
    ];

    private IEnumerable<Tie> FixedSum() =>
        Confirm(coordinates[^1], [.. coordinates[..^1].Select(free => (free, -1.0))]) is { } tie ? [tie] : [];

    /// <summary>A Cholesky factorisation that passes over each coordinate that the earlier ones determine.</summary>
    private IEnumerable<Tie> Eliminate()
    {
        var products = Products();
        var (free, factor) = (new List<int>(), new List<double[]>());
        for (var j = 0; j < coordinates.Length; j++)
        {
            var row = new double[free.Count + 1];
            var rest = products[j, j];
            for (var a = 0; a < free.Count; a++)
            {
                row[a] = (products[j, free[a]] - Enumerable.Range(0, a).Sum(b => row[b] * factor[a][b])) / factor[a][a];
                rest -= row[a] * row[a];
            }

            // With too few steps, any coordinate is a linear function of the others.
            var mayBeTied = rest < LargestMiss * LargestMiss * products[j, j] && steps.Length > free.Count + 8;
            if (mayBeTied && Confirm(coordinates[j], Slopes(j, row, free, factor)) is { } tie)
            {
                yield return tie;
                continue;
            }

            row[^1] = Math.Sqrt(Math.Max(rest, 1e-15 * products[j, j]));
            free.Add(j);
            factor.Add(row);
        }
    }

    /// <summary>The sums of products of the changes, each in units of its size.</summary>
    private double[,] Products()
    {
        var places = coordinates.Index().ToDictionary(one => one.Item, one => one.Index);
        var products = new double[coordinates.Length, coordinates.Length];
        foreach (var step in steps)
        {
            (int Place, double Size)[] row =
            [
                .. from change in step
                   where places.ContainsKey(change.Coordinate)
                   select (places[change.Coordinate], (change.To - change.From) / changes[change.Coordinate].Size),
            ];
            foreach (var first in row)
            {
                foreach (var second in row)
                {
                    products[first.Place, second.Place] += first.Size * second.Size;
                }
            }
        }

        return products;
    }

    private (int Free, double Slope)[] Slopes(int tied, double[] row, List<int> free, List<double[]> factor)
    {
        var solved = new double[free.Count];
        for (var a = free.Count - 1; a >= 0; a--)
        {
            var known = Enumerable.Range(a + 1, free.Count - a - 1).Sum(b => solved[b] * factor[b][a]);
            solved[a] = (row[a] - known) / factor[a][a];
        }

        var slopes = free.Select((place, a) =>
        {
            var ratio = changes[coordinates[tied]].Size / changes[coordinates[place]].Size;
            var slope = solved[a] * ratio;

            // Most ties have whole slopes, which must be exact if the log density checks the tie.
            var isWhole = Math.Abs(slope - Math.Round(slope)) < LargestMiss * Math.Min(ratio, 100);
            return (Free: coordinates[place], Slope: isWhole ? Math.Round(slope) : slope);
        });
        return [.. slopes.Where(one => one.Slope != 0)];
    }

    /// <summary>The tie, if every step kept it and the log density does not mind by how much they missed.</summary>
    private Tie? Confirm(int coordinate, (int Free, double Slope)[] slopes)
    {
        var weights = slopes.Append((Free: coordinate, Slope: -1)).ToDictionary(one => one.Free, one => one.Slope);
        var miss = steps.Max(
            step => Math.Abs(step.Sum(one => weights.GetValueOrDefault(one.Coordinate) * (one.To - one.From))));
        var rounding = 1e-14 * weights.Sum(weight => Math.Abs(weight.Value) * changes[weight.Key].Magnitude);
        var tie = new Tie(coordinate, slopes, Slack: 4 * Math.Max(miss, rounding));
        if (miss <= rounding)
        {
            return tie;
        }

        return miss <= LargestMiss * changes[coordinate].Usual && !IsRidge(coordinate, miss) ? tie : null;
    }

    private bool IsRidge(int coordinate, double miss)
    {
        var nudged = Array.ConvertAll(states, state => state.Values.ToArray());
        Array.ForEach(nudged, state => state[coordinate] += miss);

        // A log density that checks the tie is −∞ off it, and that is no ridge.
        var rises = sampler.LogDensities(nudged).Zip(states, (value, state) => Math.Abs(value - state.LogDensity));
        return rises.Select(rise => double.IsFinite(rise) ? rise : 0).Median() > RidgeHeight;
    }
}

using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks.Moves;

/// <summary>The states that a pilot kept, and the scales that they give.</summary>
internal sealed class PilotSample
{
    /// <summary>The deviation of a normal law, in median absolute deviations.</summary>
    private const double NormalDeviation = 1.4826;

    /// <summary>Long tails may make the unit this many times the width of the middle, and no more.</summary>
    private const double MostByTails = 2;

    private readonly (int Chain, Point State)[][] byRegion;
    private readonly double mostBetweenChains;
    private readonly Lazy<double[][]> columns;
    private readonly Dictionary<int, int[]> partners = [];

    /// <param name="mostBetweenChains">
    /// How many times the spread within chains a unit may be. A move that is slow beside its unit takes long to pass.
    /// </param>
    public PilotSample(IReadOnlyList<IReadOnlyList<Point>> chains, double mostBetweenChains)
    {
        this.mostBetweenChains = mostBetweenChains;
        Chains = [.. chains.Select(chain => chain.ToArray())];
        States = [.. chains.SelectMany(chain => chain)];
        Regions = new(States);
        var states = chains.SelectMany((chain, number) => chain.Select(state => (Chain: number, State: state)))
            .ToLookup(one => Regions.Of(one.State));
        byRegion = [.. Enumerable.Range(0, Regions.Count).Select(region => states[region].ToArray())];
        columns = new(() => [.. Enumerable.Range(0, States[0].Values.Length).Select(UnitColumn)]);
    }

    public Point[][] Chains { get; }

    public Point[] States { get; }

    public Regions Regions { get; }

    public Point[] StatesIn(int region) => [.. byRegion[region].Select(one => one.State)];

    /// <summary>
    /// The median and the spread of a quantity in each region. A unit is 1 where the quantity never varied.
    /// </summary>
    public (double Centre, double Unit)[] Scales(Func<Point, double> of)
    {
        var scales = Array.ConvertAll(byRegion, states => Scale(states, of));
        var widest = scales.Max(scale => scale.Unit) is > 0 and var unit ? unit : 1;
        return Array.ConvertAll(scales, scale => scale.Unit > 0 ? scale : (scale.Centre, widest));
    }

    /// <summary>The other coordinates that vary, those most correlated with this one within regions first.</summary>
    public int[] MostCorrelated(int coordinate)
    {
        if (!partners.TryGetValue(coordinate, out var ranked))
        {
            var own = columns.Value[coordinate];
            partners[coordinate] = ranked =
            [
                .. Enumerable.Range(0, columns.Value.Length)
                    .Where(other => other != coordinate && columns.Value[other].Length > 0)
                    .OrderByDescending(other => Math.Abs(Dot(own, columns.Value[other]))),
            ];
        }

        return ranked;
    }

    /// <summary>The root mean square, at any scale that a double holds.</summary>
    public static double RootMeanSquare(IEnumerable<double> values)
    {
        double[] all = [.. values];
        var largest = all.Length > 0 ? all.Max(Math.Abs) : 0;
        return largest > 0 ? largest * Math.Sqrt(all.Average(value => value / largest * (value / largest))) : 0;
    }

    public static double Deviation(IReadOnlyCollection<double> values)
    {
        var mean = values.Mean();
        return RootMeanSquare(values.Select(value => value - mean));
    }

    // In a fixed order, so that the machine's vector width cannot show in a verdict.
    private static double Dot(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    private (double Centre, double Unit) Scale((int Chain, Point State)[] states, Func<Point, double> of)
    {
        var chains = states.GroupBy(one => one.Chain, one => of(one.State)).Select(chain => chain.ToArray()).ToList();
        double[] values = [.. chains.SelectMany(chain => chain)];
        var centre = values.Median();
        var withinChains =
            RootMeanSquare(chains.SelectMany(chain => Enumerable.Repeat(Deviation(chain), chain.Length)));
        var middle = NormalDeviation * values.Select(value => Math.Abs(value - centre)).Median();
        var overall = Deviation(values);

        // A label that differs between chains, and changed in none, counts as if it had changed once.
        var byChains = mostBetweenChains * Math.Max(withinChains, overall / Math.Sqrt(values.Length));
        double[] limits = [overall, byChains, MostByTails * middle];

        // A spread at the level of rounding is no spread.
        return (centre, limits.Where(limit => limit > 1e-14 * Math.Abs(centre)).DefaultIfEmpty(0).Min());
    }

    /// <summary>A coordinate less its region's mean, scaled to a mean square of 1; empty if it never varied.</summary>
    private double[] UnitColumn(int coordinate)
    {
        var column = new List<double>();
        foreach (var states in byRegion)
        {
            var mean = states.Select(one => one.State.Scaled[coordinate]).Mean();
            column.AddRange(states.Select(one => one.State.Scaled[coordinate] - mean));
        }

        var size = RootMeanSquare(column);
        return size > 0 ? [.. column.Select(value => value / size)] : [];
    }
}

using MathNet.Numerics;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Møller &amp; Mengersen's Ising model: spins ±1 on a square grid with a free boundary, and π(x) ∝ exp(β·Σ xᵢxⱼ) over
/// neighbours. A state lists the spins row by row.
/// </summary>
public sealed class IsingGrid
{
    private const int MaxEnumeratedSide = 4;

    private readonly double beta;
    private readonly (int From, int To)[] edges;
    private readonly int[][] neighbours;

    /// <summary>The model on a grid of this side.</summary>
    /// <param name="side">M, so that there are M² spins.</param>
    /// <param name="beta">Positive when neighbours attract.</param>
    public IsingGrid(int side, double beta)
    {
        Guard.That(side is >= 2 and <= 1000, nameof(side), "from 2 to 1000");
        Guard.That(Math.Abs(beta) <= 10, nameof(beta), "from -10 to 10");
        this.beta = beta;
        var sites = Enumerable.Range(0, side * side);
        edges =
            [.. sites.Where(i => i % side > 0).Select(i => (i - 1, i)), .. sites.Skip(side).Select(i => (i - side, i))];
        var adjacent = edges.Concat(edges.Select(edge => (From: edge.To, To: edge.From))).ToLookup(
            edge => edge.From, edge => edge.To);
        neighbours = [.. sites.Select(site => adjacent[site].ToArray())];
        var bothUp = MonotoneStatistic.Increasing((int[] x) => EdgesWithBoth(x, 1));
        var bothDown = MonotoneStatistic.Decreasing((int[] x) => EdgesWithBoth(x, -1));
        Interaction = (2 * bothUp + 2 * bothDown - edges.Length).Named("interaction");
    }

    /// <summary>The sum of the spins. Its mean is 0 for either sign of β, so it cannot show a wrong sign.</summary>
    public static MonotoneStatistic<int[]> Magnetisation { get; } = MonotoneStatistic.Increasing(
        (int[] x) => x.Sum(), "magnetisation");

    /// <summary>
    /// t(x) = Σ xᵢxⱼ over neighbours, written with the counts of edges whose ends are both +1 and both −1.
    /// </summary>
    public MonotoneStatistic<int[]> Interaction { get; }

    /// <summary>
    /// The Gibbs sampler: monotone for β ≥ 0, and anti-monotone otherwise. A step visits the sites forwards and then
    /// backwards.
    /// </summary>
    /// <param name="randomScan">Updates one random site in a step instead.</param>
    /// <param name="printedRule">
    /// Reverses the comparison with the uniform draw, as the paper prints it. That samples −β and breaks the order.
    /// </param>
    public Sandwich<int[]> Gibbs(bool randomScan = false, bool printedRule = false)
    {
        var sites = Enumerable.Range(0, neighbours.Length);
        var scan = randomScan ? null : sites.Concat(sites.Reverse().Skip(1));
        int[] bottom = [.. sites.Select(_ => -1)], top = [.. sites.Select(_ => 1)];
        double[] upChances = [.. Enumerable.Range(-4, 9).Select(sum => SpecialFunctions.Logistic(2 * beta * sum))];
        return beta >= 0
            ? Sandwich.MonotoneSites(bottom, top, Update, scan)
            : Sandwich.AntiMonotoneSites(bottom, top, Update, scan);

        int Update(int[] spins, int site, Rng rng)
        {
            var sum = 0;
            foreach (var neighbour in neighbours[site])
            {
                sum += spins[neighbour];
            }

            return (rng.NextDouble() < upChances[sum + 4]) != printedRule ? 1 : -1;
        }
    }

    /// <summary>The exact mean of a function, by enumeration.</summary>
    /// <exception cref="InvalidOperationException">The side is above 4.</exception>
    public double ExactMean(Func<int[], double> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        if (neighbours.Length > MaxEnumeratedSide * MaxEnumeratedSide)
        {
            throw new InvalidOperationException($"Only a grid of side {MaxEnumeratedSide} or less can be enumerated.");
        }

        double sum = 0, mass = 0;
        for (var bits = 0; bits < 1 << neighbours.Length; bits++)
        {
            int[] spins = [.. Enumerable.Range(0, neighbours.Length).Select(site => 2 * ((bits >> site) & 1) - 1)];
            var weight = Math.Exp(beta * edges.Sum(edge => spins[edge.From] * spins[edge.To]));
            (sum, mass) = (sum + weight * f(spins), mass + weight);
        }

        return sum / mass;
    }

    private int EdgesWithBoth(int[] spins, int sign)
    {
        var count = 0;
        foreach (var (from, to) in edges)
        {
            count += spins[from] + spins[to] == 2 * sign ? 1 : 0;
        }

        return count;
    }
}

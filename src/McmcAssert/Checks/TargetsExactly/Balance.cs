using MathNet.Numerics.LinearAlgebra;
using McmcAssert.Bounds;
using McmcAssert.FiniteKernels;

namespace McmcAssert.Checks;

/// <summary>The flows of probability that one step of a matrix P makes from a target π, and how much of them rounding explains.</summary>
internal sealed class Balance
{
    private const double Epsilon = 1.0 / (1L << 53);

    private readonly double[] logWeights;
    private readonly KernelRow[] rows;
    private readonly double relativeRounding;
    private readonly double unread;

    /// <param name="rows">The row of a state whose weight is 0 is never used.</param>
    public Balance(double[] logWeights, KernelRow[] rows)
    {
        (this.logWeights, this.rows) = (logWeights, rows);
        Likeliest = States.MaxBy(state => logWeights[state]);
        var weights = Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - logWeights[Likeliest]));
        var total = weights.Sum();
        Target = Array.ConvertAll(weights, weight => weight / total);

        // A log weight is rounded in proportion to its size, and a sum over states in proportion to their number.
        var largestLog = States.Where(state => Target[state] > 0).Max(state => Math.Abs(logWeights[state]));
        relativeRounding = Epsilon * (4096 + 64 * largestLog);
        unread = States.Sum(state => Target[state] * rows[state].Unread);
        Changes = [.. States.Select(ChangeAt)];
    }

    public double[] Target { get; }

    public int Likeliest { get; }

    /// <summary>πP − π at each state, and the most that rounding could make it.</summary>
    public (double Net, double Rounding)[] Changes { get; }

    /// <summary>The state that changes most, of those that change by more than rounding; null if π is stationary.</summary>
    public int? WorstState => States.Where(state => Math.Abs(Changes[state].Net) > Changes[state].Rounding)
        .OrderByDescending(state => Math.Abs(Changes[state].Net)).Cast<int?>().FirstOrDefault();

    public IEnumerable<int> States => Enumerable.Range(0, rows.Length);

    public double Flow(int from, int to) => Target[from] * rows[from].Chances[to];

    /// <summary>The pair furthest from detailed balance, with the larger flow first; null if the chain is reversible.</summary>
    public (int From, int To)? WorstPair()
    {
        (int, int)? worst = null;
        var largest = 0.0;
        for (var from = 0; from < rows.Length; from++)
        {
            for (var to = 0; to < rows.Length; to++)
            {
                var excess = Flow(from, to) - Flow(to, from);
                if (excess > largest && excess > RoundingBetween(from, to) + unread)
                {
                    (worst, largest) = ((from, to), excess);
                }
            }
        }

        return worst;
    }

    /// <summary>A chance within rounding of 0, as when a running sum falls short of 1, connects nothing.</summary>
    public bool CanMove(int from, int to) => rows[from].Chances[to] > rows[from].Rounding;

    /// <summary>
    /// The states that the chain must connect, the likeliest first. That leaves out those that it never reaches and whose probability
    /// is too small for a uniform to resolve.
    /// </summary>
    public int[] StatesThatMatter()
    {
        int[] ordered = [Likeliest, .. States.Where(state => state != Likeliest && double.IsFinite(logWeights[state]))];
        var depths = TransitionMatrix.Depths(ordered.Length, (from, to) => CanMove(ordered[from], ordered[to]));
        var resolution = 100 * rows.Max(row => row.Rounding);
        return [.. ordered.Where((state, i) => depths[i] >= 0 || Target[state] >= resolution)];
    }

    /// <summary>The spectral gap of (P + P*)/2, which is P's own if it is reversible. π must be stationary.</summary>
    public double Gap(int[] states) => states.Length == 1
        ? 1
        : Math.Max(0, 1 - new SymmetricSpectrum([.. states.Select(from => Array.ConvertAll(states, to => (Scaled(from, to) + Scaled(to, from)) / 2))]).Largest(1));

    /// <summary>The chain's own stationary law; null if it has none, or several.</summary>
    public double[]? LongRunLaw()
    {
        if (States.Any(state => !double.IsFinite(logWeights[state]))
            || TransitionMatrix.NotErgodic(rows.Length, CanMove, _ => "") is not null)
        {
            return null;
        }

        try
        {
            return [.. TransitionMatrix.StationaryLaw(CreateMatrix.DenseOfRowArrays(rows.Select(row => row.Chances)))];
        }
        catch (ArgumentException)
        {
            // Some state is too rare for a double. The failure stands without this illustration.
            return null;
        }
    }

    /// <summary>P(from, to)·√(π(from)/π(to)). Stationarity caps P at π(to)/π(from), which keeps rounding from being magnified.</summary>
    private double Scaled(int from, int to)
    {
        var (chance, logRatio) = (rows[from].Chances[to], logWeights[to] - logWeights[from]);
        return chance > 0 ? Math.Exp(Math.Min(Math.Log(chance), logRatio) - logRatio / 2) : 0;
    }

    // Leaving out the chance of staying keeps the digits of a sticky chain's small flows.
    private (double Net, double Rounding) ChangeAt(int state)
    {
        var (net, rounding) = (0.0, unread);
        for (var other = 0; other < rows.Length; other++)
        {
            if (other != state)
            {
                net += Flow(other, state) - Flow(state, other);
                rounding += RoundingBetween(state, other);
            }
        }

        return (net, rounding);
    }

    private double RoundingBetween(int a, int b) => rows[a].Chances[b] > 0 || rows[b].Chances[a] > 0
        ? relativeRounding * (Flow(a, b) + Flow(b, a)) + Target[a] * rows[a].Rounding + Target[b] * rows[b].Rounding + 1e-300
        : 0;
}

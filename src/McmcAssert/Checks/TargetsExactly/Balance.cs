using MathNet.Numerics.LinearAlgebra;
using McmcAssert.Bounds;
using McmcAssert.FiniteKernels;

namespace McmcAssert.Checks;

/// <summary>
/// The flows of probability that one step of a matrix P makes from a target π, and how much of their imbalance the
/// rounding and the reading could explain.
/// </summary>
internal sealed class Balance
{
    private const double Epsilon = 1.0 / (1L << 53);

    // The step may round its ratios too, and those errors add up along the paths between states.
    private const double LawErrorsPerWeightError = 100;

    private readonly double[] logWeights;
    private readonly KernelRow[] rows;
    private readonly double relativeRounding;
    private readonly double unread;
    private readonly Change[] changes;
    private readonly Lazy<double[]?> longRunLaw;

    /// <param name="rows">The row of a state whose weight is 0 is never used.</param>
    public Balance(double[] logWeights, KernelRow[] rows)
    {
        (this.logWeights, this.rows) = (logWeights, [.. rows]);
        Likeliest = States.MaxBy(state => logWeights[state]);
        var weights = Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - logWeights[Likeliest]));
        var total = weights.Sum();
        Target = Array.ConvertAll(weights, weight => weight / total);

        // A log weight is rounded in proportion to its size, and a sum over states in proportion to their number.
        var largestLog = States.Where(state => Target[state] > 0).Max(state => Math.Abs(logWeights[state]));
        relativeRounding = Epsilon * (4096 + 64 * largestLog);
        unread = States.Sum(state => Target[state] * rows[state].Unread);
        changes = [.. States.Select(ChangeAt)];
        longRunLaw = new(FindLongRunLaw);
        (Imbalance, WorstState) = Classify();
    }

    public double[] Target { get; }

    public int Likeliest { get; }

    public Imbalance Imbalance { get; }

    /// <summary>The state that changes most, of those that show the <see cref="Imbalance"/>.</summary>
    public int WorstState { get; }

    /// <summary>The chain's own stationary law; null if it has none, or several.</summary>
    public double[]? LongRunLaw => longRunLaw.Value;

    public IEnumerable<int> States => Enumerable.Range(0, rows.Length);

    /// <summary>False if every path through the step was run.</summary>
    public bool CanHide => rows.Any(row => !row.IsExhaustive);

    /// <summary>Whether any row's reading is in doubt.</summary>
    public bool OutcomesRecur => rows.Any(row => row.OutcomesRecur);

    /// <summary>πP − π at a state.</summary>
    public double Net(int state) => changes[state].Net;

    /// <summary>The most that rounding usually makes of <see cref="Net"/>.</summary>
    public double Rounding(int state) => changes[state].Allowance(WeightPrecision.Usual);

    public double Flow(int from, int to) => Target[from] * rows[from].Chances[to];

    /// <summary>The pair furthest from detailed balance, the larger flow first; null for a reversible chain.</summary>
    public (int From, int To)? WorstPair()
    {
        (int, int)? worst = null;
        var largest = 0.0;
        for (var from = 0; from < rows.Length; from++)
        {
            for (var to = 0; to < rows.Length; to++)
            {
                var (there, back) = (Flow(from, to), Flow(to, from));
                if (there - back > largest
                    && there - back > RoundingBetween(from, to) + unread + WeightPrecision.Usual * (there + back))
                {
                    (worst, largest) = ((from, to), there - back);
                }
            }
        }

        return worst;
    }

    /// <summary>Why the chain does not converge, in words that follow "its chain"; null if it does.</summary>
    public string? NotErgodic(Func<int, string> nameOf)
    {
        var states = StatesThatMatter();
        return TransitionMatrix.NotErgodic(
            states.Length, (from, to) => CanMove(states[from], states[to]), i => nameOf(states[i]));
    }

    /// <summary>
    /// The states that the chain must connect, the likeliest first. That leaves out those that it never reaches and
    /// whose probability is too small for a uniform to resolve.
    /// </summary>
    public int[] StatesThatMatter()
    {
        int[] ordered = [Likeliest, .. States.Where(state => state != Likeliest && double.IsFinite(logWeights[state]))];
        var depths = TransitionMatrix.Depths(ordered.Length, (from, to) => CanMove(ordered[from], ordered[to]));
        var resolution = 100 * rows.Max(row => row.Rounding);
        return [.. ordered.Where((state, i) => depths[i] >= 0 || Target[state] >= resolution)];
    }

    /// <summary>The spectral gap of (P + P*)/2, which is P's own if it is reversible. π must be stationary.</summary>
    public double Gap(int[] states)
    {
        double[][] symmetric =
            [.. states.Select(from => Array.ConvertAll(states, to => (Scaled(from, to) + Scaled(to, from)) / 2))];
        return states.Length == 1 ? 1 : Math.Max(0, 1 - new SymmetricSpectrum(symmetric).Largest(1));
    }

    /// <summary>A chance within rounding of 0, as when a running sum falls short of 1, connects nothing.</summary>
    private bool CanMove(int from, int to) => rows[from].Chances[to] > rows[from].Rounding;

    private (Imbalance, int WorstState) Classify()
    {
        var largest = States.MaxBy(state => Math.Abs(Net(state)));
        if (WorstBeyond(0, _ => 0) is null || WeightsExplain(WeightPrecision.Usual))
        {
            return (Imbalance.Rounding, largest);
        }

        var apparent = WeightPrecision.Apparent(logWeights);
        if (WeightsExplain(apparent))
        {
            return (Imbalance.CoarseWeights, largest);
        }

        return WorstBeyond(apparent, row => row.MostHidden) is { } certain ? (Imbalance.Fault, certain)
            : WorstBeyond(0, HiddenWhereSuspected) is { } likely ? (Imbalance.SmallFault, likely)
            : (Imbalance.HiddenRanges, largest);

        static double HiddenWhereSuspected(KernelRow row) => row.OutcomesRecur ? row.MostHidden : 0;
    }

    /// <summary>
    /// Whether log weights with this error explain the imbalance. Beside the large flows within two groups of states, a
    /// fault in a rare move between them would pass for such an error, so the chain's own law must be close too.
    /// </summary>
    private bool WeightsExplain(double error) => WorstBeyond(error, _ => 0) is null
        && (LongRunLaw is not { } law
            || States.Sum(state => Math.Abs(law[state] - Target[state])) <= LawErrorsPerWeightError * error);

    /// <summary>The state that changes most, of those that change by more than these errors explain.</summary>
    private int? WorstBeyond(double weightError, Func<KernelRow, double> hidden) => States
        .OrderByDescending(state => Math.Abs(Net(state)))
        .Where(state => Math.Abs(Net(state)) > changes[state].Allowance(weightError) + Misread(state, hidden))
        .Cast<int?>()
        .FirstOrDefault();

    /// <summary>
    /// How much of a state's change can be due to a misread share of each row. A loss may hide a flow from any state.
    /// A gain can only hide a flow from the state itself, or overstate one that was read.
    /// </summary>
    private double Misread(int state, Func<KernelRow, double> hidden) => States.Sum(from =>
    {
        var most = from == state || Net(state) < 0 ? 1 : rows[from].Chances[state];
        return Target[from] * Math.Min(hidden(rows[from]), most);
    });

    private double[]? FindLongRunLaw()
    {
        var entersImpossible = States.Any(to => !double.IsFinite(logWeights[to]) && Net(to) > Rounding(to));
        if (entersImpossible || NotErgodic(_ => "") is not null)
        {
            return null;
        }

        try
        {
            var states = StatesThatMatter();
            var among = CreateMatrix.Dense(states.Length, states.Length, (i, j) => rows[states[i]].Chances[states[j]]);
            var law = new double[rows.Length];
            foreach (var (state, probability) in states.Zip(TransitionMatrix.StationaryLaw(among)))
            {
                law[state] = probability;
            }

            return law;
        }
        catch (ArgumentException)
        {
            // Some state is too rare for a double.
            return null;
        }
    }

    /// <summary>
    /// P(from, to)·√(π(from)/π(to)). Stationarity caps P at π(to)/π(from), which keeps rounding from being magnified.
    /// </summary>
    private double Scaled(int from, int to)
    {
        var (chance, logRatio) = (rows[from].Chances[to], logWeights[to] - logWeights[from]);
        return chance > 0 ? Math.Exp(Math.Min(Math.Log(chance), logRatio) - logRatio / 2) : 0;
    }

    // Leaving out the chance of staying keeps the digits of a sticky chain's small flows.
    private Change ChangeAt(int state)
    {
        var (net, traffic, rounding) = (0.0, 0.0, unread);
        for (var other = 0; other < rows.Length; other++)
        {
            if (other != state)
            {
                net += Flow(other, state) - Flow(state, other);
                traffic += Flow(other, state) + Flow(state, other);
                rounding += RoundingBetween(state, other);
            }
        }

        return new(net, traffic, rounding);
    }

    private double RoundingBetween(int a, int b)
    {
        var ofUniforms = Target[a] * rows[a].Rounding + Target[b] * rows[b].Rounding;
        var isUsed = rows[a].Chances[b] > 0 || rows[b].Chances[a] > 0;
        return isUsed ? relativeRounding * (Flow(a, b) + Flow(b, a)) + ofUniforms + 1e-300 : 0;
    }

    /// <param name="Traffic">The flows into a state and out of it, added.</param>
    /// <param name="Rounding">What the check's own arithmetic and the grid of the uniforms explain.</param>
    private readonly record struct Change(double Net, double Traffic, double Rounding)
    {
        public double Allowance(double weightError) => Rounding + weightError * Traffic;
    }
}

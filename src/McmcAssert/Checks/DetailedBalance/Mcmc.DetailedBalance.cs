using System.Runtime.CompilerServices;
using McmcAssert.Checks.Moves;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that each move of a sampler keeps detailed balance for a density, and names those that do not. Nothing
    /// has to mix. Balanced moves fail with probability at most <paramref name="alpha"/>. So does a move pass whose
    /// target is tilted by 2·<paramref name="tol"/> in the location or spread of a coordinate, unless the verdict
    /// excepts that one.
    /// </summary>
    /// <remarks>
    /// A sweep in a fixed order is not balanced, even if it is right, so give its parts as separate moves. A pass does
    /// not show that the moves together reach every state. There is one finding for each move, with the move's name.
    /// </remarks>
    /// <param name="logDensity">
    /// Of the whole state, up to a constant, and −∞ outside the support: the moves are started wherever it is finite.
    /// It is called from several threads.
    /// </param>
    /// <param name="start">Gives a state inside the support. Spread the starts over any separate modes.</param>
    /// <param name="tol">
    /// In standard deviations, as a short pilot measures them. For a normal target, 0.05 catches a shift of 0.1
    /// deviations, or a width 7% off.
    /// </param>
    /// <param name="names">Names for the coordinates of the state, in order, for messages.</param>
    /// <exception cref="ArgumentException">
    /// There is no move, two share a name, or a start is outside the support.
    /// </exception>
    public static Verdict DetailedBalance(
        Func<double[], double> logDensity, Func<Rng, double[]> start, IReadOnlyList<Move<double[]>> moves,
        double tol, double alpha, McmcOptions? options = null, IReadOnlyList<string>? names = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(start);
        RequireNamedMoves(moves);
        if (names is not null && (names.Any(string.IsNullOrWhiteSpace) || HasRepeats(names)))
        {
            throw new ArgumentException(
                "Each coordinate needs a name of its own, and none may be blank.", nameof(names));
        }

        var sampler = new VectorSampler(
            new DelegateLogDensity<double[]>(x => logDensity([.. x])),
            start,
            [.. moves.Select(move => new DelegateVectorMove(move.Name, move.Step))],
            names);
        return BalanceFrame.Judge(new VectorModel(sampler), tol, alpha, options, new(expression, member, file, line));
    }

    /// <inheritdoc cref="DetailedBalance(Func{double[], double}, Func{Rng, double[]}, IReadOnlyList{Move{double[]}}, double, double, McmcOptions?, IReadOnlyList{string}?, string, string, string, int)"/>
    public static Verdict DetailedBalance(
        Func<double, double> logDensity, Func<Rng, double> start, IReadOnlyList<Move<double>> moves,
        double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logDensity))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(start);
        RequireNamedMoves(moves);
        var sampler = new VectorSampler(
            new DelegateLogDensity<double[]>(x => logDensity(x[0])),
            rng => [start(rng)],
            [.. moves.Select(move => new DelegateVectorMove(move.Name, (x, rng) => [move.Step(x[0], rng)]))],
            names: ["x"]);
        return BalanceFrame.Judge(new VectorModel(sampler), tol, alpha, options, new(expression, member, file, line));
    }

    /// <summary>
    /// Checks that each move on states of any type, such as trees or lists of varying length, keeps detailed balance
    /// for a posterior, and names those that do not. Nothing has to mix, and the prior's density is not needed.
    /// Balanced moves fail with probability at most <paramref name="alpha"/>. So does a move pass whose target is
    /// tilted by 2·<paramref name="tol"/> in the location or spread of a statistic, unless the verdict excepts that
    /// one.
    /// </summary>
    /// <remarks>
    /// Give a birth and its death as one move, which picks one of them at random. The moves are started at draws from
    /// the prior, so a small data set makes the check both quicker and keener.
    /// </remarks>
    /// <param name="prior">
    /// Makes a new, exact draw from the prior, with all its randomness from the <see cref="Rng"/>.
    /// </param>
    /// <param name="logLikelihood">Up to a constant; it may be −∞. It is called from several threads.</param>
    /// <param name="statistics">
    /// The functions along which a fault is looked for. Each move must change one of them.
    /// </param>
    /// <param name="tol">In standard deviations of each statistic, as a short pilot measures them.</param>
    /// <exception cref="ArgumentException">There is no move or no statistic, or two moves share a name.</exception>
    public static Verdict DetailedBalance<T>(
        Func<Rng, T> prior, Func<T, double> logLikelihood, IReadOnlyList<Move<T>> moves,
        IReadOnlyList<Statistic<T>> statistics, double tol, double alpha, McmcOptions? options = null,
        [CallerArgumentExpression(nameof(logLikelihood))] string expression = "", [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(logLikelihood);
        RequireNamedMoves(moves);
        ArgumentNullException.ThrowIfNull(statistics);
        if (statistics.Count == 0 || statistics.Contains(null))
        {
            throw new ArgumentException(
                "A check needs at least one statistic, and none may be null.", nameof(statistics));
        }

        var model = new PriorModel<T>(prior, logLikelihood, [.. moves], [.. statistics]);
        return BalanceFrame.Judge(model, tol, alpha, options, new(expression, member, file, line));
    }

    private static void RequireNamedMoves<T>(IReadOnlyList<Move<T>> moves)
    {
        ArgumentNullException.ThrowIfNull(moves);
        if (moves.Count == 0 || moves.Contains(null))
        {
            throw new ArgumentException("A check needs at least one move, and none may be null.", nameof(moves));
        }

        if (moves.CountBy(move => move.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException(
                $"Each move needs a name of its own, but \"{repeated}\" is repeated.", nameof(moves));
        }
    }

    private static bool HasRepeats(IReadOnlyList<string> names) => names.Distinct().Count() != names.Count;
}

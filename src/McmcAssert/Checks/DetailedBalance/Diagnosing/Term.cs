using MathNet.Numerics;

namespace McmcAssert.Checks.Moves;

/// <summary>
/// The terms that people leave out of an acceptance ratio. Of two that are the same thing, the first is named.
/// </summary>
internal enum TermKind
{
    Linear,
    Square,
    Log,
    Reciprocal,

    /// <summary>ln(1 − x).</summary>
    LogComplement,

    /// <summary>ln(x·(1 − x)), the Jacobian of the logit.</summary>
    LogitJacobian,

    /// <summary>ln(x + 1), for a count.</summary>
    LogSuccessor,
    LogFactorial,

    /// <summary>The sum of ln x over the coordinates that the move changes.</summary>
    SumOfLogs,

    /// <summary>The log density itself, as with a wrong temperature.</summary>
    LogDensity,
}

/// <summary>A function of the state that a move's target may have in excess.</summary>
/// <param name="Of">It is not finite where the term makes no sense.</param>
internal sealed record Term(TermKind Kind, int? Coordinate, string Name, Func<Point, double> Of)
{
    public static IEnumerable<Term> OfCoordinate(int coordinate, string name)
    {
        (TermKind Kind, Func<double, double> Of)[] terms =
        [
            (TermKind.Linear, x => x),
            (TermKind.Square, x => x * x),
            (TermKind.Log, Math.Log),
            (TermKind.Reciprocal, x => x > 0 ? 1 / x : double.NaN),
            (TermKind.LogComplement, x => x > 0 ? Math.Log(1 - x) : double.NaN),
            (TermKind.LogitJacobian, x => Math.Log(x * (1 - x))),
            (TermKind.LogSuccessor, x => IsCount(x) ? Math.Log(x + 1) : double.NaN),
            (TermKind.LogFactorial, x => IsCount(x) ? SpecialFunctions.GammaLn(x + 1) : double.NaN),
        ];
        return terms.Select(term => new Term(term.Kind, coordinate, name, point => term.Of(point.Values[coordinate])));

        static bool IsCount(double x) => x >= 0 && double.IsInteger(x);
    }

    public static IEnumerable<Term> OfState(int[] changed) =>
    [
        new(TermKind.SumOfLogs, null, "", point => changed.Sum(coordinate => Math.Log(point.Values[coordinate]))),
        new(TermKind.LogDensity, null, "", point => point.LogDensity),
    ];

    public double Change(Toss toss) => Of(toss.To) - Of(toss.From);
}

/// <summary>The move acts as if its log density had this multiple of the term added.</summary>
internal sealed record FittedTerm(Term Term, TiltFit Fit);

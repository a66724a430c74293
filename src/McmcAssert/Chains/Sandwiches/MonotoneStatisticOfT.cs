namespace McmcAssert;

/// <summary>
/// A constant plus a linear combination of increasing and decreasing functions, built with the arithmetic operators.
/// The sum itself need not be monotone. Immutable.
/// </summary>
/// <typeparam name="T">The state.</typeparam>
public sealed class MonotoneStatistic<T>
{
    internal MonotoneStatistic(string name, double constant, Term[] terms) =>
        (Name, Constant, Terms) = (name, Require.Finite(constant), terms);

    /// <summary>The name shown in messages.</summary>
    public string Name { get; }

    internal double Constant { get; }

    internal Term[] Terms { get; }

    /// <summary>The sum.</summary>
    public static MonotoneStatistic<T> operator +(MonotoneStatistic<T> left, MonotoneStatistic<T> right) =>
        new($"{left} + {right}", left.Constant + right.Constant, [.. left.Terms, .. right.Terms]);

    /// <summary>The difference.</summary>
    public static MonotoneStatistic<T> operator -(MonotoneStatistic<T> left, MonotoneStatistic<T> right) =>
        (left + -right).Named($"{left} - {right.Operand}");

    /// <summary>The statistic plus a constant.</summary>
    public static MonotoneStatistic<T> operator +(MonotoneStatistic<T> f, double constant) =>
        new($"{f} + {Text.Number(constant)}", f.Constant + constant, f.Terms);

    /// <summary>The statistic minus a constant.</summary>
    public static MonotoneStatistic<T> operator -(MonotoneStatistic<T> f, double constant) =>
        new($"{f} - {Text.Number(constant)}", f.Constant - constant, f.Terms);

    /// <summary>A multiple, of either sign.</summary>
    public static MonotoneStatistic<T> operator *(double factor, MonotoneStatistic<T> f) => new(
        $"{Text.Number(Require.Finite(factor))}·{f.Operand}", factor * f.Constant,
        [.. f.Terms.Select(term => term with { Weight = factor * term.Weight })]);

    /// <summary>The negative.</summary>
    public static MonotoneStatistic<T> operator -(MonotoneStatistic<T> f) => (-1 * f).Named($"-{f.Operand}");

    /// <summary>The same statistic under another name.</summary>
    public MonotoneStatistic<T> Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(name, Constant, Terms);
    }

    /// <summary>The value at a state.</summary>
    public double Evaluate(T state)
    {
        var sum = Constant;
        foreach (var term in Terms)
        {
            sum += term.Weight * term.Function(state);
        }

        return sum;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    private string Operand => Name.Contains(' ', StringComparison.Ordinal) ? $"({Name})" : Name;

    internal sealed record Term(string Name, Func<T, double> Function, bool Increasing, double Weight);
}

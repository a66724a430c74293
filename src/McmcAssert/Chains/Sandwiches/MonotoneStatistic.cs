using System.Runtime.CompilerServices;

namespace McmcAssert;

/// <summary>Describes the functions whose mean a <see cref="Sandwich{T}"/> can bound.</summary>
public static class MonotoneStatistic
{
    /// <summary>A function for which x ≼ y implies f(x) ≤ f(y). It must be finite at the bottom and the top.</summary>
    /// <param name="name">Shown in messages; by default, the text of <paramref name="f"/>.</param>
    public static MonotoneStatistic<T> Increasing<T>(
        Func<T, double> f, [CallerArgumentExpression(nameof(f))] string name = "f") => Of(f, name, true);

    /// <summary>A function for which x ≼ y implies f(x) ≥ f(y). It must be finite at the bottom and the top.</summary>
    /// <param name="name">Shown in messages; by default, the text of <paramref name="f"/>.</param>
    public static MonotoneStatistic<T> Decreasing<T>(
        Func<T, double> f, [CallerArgumentExpression(nameof(f))] string name = "f") =>
        Of(f, name, false);

    private static MonotoneStatistic<T> Of<T>(Func<T, double> f, string name, bool increasing)
    {
        ArgumentNullException.ThrowIfNull(f);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        name = LabelledLines.OneLine(name);
        return new(name, 0, [new(name, f, increasing, 1)]);
    }
}

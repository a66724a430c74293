namespace McmcAssert;

/// <summary>
/// The checks. Each returns a <see cref="Verdict"/> and throws only for bad arguments or cancellation;
/// its twin <c>Assert.Mcmc…</c> throws unless the verdict is a pass.
/// </summary>
/// <remarks>The compiler fills in the parameters after <c>options</c>. They give the message its expression and the test its default seed.</remarks>
public static partial class Mcmc
{
    private static Statistic<T> Named<T>(Func<T, double> f, string expression) => new(Label(expression), f);

    private static Statistic<T> Named<T>(Func<T, bool> f, string expression) => new(Label(expression), f);

    private static string Label(string expression) => string.IsNullOrWhiteSpace(expression) ? "f" : LabelledLines.OneLine(expression);
}

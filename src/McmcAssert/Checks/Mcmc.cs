namespace McmcAssert;

/// <summary>
/// The checks. Each returns a <see cref="Verdict"/>, also when the sampler throws or the time limit comes; its twin
/// <c>Assert.Mcmc…</c> throws unless the verdict is a pass.
/// </summary>
/// <remarks>
/// <para>
/// A check throws for a bad argument or setting, on cancellation, and for a baseline that cannot be found, read,
/// written or told from another's. <c>PlanEstimateWithin</c> has no verdict to return, so it also throws when its pilot
/// gives no plan.
/// </para>
/// <para>
/// The compiler fills in the last four parameters: <c>expression</c>, <c>member</c>, <c>file</c> and <c>line</c>. They
/// give the message its expression, and the test its default seed and baseline file. The optional parameters before
/// them are the caller's.
/// </para>
/// </remarks>
public static partial class Mcmc
{
    private static Statistic<T> Named<T>(Func<T, double> f, string expression) => new(Label(expression), f);

    private static Statistic<T> Named<T>(Func<T, bool> f, string expression) => new(Label(expression), f);

    private static string Label(string expression) =>
        string.IsNullOrWhiteSpace(expression) ? "f" : LabelledLines.OneLine(expression);
}

namespace McmcAssert.Tests;

internal static class VerdictAssert
{
    /// <summary>Asserts the outcome and some words of the message, and shows the whole message otherwise.</summary>
    public static Verdict Is(this Verdict verdict, Outcome outcome, params string[] words)
    {
        var message = verdict.ToString();
        Assert.True(
            verdict.Outcome == outcome && words.All(message.Contains),
            $"Expected {outcome} with [{string.Join("; ", words)}], but got:\n{message}");
        return verdict;
    }

    /// <summary>
    /// Asserts that a count of errors is plausible at a rate of <paramref name="alpha"/>; a correct check fails this 1 time in 10⁴.
    /// </summary>
    public static void AtMostRate(int errors, int runs, double alpha) =>
        Assert.True(
            1 - MathNet.Numerics.Distributions.Binomial.CDF(alpha, runs, errors - 1) > 1e-4, $"{errors} errors in {runs} runs at alpha {alpha}");
}

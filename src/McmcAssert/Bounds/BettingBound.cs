namespace McmcAssert.Bounds;

/// <summary>
/// A lower confidence bound on a mean μ that holds at all sample sizes at once, from independent values that lie
/// between 0 and <c>range</c> and have expectations of at most μ. It is the predictable plug-in empirical Bernstein
/// bound of Waudby-Smith &amp; Ramdas.
/// </summary>
/// <remarks>
/// For ξ ≥ −1 and 0 ≤ λ &lt; 1, exp(λξ − ψ(λ)ξ²) ≤ 1 + λξ with ψ(λ) = −ln(1 − λ) − λ. Put ξ = (X − c)/b with c ≤ b.
/// Then exp(λ(X − μ)/b − ψ(λ)ξ²) has expectation at most 1, so the product of such factors reaches 1/α with probability
/// at most α (Ville's inequality), provided that c, b and λ are chosen before each X is seen.
/// </remarks>
internal sealed class BettingBound(double range, double alpha)
{
    private const double MaxStake = 0.95;

    private double weight;
    private double winnings;

    /// <summary>The bound so far.</summary>
    public double Lower => weight > 0 ? Math.Max(0, (winnings + Math.Log(alpha)) / weight) : 0;

    /// <summary>
    /// How many values bring the bound within <paramref name="margin"/> of their mean, if the guess is right.
    /// </summary>
    public double ValuesNeeded((double Mean, double Variance) guess, double margin)
    {
        var (rate, penalty) = Bet(guess, margin);
        return -Math.Log(alpha) / (rate * margin - penalty * guess.Variance);
    }

    /// <summary>
    /// Adds a batch of values. A poor guess costs width and never validity, but it must not come from this batch.
    /// </summary>
    /// <param name="batch">The variance has the count as its divisor.</param>
    public void Add(
        (long Count, double Mean, double Variance) batch, (double Mean, double Variance) guess, double margin)
    {
        var (rate, penalty) = Bet(guess, margin);
        weight += batch.Count * rate;
        winnings +=
            batch.Count * (rate * batch.Mean - penalty * (batch.Variance + Math.Pow(batch.Mean - guess.Mean, 2)));
    }

    // λ/b and ψ(λ)/b², for the λ at which the product grows fastest against a mean that is too low by the margin.
    private (double Rate, double Penalty) Bet((double Mean, double Variance) guess, double margin)
    {
        // Any b ≥ c is valid, but with a small one a single rare, large value would lose more than later bets could win
        // back.
        var reach = Math.Max(Math.Max(guess.Mean, range - guess.Mean), margin);
        var stake = Math.Min(MaxStake, 1 / (1 + guess.Variance / reach / margin));

        // For a small λ the logarithm cancels, and λ²/(2(1 − λ)) is an upper bound that is as good.
        var psi = stake < 1e-4 ? stake * stake / (2 * (1 - stake)) : -Math.Log(1 - stake) - stake;
        return (stake / reach, psi / reach / reach);
    }
}

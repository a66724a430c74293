namespace McmcAssert;

/// <summary>
/// What <c>Mcmc.Converged</c> asks of each variable. The defaults are those that Vehtari et al. (2021) advise for four
/// chains.
/// </summary>
public sealed record ConvergenceLimits
{
    /// <summary>The largest R-hat that passes; 1.01 by default.</summary>
    public double MaxRhat
    {
        get;
        init => field = Require.That(
            value > 1 && double.IsFinite(value), value, "a finite number above 1", nameof(MaxRhat));
    } = 1.01;

    /// <summary>The smallest bulk and tail ESS that pass, over all chains together; 400 by default.</summary>
    public double MinEss
    {
        get;
        init => field = Require.NonNegative(value, nameof(MinEss));
    } = 400;

    /// <summary>
    /// The most divergent transitions that pass. By default they are only noted. With a limit, draws that do not record
    /// them are inconclusive.
    /// </summary>
    public long? MaxDivergences
    {
        get;
        init => field = value is { } most ? Require.AtLeast(most, 0, nameof(MaxDivergences)) : null;
    }

    /// <summary>
    /// Variables that are constant by construction, such as the zeros of a Cholesky factor. <c>L</c> also names
    /// <c>L[1,2]</c> and <c>L.1.2</c>. Those that do vary are still checked. Any other constant variable is
    /// inconclusive, since a sampler that forgets to update it looks the same.
    /// </summary>
    public IReadOnlyList<string> MayBeConstant
    {
        get;
        init => field = value?.Any(string.IsNullOrWhiteSpace) == false
            ? [.. value]
            : throw new ArgumentException(
                "MayBeConstant must be a list of names, none of them blank.", nameof(MayBeConstant));
    } = [];
}

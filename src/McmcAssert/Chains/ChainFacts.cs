namespace McmcAssert;

/// <summary>What is declared about a chain. Gaps are lower bounds; the mixing time and start distance are upper bounds.</summary>
internal sealed record ChainFacts
{
    public bool IsReversible { get; init; }

    public double? SpectralGap { get; init; }

    public double? AbsoluteGap { get; init; }

    public double? PseudoGap { get; init; }

    public long? MixingTime { get; init; }

    /// <summary>ln N_q of Gyori &amp; Paulin, eq. 2.4; 0 for a stationary start.</summary>
    public double? LogStartDistance { get; init; }

    /// <summary>What these facts imply for every <paramref name="spacing"/>-th state (Gyori &amp; Paulin, section 4.1).</summary>
    public ChainFacts Thinned(int spacing) => this with
    {
        // An even power can turn an eigenvalue near −1 into one near +1, so only the absolute gap survives it.
        SpectralGap = spacing % 2 == 1 ? GapOfPower(SpectralGap, spacing) : null,
        AbsoluteGap = GapOfPower(AbsoluteGap, spacing),
        MixingTime = (MixingTime - 1) / spacing + 1,
    };

    private static double? GapOfPower(double? gap, int power) => gap is { } known ? 1 - Math.Pow(1 - known, power) : null;
}

namespace McmcAssert.Checks;

/// <summary>
/// What a probe sees best. Where several see a fault about equally well, the earlier kind says most about it.
/// </summary>
internal enum ProbeKind
{
    Location,
    Spread,
    Pair,
    Parity,
    MoveLocation,
    MoveSpread,
    Energy,
}

/// <summary>A bounded function of a draw whose mean under the target is exactly 0.</summary>
/// <param name="First">The direction or statistic that it watches.</param>
/// <param name="Second">The other direction of a pair.</param>
internal sealed record Probe(ProbeKind Kind, string Name, int First = 0, int Second = 0)
{
    /// <summary>For a probe of a move, turns its mean into words with a size.</summary>
    public Func<double, string>? Describe { get; init; }

    /// <summary>Its name within a sentence.</summary>
    public string Label => $"the probe on the {Name}";

    /// <summary>Lower for those that say more. Locations, spreads and pairs are equals.</summary>
    public int Precedence => Math.Max((int)Kind, (int)ProbeKind.Pair);
}

/// <summary>A probe's measured mean.</summary>
/// <param name="Effect">The mean, in the probe's own standard deviations.</param>
internal sealed record ProbeReading(Probe Probe, double Mean, double Effect);

/// <summary>The probes of one check, shaped by its pilot.</summary>
internal interface IProbeSet<T>
{
    IReadOnlyList<Probe> Probes { get; }

    /// <summary>Calls of the log density at each measured draw.</summary>
    int CallsPerDraw { get; }

    IEnumerable<string> Notes { get; }

    /// <summary>Gives every probe's value at the draws of one chain, with scratch space of its own.</summary>
    VectorStatistic<T> Open(Rng rng);

    /// <summary>What is off, in the user's terms.</summary>
    /// <param name="leading">The probe to explain.</param>
    /// <param name="notable">Every probe that stands out from the noise.</param>
    string Describe(ProbeReading leading, IReadOnlyList<ProbeReading> notable);
}

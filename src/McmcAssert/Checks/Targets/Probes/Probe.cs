namespace McmcAssert.Checks;

/// <summary>What a probe sees best.</summary>
internal enum ProbeKind
{
    ModeWeight,
    ModeWidth,
    Location,
    Spread,
    Pair,
    Parity,
    MoveLocation,
    MoveSpread,
    Skew,
    Tails,
    Bend,
    JointSpread,
    Energy,
    CommonCorrelation,
    CommonSpread,
}

/// <summary>A function of a draw whose mean under the target is 0.</summary>
/// <param name="Range">Where all its values lie. Null for a probe of the gradient, which has no bound.</param>
/// <param name="First">The direction or statistic that it watches.</param>
/// <param name="Second">The other direction of a pair.</param>
internal sealed record Probe(
    ProbeKind Kind, string Name, (double Min, double Max)? Range, int First = 0, int Second = 0)
{
    /// <summary>Turns its mean into words, where it needs no other probe for that.</summary>
    public Func<double, string>? Describe { get; init; }

    /// <summary>For a location or a spread, the shift that it is read along.</summary>
    public Direction? Along { get; init; }

    /// <summary>Its name within a sentence.</summary>
    public string Label => $"the probe on the {Name}";

    /// <summary>Lower for those that say more, where several see a fault about equally well.</summary>
    public int Precedence => Kind switch
    {
        ProbeKind.ModeWeight or ProbeKind.ModeWidth => 0,
        ProbeKind.Location or ProbeKind.Spread or ProbeKind.Pair => 1,
        ProbeKind.Parity => 2,
        ProbeKind.MoveLocation => 3,
        ProbeKind.MoveSpread => 4,
        ProbeKind.Skew or ProbeKind.Tails or ProbeKind.Bend or ProbeKind.JointSpread => 5,
        _ => 6,
    };

    /// <summary>The range from minus a bound to that bound.</summary>
    public static (double Min, double Max)? Within(double? bound) => bound is { } most ? (-most, most) : null;
}

/// <summary>The probes of one check, shaped by its pilot.</summary>
internal interface IProbeSet<T>
{
    IReadOnlyList<Probe> Probes { get; }

    /// <summary>The work at each measured draw, in calls of the log density.</summary>
    int CostPerDraw { get; }

    ProbeRemarks Remarks { get; }

    /// <summary>Gives every probe's value at the draws of one chain, with scratch space of its own.</summary>
    VectorStatistic<T> Open(Rng rng);

    /// <summary>What is off, in the user's terms.</summary>
    /// <param name="readings">One for each probe. At least one is notable.</param>
    string Describe(IReadOnlyList<ProbeReading> readings);
}

/// <summary>What a verdict says of its probes.</summary>
/// <param name="Subject">What they watch, such as "3 coordinates".</param>
/// <param name="OnFailure">Where else than in the sampler a fault may lie.</param>
internal sealed record ProbeRemarks(string Subject, string OnFailure)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What no probe can see.</summary>
    public string? OnPass { get; init; }

    /// <summary>Set where the draws show something that no probe can judge. The check may fail, but not pass.</summary>
    public string? WhyNoPass { get; init; }
}

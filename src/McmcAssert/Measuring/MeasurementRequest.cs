namespace McmcAssert.Measuring;

/// <summary>What a check asks of a source of draws.</summary>
/// <param name="Goal">The channels whose means decide the check, and what it needs of a pilot.</param>
/// <param name="Claims">Gives a claim for each of them, from the pilot's last round if there is a pilot.</param>
/// <param name="Alpha">For all claims together.</param>
internal sealed record MeasurementRequest(
    PilotGoal Goal, Func<PilotRound?, IReadOnlyList<MeanClaim>> Claims, double Alpha)
{
    /// <summary>What to declare so that the claims need no pilot.</summary>
    public Undeclared? InPlaceOfPilot { get; init; }

    /// <summary>A check sets its own default here. The user's options and settings then override it.</summary>
    public bool StopsEarly { get; init; }

    public bool RequiresGuarantee { get; init; }

    /// <summary>Set to stop at the first plan, even if it is over budget, and measure nothing.</summary>
    public bool OnlyPlans { get; init; }

    /// <summary>
    /// Set to have <see cref="MeasuredMean.SpreadPerStep"/> measured well, on a longer run if need be.
    /// </summary>
    public bool WantsEfficiency { get; init; }

    /// <summary>Gives the observer of a chain's raw values in the main run.</summary>
    public Func<Replicate, BlockObserver>? Observe { get; init; }

    /// <summary>
    /// Names a second measurement within one check. It has streams of its own, and never stops early.
    /// </summary>
    public string? Stage { get; init; }

    public static MeasurementRequest For(double alpha, params IReadOnlyList<MeanClaim> claims) =>
        new(new([.. claims.Select(claim => claim.Channel)]), _ => claims, alpha);
}

using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>What a check asks of a source of draws.</summary>
/// <param name="Channels">The channels whose means decide the check.</param>
/// <param name="Claims">Gives a claim for each of them, from the pilot's last round if there is a pilot.</param>
/// <param name="Alpha">For all claims together.</param>
internal sealed record MeasurementRequest(IReadOnlyList<int> Channels, Func<PilotRound?, IReadOnlyList<MeanClaim>> Claims, double Alpha)
{
    /// <summary>Set by a check whose claims need a pilot, whatever is declared.</summary>
    public PilotObstacle? Obstacle { get; init; }

    /// <summary>What to declare so that the claims need no pilot.</summary>
    public string? InPlaceOfPilot { get; init; }

    /// <inheritdoc cref="PilotPurpose.MayBeConstant"/>
    public Predicate<int>? MayBeConstant { get; init; }

    /// <summary>What holds where neither the options nor the settings say.</summary>
    public bool StopsEarlyByDefault { get; init; }

    /// <summary>Set to have <see cref="MeasuredMean.SpreadPerStep"/> measured well, on a longer run if need be.</summary>
    public bool WantsEfficiency { get; init; }

    /// <summary>Gives the observer of a chain's raw values in the main run.</summary>
    public Func<Replicate, BlockObserver>? Observe { get; init; }

    /// <summary>Names a second measurement within one check, which gives it random streams of its own.</summary>
    public string? Stage { get; init; }

    public static MeasurementRequest For(double alpha, params IReadOnlyList<MeanClaim> claims) =>
        new([.. claims.Select(claim => claim.Channel)], _ => claims, alpha);
}

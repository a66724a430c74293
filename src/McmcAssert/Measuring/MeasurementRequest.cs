using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>What a check asks of a <see cref="Measurement"/>.</summary>
/// <param name="Channels">The channels whose means decide the check.</param>
/// <param name="Claims">Gives a goal for each of them, from the pilot's last round if there is a pilot.</param>
/// <param name="Tolerance">The caller's <c>tol</c>, for advice on a refused plan.</param>
internal sealed record MeasurementRequest(IReadOnlyList<int> Channels, Func<PilotRound?, IReadOnlyList<MeanClaim>> Claims, double Tolerance)
{
    /// <summary>Set by a check whose goals need a pilot, whatever is declared.</summary>
    public PilotObstacle? Obstacle { get; init; }

    /// <summary>The least length of the whole run, in shortest chains, for a check that measures more than means.</summary>
    public int MinChainLengths { get; init; }

    /// <summary>Set by checks whose decision is that of their only goal.</summary>
    public bool CanStopEarly { get; init; }

    public static MeasurementRequest For(double tolerance, params IReadOnlyList<MeanClaim> claims) =>
        new([.. claims.Select(claim => claim.Channel)], _ => claims, tolerance);
}

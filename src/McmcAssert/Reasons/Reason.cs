namespace McmcAssert.Reasons;

/// <summary>
/// Why a check ends as it does. The engine gives the facts, and <c>Reporting</c> puts them into words.
/// </summary>
internal abstract record Reason;

/// <summary>A reason that belongs to one check or to a command, which has put it into words itself.</summary>
internal sealed record Stated(string Words) : Reason
{
    public override string ToString() => Words;
}

/// <summary>A reason that lies with one of the two samplers of a comparison.</summary>
/// <param name="Role">"before" or "after".</param>
internal sealed record WithSampler(string Role, Reason Reason) : Reason;

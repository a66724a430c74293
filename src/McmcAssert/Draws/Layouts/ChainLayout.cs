namespace McmcAssert;

/// <summary>How the chains lie in a file that does not say so itself.</summary>
public sealed record ChainLayout
{
    private ChainLayout(Arrangement kind, int chains) => (Kind, Chains) = (kind, Require.AtLeast(chains, 1));

    internal enum Arrangement
    {
        AsIs,
        Columns,
        Stacked,
        Interleaved,
        Walkers,
    }

    /// <summary>
    /// No chains are hidden: each column is a variable, and rows belong to one chain unless a chain column or a counter
    /// parts them.
    /// </summary>
    public static ChainLayout AsIs { get; } = new(Arrangement.AsIs, 1);

    /// <summary>
    /// Each column is one chain, whose number ends its name: <c>mu_1, mu_2, tau_1, tau_2</c> are two chains of two
    /// variables.
    /// </summary>
    public static ChainLayout Columns { get; } = new(Arrangement.Columns, 1);

    internal Arrangement Kind { get; }

    internal int Chains { get; }

    /// <summary>Independent chains of equal length follow one another.</summary>
    public static ChainLayout Stacked(int chains) => new(Arrangement.Stacked, chains);

    /// <summary>Independent chains take turns, a row each.</summary>
    public static ChainLayout Interleaved(int chains) => new(Arrangement.Interleaved, chains);

    /// <summary>
    /// The walkers of an ensemble take turns, as in emcee's <c>get_chain(flat=True)</c>. They are not independent.
    /// </summary>
    public static ChainLayout Walkers(int walkers) => new(Arrangement.Walkers, Require.AtLeast(walkers, 1));

    /// <summary>Such as "Walkers(16)".</summary>
    public override string ToString() =>
        Kind is Arrangement.AsIs or Arrangement.Columns ? $"{Kind}" : FormattableString.Invariant($"{Kind}({Chains})");
}

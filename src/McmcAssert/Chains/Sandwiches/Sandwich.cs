namespace McmcAssert;

/// <summary>Describes an update that keeps an order, as a <see cref="Sandwich{T}"/> (Møller &amp; Mengersen).</summary>
/// <remarks>
/// Both copies of an update get the same random numbers, so it must use them alike in every state: draw by inverse
/// distribution function, not by rejection.
/// </remarks>
public static class Sandwich
{
    /// <summary>
    /// An update of the whole state for which x ≼ y implies step(x) ≼ step(y), given the same random numbers.
    /// </summary>
    /// <param name="bottom">
    /// Makes the least state. A state that is changed in place must be new on each call (an array is copied for you).
    /// </param>
    /// <param name="top">Makes the greatest state, likewise.</param>
    /// <param name="step">Returns the next state, and may change its argument in place.</param>
    /// <param name="precedes">
    /// Tells whether x ≼ y, and is asked after every step. Without it, only the statistic's values are checked.
    /// </param>
    public static Sandwich<T> Monotone<T>(
        Func<T> bottom, Func<T> top, Func<T, Rng, T> step, Func<T, T, bool>? precedes = null)
    {
        ArgumentNullException.ThrowIfNull(bottom);
        ArgumentNullException.ThrowIfNull(top);
        ArgumentNullException.ThrowIfNull(step);
        return new(new StateCoupling<T>(bottom, top, step, precedes));
    }

    /// <summary>
    /// An update of one site at a time whose result does not fall when any site rises, such as Gibbs on a ferromagnet.
    /// The order is site by site, and is checked after every update.
    /// </summary>
    /// <param name="bottom">The least value of each site. It is copied.</param>
    /// <param name="top">The greatest value of each site. It is copied.</param>
    /// <param name="update">Returns the new value of the given site, and must not change the array.</param>
    /// <param name="scan">
    /// The sites that one step updates, in order. By default a step updates one site, chosen uniformly.
    /// </param>
    public static Sandwich<TSite[]> MonotoneSites<TSite>(
        TSite[] bottom, TSite[] top, Func<TSite[], int, Rng, TSite> update, IEnumerable<int>? scan = null)
        where TSite : IComparable<TSite> => new(new SiteCoupling<TSite>(bottom, top, update, scan, crossOver: false));

    /// <summary>
    /// An update of one site at a time whose result does not rise when another site rises, such as Gibbs on a hard-core
    /// model. Each copy takes its new value from the other copy's other sites (Kendall's crossover). The result must
    /// not fall when the site's own old value rises; a Gibbs update ignores that value.
    /// </summary>
    /// <inheritdoc cref="MonotoneSites" path="/param"/>
    public static Sandwich<TSite[]> AntiMonotoneSites<TSite>(
        TSite[] bottom, TSite[] top, Func<TSite[], int, Rng, TSite> update, IEnumerable<int>? scan = null)
        where TSite : IComparable<TSite> => new(new SiteCoupling<TSite>(bottom, top, update, scan, crossOver: true));
}

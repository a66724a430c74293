namespace McmcAssert;

/// <summary>
/// An immutable recipe for a Markov chain, with what is known about it. Each declaration returns a new chain.
/// </summary>
/// <remarks>
/// Declarations are taken as true: a <see cref="Assurance.Guaranteed"/> verdict is only as good as they are.
/// </remarks>
/// <typeparam name="T">The state.</typeparam>
public sealed class Chain<T>
{
    internal Chain(Recipe<T> recipe) => Recipe = recipe;

    /// <summary>What <see cref="WithRunLength"/> was given; null if the checks choose the length.</summary>
    public (int Draws, int BurnIn)? RunLength => Facts.RunLength is var (draws, burnIn) ? (draws, burnIn) : null;

    /// <summary>What <see cref="WithWalkers"/> was given, or else 1.</summary>
    public int Walkers => Facts.Walkers ?? 1;

    internal Recipe<T> Recipe { get; private set; }

    internal Func<T, double[]>? Coordinates { get; private set; }

    internal IReadOnlyList<string>? CoordinateNames { get; private set; }

    internal ChainCost<T>? Cost { get; private set; }

    internal ChainFacts Facts { get; private set; } = new();

    /// <summary>Calls of the user's step for each state of this chain: more than 1 after thinning.</summary>
    internal int StepsPerDraw { get; private set; } = 1;

    internal bool CanBeThinned => Facts is { RunLength: null, Walkers: null or 1 };

    /// <summary>
    /// Declares detailed balance. Metropolis-Hastings and random-scan Gibbs have it; fixed-order Gibbs generally does
    /// not.
    /// </summary>
    public Chain<T> Reversible() => With(Facts with { IsReversible = true });

    /// <summary>
    /// Declares a lower bound on the spectral gap γ: 1 minus the second-largest eigenvalue.
    /// The chain must also be declared <see cref="Reversible"/>.
    /// </summary>
    public Chain<T> WithSpectralGap(double gap) => With(Facts with { SpectralGap = Require.Gap(gap, 2) });

    /// <summary>
    /// Declares a lower bound on the absolute gap γ*: 1 minus the second-largest eigenvalue modulus. Unlike γ, it also
    /// bounds the burn-in. The chain must also be declared <see cref="Reversible"/>.
    /// </summary>
    public Chain<T> WithAbsoluteSpectralGap(double gap) => With(Facts with { AbsoluteGap = Require.Gap(gap, 1) });

    /// <summary>
    /// Declares a lower bound on the pseudo gap (Gyori &amp; Paulin, eq. 1.4), which needs no reversibility.
    /// </summary>
    public Chain<T> WithPseudoSpectralGap(double gap) => With(Facts with { PseudoGap = Require.Gap(gap, 1) });

    /// <summary>
    /// Declares that from every start the chain is within total variation ¼ of its target after this many steps.
    /// That bounds both a gap and the burn-in.
    /// </summary>
    public Chain<T> WithMixingTime(long steps) => With(Facts with { MixingTime = Require.AtLeast(steps, 1) });

    /// <summary>Declares that the start is an exact draw from the target, so that no burn-in is needed.</summary>
    /// <remarks>
    /// That start is not stationary for a faulty sampler, so only the false-failure rate is then proved.
    /// Proving that a bias is caught takes <see cref="WithMixingTime"/> or <see cref="WithStartDistance"/>, true of the
    /// faulty sampler too.
    /// </remarks>
    public Chain<T> StartsStationary() => WithStartDistance(0);

    /// <summary>
    /// Declares how far the start's law q is from the target π. With an absolute or pseudo gap, this bounds the
    /// burn-in.
    /// </summary>
    /// <param name="logNq">
    /// An upper bound on ln E_π[(dq/dπ)²] (Gyori &amp; Paulin, eq. 2.4). For a fixed state x it is −ln π({x}).
    /// </param>
    public Chain<T> WithStartDistance(double logNq) =>
        With(Facts with { LogStartDistance = Require.NonNegative(logNq) });

    /// <summary>
    /// Declares that n steps after its start, the chain is within total variation
    /// <paramref name="constant"/>·n^(−<paramref name="order"/>) of its target. That bounds the burn-in, or the bias of
    /// a run without one (Jiang et al. 2022, Theorems 2 and 4), for a chain with no gap.
    /// </summary>
    public Chain<T> WithPolynomialErgodicity(double order, double constant) =>
        With(Facts with { Polynomial = (Require.Positive(order), Require.Positive(constant)) });

    /// <summary>
    /// Gives the time-reversed kernel P*, so that the gap of a non-reversible chain can be estimated. For a sweep of
    /// updates that are each reversible, it is the same sweep backwards.
    /// </summary>
    /// <exception cref="InvalidOperationException">The chain wraps a stateful sampler.</exception>
    public Chain<T> WithReversedKernel(Func<T, Rng, T> step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Recipe is KernelRecipe<T> kernel
            ? Copy(chain => chain.Recipe = kernel with { ReversedStep = step })
            : throw new InvalidOperationException(
                "A reversed kernel needs a chain from Chain.Create: a stateful sampler cannot continue from "
                + "its states.");
    }

    /// <summary>
    /// Names the numbers that a pilot watches, besides the statistic, to estimate the gap and to notice slow or
    /// separate modes. By default these are the state itself when it is a number, or an array, tuple or record of
    /// numbers.
    /// </summary>
    /// <param name="coordinates">
    /// Returns the same count of numbers for every state; none, to watch the statistic alone.
    /// </param>
    public Chain<T> WithCoordinates(Func<T, double[]> coordinates)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        return Copy(chain => chain.Coordinates = coordinates);
    }

    /// <summary>Names the coordinates of the state, in order, for messages.</summary>
    public Chain<T> WithCoordinateNames(params IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        if (names.Any(string.IsNullOrWhiteSpace) || names.Distinct().Count() != names.Count)
        {
            throw new ArgumentException(
                "Each coordinate needs a name of its own, and none may be blank.", nameof(names));
        }

        return Copy(chain => chain.CoordinateNames = [.. names]);
    }

    /// <summary>
    /// Says what each step costs, so that a baseline compares efficiency in this unit and not in steps.
    /// </summary>
    /// <param name="unit">A plural, such as "gradient calls". It is stored in the baseline.</param>
    /// <param name="ofStep">The cost of the step that led to a state.</param>
    public Chain<T> WithCost(string unit, Func<T, double> ofStep)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(unit);
        ArgumentNullException.ThrowIfNull(ofStep);
        return Copy(chain => chain.Cost = new(unit, ofStep, null));
    }

    /// <summary>
    /// Gives a counter of the sampler's work, so that a baseline compares efficiency in this unit and not in steps.
    /// </summary>
    /// <param name="unit">A plural, such as "gradient calls". It is stored in the baseline.</param>
    /// <param name="total">
    /// The work of all chains so far, read before and after the check's runs. Chains run in parallel, so count with
    /// <see cref="Interlocked"/>, and share the counter with no other check.
    /// </param>
    public Chain<T> WithCost(string unit, Func<double> total)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(unit);
        ArgumentNullException.ThrowIfNull(total);
        return Copy(chain => chain.Cost = new(unit, null, total));
    }

    /// <summary>
    /// Checks the run as you ship it. Every chain of a check is then an independent run of exactly this length, and the
    /// check is about the expected average of one such run. No mixing is assumed, and nothing else is dropped.
    /// </summary>
    /// <remarks>
    /// A pilot of such runs estimates how their averages vary. With <c>RequireGuarantee</c>, a statistic's declared
    /// range takes its place, at the price of more runs. Declared gaps, starts and variances are not used.
    /// </remarks>
    /// <param name="draws">The draws of each run that count.</param>
    /// <param name="burnIn">Draws that each run makes before those, and which are dropped.</param>
    public Chain<T> WithRunLength(int draws, int burnIn = 0) => With(Facts with
    {
        RunLength = new(Require.AtLeast(draws, 1), Require.AtLeast(burnIn, 0)),
        Matrix = null,
        MatrixInput = null,
    });

    /// <summary>
    /// Declares that the draws are those of an ensemble, walker by walker and sweep by sweep. Checks then plan in
    /// sweeps, and ask for whole sweeps. Give 1 for a sampler that is no ensemble, to save the search for one.
    /// </summary>
    public Chain<T> WithWalkers(int walkers) => With(Facts with { Walkers = Require.AtLeast(walkers, 1) });

    /// <summary>
    /// Lets you watch the runs that a check of means makes, to measure something else on the same draws. That includes
    /// its pilots, burn-ins and replays. It replaces any earlier observer.
    /// </summary>
    /// <param name="startRun">
    /// Called before each run starts, and from several threads. Its result is given that run's draws in order, and
    /// must neither change nor keep them. If it throws, the check fails as if the sampler had.
    /// </param>
    public Chain<T> WithObserver(Func<Action<T>> startRun)
    {
        ArgumentNullException.ThrowIfNull(startRun);
        return Copy(chain => chain.Recipe = Recipe with { Observer = startRun });
    }

    /// <summary>
    /// Keeps every <paramref name="spacing"/>-th state, which pays when the statistic costs more than a step.
    /// Facts declared so far are converted; facts declared afterwards describe the thinned chain.
    /// </summary>
    /// <exception cref="InvalidOperationException">A run length or walkers have been declared.</exception>
    public Chain<T> Thinned(int spacing) => Require.AtLeast(spacing, 1) == 1 ? this : Copy(chain =>
    {
        if (!CanBeThinned)
        {
            throw new InvalidOperationException(
                "Call Thinned before WithRunLength, and let an ensemble leave out whole sweeps by itself.");
        }

        chain.Recipe = Recipe.Thinned(spacing);
        chain.Facts = Facts.Thinned(spacing);
        chain.StepsPerDraw = checked(StepsPerDraw * spacing);
    });

    /// <summary>
    /// Runs one chain for as long as it is enumerated, giving X₁, X₂, … without the start.
    /// A state that is changed in place is valid only until the next one is asked for.
    /// </summary>
    /// <exception cref="InvalidOperationException">The chain is made of whole runs.</exception>
    public IEnumerable<T> Run(Rng rng)
    {
        ArgumentNullException.ThrowIfNull(rng);
        return States();

        IEnumerable<T> States()
        {
            var steps = Recipe as SteppedRecipe<T> ?? throw new InvalidOperationException(
                "A chain of whole runs has no endless run. Call its sampler instead.");
            using var walker = steps.Open(rng);
            while (true)
            {
                yield return walker.Next();
            }
        }
    }

    internal Chain<T> With(ChainFacts facts) => Copy(chain => chain.Facts = facts);

    private Chain<T> Copy(Action<Chain<T>> change)
    {
        var copy = (Chain<T>)MemberwiseClone();
        change(copy);
        return copy;
    }
}

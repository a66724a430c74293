using System.Runtime.CompilerServices;
using McmcAssert.Checks;

namespace McmcAssert;

public static partial class Mcmc
{
    /// <summary>
    /// Checks that a kernel leaves its target invariant, by starting it at exact draws (Gandy &amp; Scott). It needs no
    /// expected value, tolerance or burn-in. A correct kernel fails with probability at most <paramref name="alpha"/>,
    /// however slowly it mixes.
    /// </summary>
    /// <remarks>
    /// Only false failures are bounded: the power depends on the statistics and the design, and invariance is not
    /// convergence. If the kernel never changes one of the statistics, the check is inconclusive.
    /// </remarks>
    /// <param name="target">
    /// Makes a new, exact draw from the target, with all its randomness from the <see cref="Rng"/>.
    /// </param>
    /// <param name="step">Returns the next state, and may change its argument in place. It must not adapt.</param>
    /// <param name="statistics">The functions whose distributions are compared. They may be discrete.</param>
    /// <param name="design">
    /// The test and its size; by default, the two-sample test on 10,000 replicates of 10 steps.
    /// </param>
    public static Verdict LeavesInvariant<T>(
        Func<Rng, T> target, Func<T, Rng, T> step, IReadOnlyList<Statistic<T>> statistics, double alpha,
        McmcOptions? options = null,
        InvarianceOptions? design = null, [CallerArgumentExpression(nameof(step))] string expression = "",
        [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(target);
        return LeavesInvariant(
            target, Chain.Create(target, step), statistics, alpha, options, design, expression, member, file, line);
    }

    /// <inheritdoc cref="LeavesInvariant{T}(Func{Rng, T}, Func{T, Rng, T}, IReadOnlyList{Statistic{T}}, double, McmcOptions?, InvarianceOptions?, string, string, string, int)"/>
    /// <param name="chain">Only its step is used, so it cannot be one from <see cref="Chain.FromSampler"/>.</param>
    public static Verdict LeavesInvariant<T>(
        Func<Rng, T> target, Chain<T> chain, IReadOnlyList<Statistic<T>> statistics, double alpha,
        McmcOptions? options = null,
        InvarianceOptions? design = null, [CallerArgumentExpression(nameof(chain))] string expression = "",
        [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(chain);
        if (chain.Recipe is not KernelRecipe<T>)
        {
            var kind = chain.Recipe is StatefulRecipe<T> ? "A stateful sampler" : "A chain of whole runs";
            throw new ArgumentException(
                $"{kind} cannot be started at an exact draw. Pass a step that makes the sampler at the given state and "
                + "samples once.",
                nameof(chain));
        }

        design ??= new();
        var model = new KernelModel<T>(chain.Thinned(design.Thinning), target, null, statistics);
        return InvarianceCheck.Judge(
            new(nameof(LeavesInvariant), alpha, options, new(expression, member, file, line)), model, design, alpha);
    }

    /// <summary>
    /// Checks that a kernel leaves the posterior invariant, for data sets simulated from the model (Gandy &amp; Scott).
    /// A parameter from the prior is an exact posterior draw given the data that it generated, so the posterior need
    /// not be known. A correct kernel fails with probability at most <paramref name="alpha"/>.
    /// </summary>
    /// <remarks>
    /// Include a statistic of both parameter and data, such as the log-likelihood: without one, a kernel that ignores
    /// the data passes. If the kernel never changes one of the statistics, the check is inconclusive.
    /// </remarks>
    /// <param name="prior">Makes a new draw from the prior, with all its randomness from the <see cref="Rng"/>.</param>
    /// <param name="data">Simulates data given a parameter, likewise.</param>
    /// <param name="step">
    /// Returns the next parameter given the data. It may change the parameter in place, and must not adapt.
    /// </param>
    /// <param name="statistics">The functions whose distributions are compared. They may be discrete.</param>
    /// <param name="design">
    /// The test and its size; by default, the two-sample test on 10,000 replicates of 10 steps.
    /// </param>
    public static Verdict LeavesInvariant<TParameter, TData>(
        Func<Rng, TParameter> prior, Func<TParameter, Rng, TData> data, Func<TParameter, TData, Rng, TParameter> step,
        IReadOnlyList<Statistic<(TParameter Parameter, TData Data)>> statistics, double alpha,
        McmcOptions? options = null,
        InvarianceOptions? design = null, [CallerArgumentExpression(nameof(step))] string expression = "",
        [CallerMemberName] string member = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(step);
        design ??= new();
        var kernel = Chain.Create(
            Draw, (state, rng) => (step(state.Parameter, state.Data, rng), state.Data)).Thinned(design.Thinning);
        var redraws = design.RedrawData || design.Test == InvarianceTest.Geweke;
        var model = new KernelModel<(TParameter Parameter, TData Data)>(
            kernel, Draw, redraws ? (state, rng) => WithData(state.Parameter, rng) : null, statistics);
        return InvarianceCheck.Judge(
            new(nameof(LeavesInvariant), alpha, options, new(expression, member, file, line)), model, design, alpha);

        (TParameter Parameter, TData Data) Draw(Rng rng) => WithData(prior(rng), rng);

        (TParameter, TData) WithData(TParameter parameter, Rng rng) => (parameter, data(parameter, rng));
    }
}

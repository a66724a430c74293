using McmcAssert.Commands;

namespace McmcAssert;

public static partial class Chain
{
    /// <summary>
    /// A chain from a program in any language. Each start is one independent run, as in
    /// <see cref="FromRuns{T}(Func{int, int, IEnumerable{T}}, int)"/>, and
    /// <see cref="McmcOptions.MaxDegreeOfParallelism"/> of them are in flight at once.
    /// </summary>
    /// <remarks>
    /// The program writes its draws to <c>{output}</c> or to standard output, in a format that <see cref="DrawSet"/>
    /// reads. Of a surplus, the last draws are used. A check fails if it exits with an error or writes too little, and
    /// is inconclusive if it is killed or times out. If it cannot be started, or a disk is full, the check throws an
    /// <see cref="IOException"/>.
    /// </remarks>
    /// <param name="command">
    /// The program and its arguments, which no shell sees. <c>{seed}</c>, <c>{draws}</c> and <c>{output}</c> are filled
    /// in, and are also set in its environment as <c>MCMC_RUN_SEED</c> (and <c>MCMC_SEED</c>), <c>MCMC_DRAWS</c> and
    /// <c>MCMC_OUTPUT</c>.
    /// </param>
    /// <param name="warmUp">
    /// The steps that each run takes by itself, before the draws that it is asked for. They count in the plan.
    /// </param>
    /// <exception cref="IOException">A folder in <paramref name="options"/> cannot be used.</exception>
    /// <exception cref="InvalidDataException">The work folder is damaged, or from a newer release.</exception>
    public static Chain<double[]> FromCommand(
        IReadOnlyList<string> command, int warmUp = 0, CommandOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(command);
        Require.AtLeast(warmUp, 0);
        return FromCommand(new SamplerCommand(command, options ?? new()), options?.Variables, warmUp);
    }

    /// <param name="maxDraws">A limit for where the options set none.</param>
    /// <param name="chains">The chains of a command that writes the draws that it is asked for in each of them.</param>
    internal static Chain<double[]> FromCommand(
        SamplerCommand command, IReadOnlyList<string>? variables, int warmUp, int? maxDraws = null, int chains = 1)
    {
        return FromRuns(
            (seed, states, cancellation) => command.States(Key(seed, states), variables, cancellation, states),
            new WholeRuns
            {
                WarmUp = warmUp,
                StartCost = command.Options.StartCost,
                MaxDraws = command.Options.MaxDrawsPerRun is { } most
                    ? int.CreateSaturating((long)most * chains)
                    : maxDraws,
                StopsWhenAsked = true,
                Describe = (seed, states) => command.Describe(Key(seed, states)),
                OnPlanned = command.Options.OnPlanned,
                Notes = () => command.Notes,
            });

        RunKey Key(int seed, int states) => new(seed, (states - 1) / chains + 1);
    }
}

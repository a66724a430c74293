namespace McmcAssert.FiniteKernels;

/// <summary>A step on a list of states, whose transition matrix can be read one row at a time.</summary>
internal sealed class FiniteKernel<T>(IEnumerable<T> states, Func<T, Rng, T> step)
{
    private readonly Func<T, Rng, T> step = step ?? throw new ArgumentNullException(nameof(step));

    public StateList<T> States { get; } = new(states);

    /// <summary>Random scripts that confirm each row: about two million in all.</summary>
    public int Confirmations => Math.Clamp((1 << 21) / States.Count, 1 << 10, 1 << 14);

    /// <summary>Why the list is too long to read, or null.</summary>
    public string? TooManyStates => States.Count > StateList<T>.MaxCount
        ? $"there are more than {Text.Count(StateList<T>.MaxCount)} states, which is the limit. "
            + "Check a smaller instance of the model, or use McmcTargets."
        : null;

    /// <param name="rng">Draws the scripts that confirm the row.</param>
    /// <param name="count">Is told of calls of the step now and then, and may throw to stop the reading.</param>
    /// <param name="closely">Whether to search every uniform for hidden ranges, with as many calls again.</param>
    /// <exception cref="UnreadableKernelException">
    /// The step is wrong, or of a kind or a size that cannot be read.
    /// </exception>
    public KernelRow ReadRow(int from, Rng rng, int confirmations, Action<long> count, bool closely = false) =>
        new RowReader(new Player(this, from, count), States.Count).Read(rng, confirmations, closely);

    /// <summary>What a matrix of these rows rests on. It is only an estimate if the step can hide ranges.</summary>
    public PlanInput Basis(IReadOnlyList<KernelRow> rows)
    {
        var (name, value) = ("transition matrix", $"of {Text.Count(States.Count)} states, read from the step");
        if (rows.All(row => row.IsExhaustive))
        {
            return new(name, value, InputSource.Exact, "every path through the step was run");
        }

        var bound = "Random calls from each state agreed, so what hides has probability under "
            + $"{Text.RoundedUp(rows.Max(row => row.MostHidden))} a step, "
            + $"at confidence 1 − {Text.Number(RowReader.Doubt)}";
        var recurring = "a uniform gives one result in separate ranges, so narrower ones may hide";
        var assumed = "if no outcome hides among random numbers that acted alike wherever they were tried";
        return rows.Any(row => row.OutcomesRecur)
            ? new(name, value, InputSource.Estimated, $"{recurring}. {bound}")
            : new(name, value, InputSource.Exact, $"{assumed}. {bound}");
    }

    private sealed class Player(FiniteKernel<T> kernel, int from, Action<long> count) : ScriptPlayer(count)
    {
        // Reflection is slow, so only the first calls are watched for a change to the listed state. A later one shows
        // as a step that does not repeat.
        private const int CallsToWatch = 16;

        private readonly ulong contents = StateProbe.Fingerprint(kernel.States[from]);
        private int watched;

        public override string Start { get; } = kernel.States.Name(from);

        protected override int Step(Rng rng)
        {
            T next;
            try
            {
                next = kernel.step(kernel.States[from], rng);
            }
            catch (Exception error)
            {
                Mishap = error;
                return Ending.Threw;
            }

            if (watched < CallsToWatch)
            {
                watched++;
                RequireUnchanged();
            }

            var index = kernel.States.IndexOf(next);
            if (index == Ending.Unlisted)
            {
                Mishap = next;
            }

            return index;
        }

        private void RequireUnchanged()
        {
            if (StateProbe.Fingerprint(kernel.States[from]) != contents)
            {
                throw new UnreadableKernelException(
                    $"the step changed state {Start} in place. "
                    + "Only arrays and lists are copied for it, so make it return a new state.");
            }
        }
    }
}

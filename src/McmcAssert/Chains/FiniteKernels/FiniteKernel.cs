namespace McmcAssert.FiniteKernels;

/// <summary>A step on a list of states, whose transition matrix can be read one row at a time.</summary>
internal sealed class FiniteKernel<T>(IEnumerable<T> states, Func<T, Rng, T> step)
{
    /// <summary>The chance allowed for a row to hide more than <see cref="Basis"/> says.</summary>
    private const double Doubt = 1e-6;

    private readonly Func<T, Rng, T> step = step ?? throw new ArgumentNullException(nameof(step));

    public StateList<T> States { get; } = new(states);

    /// <summary>Random scripts that confirm each row: about two million in all.</summary>
    public int Confirmations => Math.Clamp((1 << 21) / States.Count, 1 << 10, 1 << 14);

    /// <summary>Why the list is too long to read, or null.</summary>
    public string? TooManyStates => States.Count > StateList<T>.MaxCount
        ? $"there are more than {Text.Count(StateList<T>.MaxCount)} states, which is the limit. Check a smaller instance of the model, or use McmcTargets."
        : null;

    /// <param name="rng">Draws the scripts that confirm the row.</param>
    /// <param name="count">Is told of calls of the step now and then, and may throw to stop the reading.</param>
    /// <exception cref="UnreadableKernelException">The step is wrong, or of a kind or a size that cannot be read.</exception>
    public KernelRow ReadRow(int from, Rng rng, int confirmations, Action<long> count) =>
        new RowReader(new Player(this, from, count), States.Count).Read(rng, confirmations);

    /// <summary>What a matrix of these rows rests on.</summary>
    public PlanInput Basis(IEnumerable<KernelRow> rows)
    {
        // A tree that is wrong on a share m of scripts passes N of them with chance at most exp(−mN), in each round of each row.
        var hidden = Math.Log(States.Count * RowReader.MaxRounds / Doubt) / Confirmations;
        var caveat = rows.All(row => row.IsExhaustive)
            ? "every path through the step was run"
            : $"if no outcome hides among random numbers that acted alike wherever they were tried. {Text.Count(Confirmations)} random calls "
                + $"from each state agreed, so what hides has probability under {Text.RoundedUp(hidden)} a step, at confidence 1 − {Text.Number(Doubt)}";
        return new("transition matrix", $"of {Text.Count(States.Count)} states, read from the step", InputSource.Exact, caveat);
    }

    private sealed class Player(FiniteKernel<T> kernel, int from, Action<long> count) : ScriptPlayer(count)
    {
        // Reflection is slow, so only the first calls are watched for a change to the listed state. A later one shows as a step that does not repeat.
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
                    $"the step changed state {Start} in place. Only arrays and lists are copied for it, so make it return a new state.");
            }
        }
    }
}

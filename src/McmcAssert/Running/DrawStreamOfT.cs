namespace McmcAssert.Running;

/// <summary>The per-step loops: the only code that calls a user's step and statistics during a run.</summary>
/// <param name="vector">Set where one delegate gives all the statistics.</param>
internal sealed class DrawStream<T>(
    DrawSource source, Replicate replicate, Chain<T> chain, Walker<T> walker, Statistic<T>[] statistics, VectorStatistic<T>? vector)
    : DrawStream(source, replicate)
{
    private const string Sampler = "the sampler";

    private readonly double[] vectorValues = vector is null ? [] : new double[source.Statistics.Count];

    /// <summary>The latest draw, which the next step may change.</summary>
    public T State => walker.State;

    public override int StateSize => walker.State is Array array ? array.Length : StateProbe.Coordinates(walker.State).Length;

    public override void Symmetrise(bool enabled)
    {
        if (chain is { Step: { } forward, ReversedStep: { } backward })
        {
            walker.Step = enabled ? (state, rng) => rng.Next(2) == 0 ? forward(state, rng) : backward(state, rng) : forward;
        }
    }

    public override double[] Coordinates() => chain.Coordinates?.Invoke(walker.State) ?? StateProbe.Coordinates(walker.State);

    public override void Dispose() => walker.Dispose();

    protected override void Advance(int count)
    {
        var (state, step, rng) = (walker.State, walker.Step, walker.Rng);
        var taken = 0;
        try
        {
            for (; taken < count; taken++)
            {
                state = step(state, rng);
            }
        }
        catch (Exception error) when (IsFault(error))
        {
            throw Fault(Sampler, error, taken + 1);
        }

        walker.State = state;
    }

    protected override void Fill(int start, int end)
    {
        if (vector is not null)
        {
            FillVector(vector, start, end);
            return;
        }

        var calls = 0;
        try
        {
            walker.State = statistics switch
            {
                [{ Predicate: { } predicate }] => FillIndicator(predicate, Blocks[0].AsSpan(start..end), ref calls),
                [var only] => FillOne(only.Function, Blocks[0].AsSpan(start..end), ref calls),
                _ => FillSeveral(start, end, ref calls),
            };
        }
        catch (Exception error) when (IsFault(error))
        {
            // Each draw is one call of the step and one of each statistic, so the count of finished calls tells which threw.
            var (draws, call) = Math.DivRem(calls, statistics.Length + 1);
            throw Fault(call == 0 ? Sampler : statistics[call - 1].Name, error, start + draws + 1);
        }
    }

    protected override ulong Fingerprint() =>
        chain.Coordinates is { } coordinates
            ? StateProbe.Fingerprint((walker.State, coordinates(walker.State)))
            : StateProbe.Fingerprint(walker.State);

    private void FillVector(VectorStatistic<T> measure, int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            var culprit = Sampler;
            try
            {
                var state = walker.Next();
                culprit = "a statistic";
                measure(state, vectorValues);
            }
            catch (SamplerFaultException fault) when (culprit != Sampler)
            {
                throw new SamplerFaultException($"{fault.Message.TrimEnd('.')} ({Locate(i + 1)}).{Replicate.Circumstances}", fault.InnerException);
            }
            catch (Exception error) when (IsFault(error))
            {
                throw Fault(culprit, error, i + 1);
            }

            for (var statistic = 0; statistic < vectorValues.Length; statistic++)
            {
                Blocks[statistic][i] = vectorValues[statistic];
            }
        }
    }

    private T FillOne(Func<T, double> f, Span<double> values, ref int calls)
    {
        var (state, step, rng) = (walker.State, walker.Step, walker.Rng);
        for (var i = 0; i < values.Length; i++)
        {
            calls = 2 * i;
            state = step(state, rng);
            calls = 2 * i + 1;
            values[i] = f(state);
        }

        return state;
    }

    private T FillIndicator(Func<T, bool> f, Span<double> values, ref int calls)
    {
        var (state, step, rng) = (walker.State, walker.Step, walker.Rng);
        for (var i = 0; i < values.Length; i++)
        {
            calls = 2 * i;
            state = step(state, rng);
            calls = 2 * i + 1;

            // An integer choice compiles without a branch, which a random outcome would mispredict.
            var hit = f(state) ? 1 : 0;
            values[i] = hit;
        }

        return state;
    }

    private T FillSeveral(int start, int end, ref int calls)
    {
        var (state, step, rng) = (walker.State, walker.Step, walker.Rng);
        for (var i = start; i < end; i++)
        {
            state = step(state, rng);
            calls++;
            for (var statistic = 0; statistic < statistics.Length; statistic++)
            {
                Blocks[statistic][i] = statistics[statistic].Function(state);
                calls++;
            }
        }

        return state;
    }
}

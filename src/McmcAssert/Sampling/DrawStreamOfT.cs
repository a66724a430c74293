namespace McmcAssert.Sampling;

/// <summary>The per-step loops: the only code that calls a user's step and statistics during a run.</summary>
internal sealed class DrawStream<T>(DrawSource<T> source, Replicate replicate, Walker<T> walker)
    : DrawStream(source, replicate)
{
    private const string SomeStatistic = "a statistic";

    private readonly Statistic<T>[] statistics = source.Functions;
    private readonly Func<T, Rng, T> ownStep = walker.Step;
    private readonly VectorStatistic<T>? vector = source.CreateVector?.Invoke(replicate.StatisticsRng);
    private readonly double[] vectorValues = new double[source.CreateVector is null ? 0 : source.Statistics.Count];

    private bool wasSymmetrised;

    public override int StateSize =>
        walker.State is Array array ? array.Length : StateProbe.Coordinates(walker.State).Length;

    protected override bool CanReplay => source.Sampler.CanResume && !wasSymmetrised && Replicate.HasDrawn;

    public override void Symmetrise(bool enabled)
    {
        walker.Step = enabled ? source.Typed.SymmetrisedStep ?? ownStep : ownStep;
        wasSymmetrised |= enabled;
    }

    public override double[] Coordinates() => source.Chain.Coordinates is { } coordinates
        ? Replicate.CallUser(() => coordinates(walker.State))
        : StateProbe.Coordinates(walker.State);

    public override void Dispose() => Replicate.CallUser(() =>
    {
        walker.Dispose();
        return true;
    });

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
        catch (Exception error) when (Replicate.IsUsersFault(error))
        {
            throw Fault(culprit: null, error, taken + 1);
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
                [{ Predicate: { } predicate }] => FillIndicator(predicate, Block(0)[start..end], ref calls),
                [var only] => FillOne(only.Function, Block(0)[start..end], ref calls),
                _ => FillSeveral(start, end, ref calls),
            };
        }
        catch (Exception error) when (Replicate.IsUsersFault(error))
        {
            // A draw is one call of the step and one of each statistic, so the count of calls tells which threw.
            var (draws, call) = Math.DivRem(calls, statistics.Length + 1);
            throw Fault(call == 0 ? null : statistics[call - 1].Name, error, start + draws + 1);
        }
    }

    protected override object Keep(int drawsAhead)
    {
        try
        {
            return source.Keep!(walker.State, Replicate.StatisticsRng);
        }
        catch (SamplerFaultException fault)
        {
            throw Located(fault, drawsAhead);
        }
    }

    protected override ulong Fingerprint() => source.Chain.Coordinates is null
        ? StateProbe.Fingerprint(walker.State)
        : StateProbe.Fingerprint((walker.State, Coordinates()));

    private SamplerFaultException Fault(string? culprit, Exception error, int drawsAhead) =>
        Raise(new Threw(culprit, error, Locate(drawsAhead)));

    // A fault in a check's own statistic may come from that statistic's random stream, which a replay does not follow.
    private SamplerFaultException Located(SamplerFaultException fault, int drawsAhead) =>
        new(new FaultAt(fault.Reason, Locate(drawsAhead)), fault.InnerException);

    private void FillVector(VectorStatistic<T> measure, int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            string? culprit = null;
            try
            {
                var state = walker.Next();
                culprit = SomeStatistic;
                measure(state, vectorValues);
            }
            catch (SamplerFaultException fault) when (culprit is not null)
            {
                throw Located(fault, i + 1);
            }
            catch (Exception error) when (Replicate.IsUsersFault(error))
            {
                throw Fault(culprit, error, i + 1);
            }

            for (var statistic = 0; statistic < vectorValues.Length; statistic++)
            {
                Block(statistic)[i] = vectorValues[statistic];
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
                Block(statistic)[i] = statistics[statistic].Function(state);
                calls++;
            }
        }

        return state;
    }
}

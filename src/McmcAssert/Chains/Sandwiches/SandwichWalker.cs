namespace McmcAssert;

/// <summary>One running sandwich. It checks every declaration that two copies can contradict.</summary>
internal sealed class SandwichWalker<T>
{
    // A function that is monotone on paper can be off by a rounding error when the copies have all but met.
    private const double RelativeSlack = 1e-12;

    private readonly Coupling<T> coupling;
    private readonly MonotoneStatistic<T> f;
    private readonly Rng rng;
    private readonly Rng scratch = new(0);
    private readonly Func<string, long, Exception> fault;
    private readonly (double Min, double Max)[] ranges;
    private T lower;
    private T upper;

    /// <param name="fault">Makes the exception for what went wrong at a step.</param>
    public SandwichWalker(Coupling<T> coupling, MonotoneStatistic<T> f, Rng rng, Func<string, long, Exception> fault)
    {
        (this.coupling, this.f, this.rng, this.fault) = (coupling, f, rng, fault);
        (lower, upper) = (coupling.Bottom(), coupling.Top());
        if (!coupling.Ordered(lower, upper))
        {
            throw Broken("the bottom state does not precede the top one");
        }

        ranges = Array.ConvertAll(f.Terms, Values);
        Range = Measure();
    }

    /// <summary>The bounds at the two starts, which hold in every state.</summary>
    public (double Min, double Max) Range { get; }

    /// <summary>Steps since the last restart.</summary>
    public long Step { get; private set; }

    public ulong Fingerprint => StateProbe.Fingerprint(lower) ^ StableHash.Mix(StateProbe.Fingerprint(upper));

    public void Restart()
    {
        (lower, upper, Step) = (coupling.Bottom(), coupling.Top(), 0);
        if (Measure() != Range)
        {
            throw fault("the bottom or the top is not what it was before; a state that is changed in place must be "
                + "made anew on each call", 0);
        }
    }

    public void Advance()
    {
        Step++;
        if (coupling.Step(ref lower, ref upper, rng, scratch) is { } breach)
        {
            throw Broken(breach);
        }
    }

    /// <summary>Bounds on the statistic at any state between the two copies.</summary>
    public (double Lower, double Upper) Measure()
    {
        double least = f.Constant, most = f.Constant;
        for (var i = 0; i < ranges.Length; i++)
        {
            var (term, (min, max)) = (f.Terms[i], ranges[i]);
            var (low, high) = Values(term);
            if (!(min <= low && low <= high && high <= max && double.IsFinite(max - min)))
            {
                (low, high) = Reconcile(term, low, high, min, max);
            }

            least += term.Weight * (term.Weight > 0 ? low : high);
            most += term.Weight * (term.Weight > 0 ? high : low);
        }

        return (least, most);
    }

    private (double Low, double High) Values(MonotoneStatistic<T>.Term term) =>
        term.Increasing ? (term.Function(lower), term.Function(upper)) : (term.Function(upper), term.Function(lower));

    private (double Low, double High) Reconcile(
        MonotoneStatistic<T>.Term term, double low, double high, double min, double max)
    {
        var (atLower, atUpper) = term.Increasing ? (low, high) : (high, low);
        var values = $"{term.Name} is {Text.Resolved(atLower, Math.Abs(high - low))} at the lower state and "
            + $"{Text.Resolved(atUpper, Math.Abs(high - low))} at the upper one";
        var notMonotone = $"it is not {(term.Increasing ? "increasing" : "decreasing")}";
        var slack = RelativeSlack * Math.Abs(max - min);
        if (!double.IsFinite(high - low))
        {
            throw fault($"{values}, but it must be finite", Step);
        }

        if (low > high + slack)
        {
            throw Broken(
                $"{values}, so {notMonotone}, or "
                + $"{(Step == 0 ? "the bottom and the top are swapped" : "the update does not keep the order")}");
        }

        return low < min - slack || high > max + slack
            ? throw Broken($"{values}, outside its range [{Text.Resolved(min, max - min)}, "
                + $"{Text.Resolved(max, max - min)}] from the bottom and the top, "
                + $"so {notMonotone}, or those are not the extreme states")
            : (Math.Clamp(Math.Min(low, high), min, max), Math.Clamp(Math.Max(low, high), min, max));
    }

    private Exception Broken(string how) => fault($"the ordering broke: {how}", Step);
}

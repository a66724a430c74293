namespace McmcAssert;

/// <summary>A monotone update of the whole state (Møller &amp; Mengersen, eq. C.20).</summary>
internal sealed class StateCoupling<T>(Func<T> bottom, Func<T> top, Func<T, Rng, T> step, Func<T, T, bool>? precedes)
    : Coupling<T>
{
    public override T Bottom() => Chain.Unshared(bottom());

    public override T Top() => Chain.Unshared(top());

    public override T Step(T state, Rng rng, Rng scratch) => step(state, scratch.Restart(rng.NextBits()));

    public override string? Step(ref T lower, ref T upper, Rng rng, Rng scratch)
    {
        var key = rng.NextBits();
        lower = step(lower, scratch.Restart(key));
        upper = step(upper, scratch.Restart(key));
        return Ordered(lower, upper)
            ? null
            : "the lower state no longer precedes the upper one, so the update is not monotone";
    }

    public override bool Ordered(T lower, T upper) => precedes?.Invoke(lower, upper) ?? true;
}

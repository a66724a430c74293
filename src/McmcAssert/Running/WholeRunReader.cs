using System.Collections;
using System.Runtime.CompilerServices;

namespace McmcAssert.Running;

/// <summary>Calls a sampler for one whole run, reads its draws one at a time, and names each way in which it breaks its contract.</summary>
internal sealed class WholeRunReader<T> : IDisposable
{
    private readonly Replicate replicate;
    private readonly int length;
    private readonly CancellationTokenSource stopping;
    private IEnumerator<T>? draws;
    private int read;

    private WholeRunReader(Replicate replicate, int length)
    {
        (this.replicate, this.length) = (replicate, length);
        stopping = CancellationTokenSource.CreateLinkedTokenSource(replicate.Context.Cancellation);
        replicate.WhenAbandoned(stopping.Cancel);
    }

    /// <summary>A walker that can take exactly <paramref name="count"/> of the chain's draws.</summary>
    /// <param name="returned">The collections that other runs of this check returned.</param>
    public static Walker<T> Open(Chain<T> chain, Replicate replicate, long count, ConditionalWeakTable<object, object> returned)
    {
        var length = (Int128)count * chain.StepsPerDraw;
        if (length > Array.MaxLength)
        {
            throw new UndecidableException($"a run would need {Text.Count(long.CreateSaturating(length))} draws, which is more than an array holds.");
        }

        replicate.BeginWholeRun((int)length, chain.Facts.Runs!);
        var reader = new WholeRunReader<T>(replicate, (int)length);
        try
        {
            reader.Start(chain.StartRun!, returned);
        }
        catch
        {
            reader.Dispose();
            throw;
        }

        return new(default!, (_, _) => reader.Next(chain.StepsPerDraw), replicate.Rng, reader);
    }

    public void Dispose()
    {
        replicate.WhenAbandoned(null);
        stopping.Dispose();
        draws?.Dispose();
    }

    /// <summary>How many objects a list repeats in turn from end to end, as it does when states are stored without a copy; 0 if it does not.</summary>
    private static int ObjectsInTurn(IReadOnlyList<T> list)
    {
        if (typeof(T).IsValueType || list[0] is not IList)
        {
            return 0;
        }

        var period = Enumerable.Range(1, list.Count / 4).FirstOrDefault(i => ReferenceEquals(list[i], list[0]));
        var repeats = period > 0 && Enumerable.Range(period, list.Count - period).All(i => ReferenceEquals(list[i], list[i - period]));
        return repeats ? period : 0;
    }

    private void Start(Func<int, int, CancellationToken, IEnumerable<T>> run, ConditionalWeakTable<object, object> returned)
    {
        var result = run(replicate.Seed, length, stopping.Token) ?? throw Fault("returned null");
        if (result is IReadOnlyList<T> list)
        {
            if (list.Count != length)
            {
                throw WrongLength(Text.Count(list.Count));
            }

            if (!returned.TryAdd(list, replicate))
            {
                throw Fault("returned the same array as another run. Runs overlap, so each needs a new one");
            }

            if (ObjectsInTurn(list) is > 0 and var objects)
            {
                var what = objects == 1 ? "the same array for every draw" : $"the same {Text.Count(objects)} arrays in turn";
                throw new UndecidableException(
                    $"{replicate} returned {what}. Either the state is reused and needs a copy for each draw, or the chain never moved.");
            }
        }

        draws = result.GetEnumerator();
    }

    private T Next(int spacing)
    {
        for (var i = 0; i < spacing; i++, read++)
        {
            if (!draws!.MoveNext())
            {
                throw WrongLength(Text.Count(read));
            }
        }

        var draw = draws!.Current;
        if (draw is null)
        {
            throw Fault($"returned null as draw {Text.Count(read)}");
        }

        if (read == length)
        {
            // Asking for one more may change a state that the sampler reuses.
            draw = Chain.Unshared(draw);
            if (draws.MoveNext())
            {
                throw WrongLength("more");
            }
        }

        return draw;
    }

    private SamplerFaultException WrongLength(string count) =>
        Fault($"was asked for {Text.Count(length)} draws, and returned {count}. Return exactly as many as asked, without the warm-up");

    private SamplerFaultException Fault(string what) => new($"{replicate} {what}.{replicate.Circumstances}");
}

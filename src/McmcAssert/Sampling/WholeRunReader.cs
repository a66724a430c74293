using System.Collections;
using System.Runtime.CompilerServices;

namespace McmcAssert.Sampling;

/// <summary>
/// Calls a sampler for one whole run, reads its draws one at a time, and names each way in which it breaks its
/// contract.
/// </summary>
internal sealed class WholeRunReader<T> : IDisposable
{
    // Fewer turns of the same arrays could be a short run of a sampler that rejects.
    private const int FewestTurns = 4;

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
    public static Walker<T> Open(
        WholeRunRecipe<T> recipe, int spacing, Replicate replicate, long count,
        ConditionalWeakTable<object, object> returned)
    {
        var length = (Int128)count * spacing;
        if (length > Array.MaxLength)
        {
            throw new UndecidableException(new RunTooLong(long.CreateSaturating(length)));
        }

        replicate.BeginWholeRun((int)length, recipe.Runs);
        var reader = new WholeRunReader<T>(replicate, (int)length);
        try
        {
            reader.Start(recipe, returned);
        }
        catch
        {
            reader.Dispose();
            throw;
        }

        return new(default!, (_, _) => reader.Next(spacing), replicate.Rng, reader);
    }

    public void Dispose()
    {
        replicate.WhenAbandoned(null);
        stopping.Dispose();
        draws?.Dispose();
    }

    // How many objects a list repeats in turn from end to end, as it does when states are stored without a copy; 0 if
    // it does not.
    private static int ObjectsInTurn(IReadOnlyList<T> list)
    {
        if (typeof(T).IsValueType || list[0] is not IList)
        {
            return 0;
        }

        var period = Enumerable.Range(1, list.Count / FewestTurns).FirstOrDefault(i => AreSame(i, 0));
        var repeats = period > 0 && Enumerable.Range(period, list.Count - period).All(i => AreSame(i, i - period));
        return repeats ? period : 0;

        bool AreSame(int i, int j) => ReferenceEquals(list[i], list[j]);
    }

    private void Start(WholeRunRecipe<T> recipe, ConditionalWeakTable<object, object> returned)
    {
        var result = recipe.Run(replicate.Seed, length, stopping.Token)
            ?? throw new SamplerFaultException(new RunReturnedNull(replicate.Id, Draw: null));
        if (result is IReadOnlyList<T> list)
        {
            if (list.Count != length)
            {
                throw WrongLength(list.Count);
            }

            if (!returned.TryAdd(list, replicate))
            {
                throw new SamplerFaultException(new RunsSharedAnArray(replicate.Id));
            }

            if (ObjectsInTurn(list) is > 0 and var objects)
            {
                throw new UndecidableException(new RunReusedStates(replicate.Id, objects));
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
                throw WrongLength(read);
            }
        }

        var draw = draws!.Current;
        if (draw is null)
        {
            throw new SamplerFaultException(new RunReturnedNull(replicate.Id, read));
        }

        if (read == length)
        {
            // Asking for one more may change a state that the sampler reuses.
            draw = Chain.Unshared(draw);
            if (draws.MoveNext())
            {
                throw WrongLength(returned: null);
            }
        }

        return draw;
    }

    private SamplerFaultException WrongLength(int? returned) =>
        new(new RunHadWrongLength(replicate.Id, length, returned));
}

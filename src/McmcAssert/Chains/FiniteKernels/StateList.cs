using System.Collections;
using System.Runtime.CompilerServices;

namespace McmcAssert.FiniteKernels;

/// <summary>The states of a finite kernel, numbered. Arrays, lists and tuples are compared by their contents.</summary>
internal sealed class StateList<T>
{
    public const int MaxCount = 2048;

    private readonly List<T> states = [];
    private readonly Dictionary<Key, int> indices = [];

    /// <exception cref="ArgumentException">There are no states, or one is null or listed twice.</exception>
    public StateList(IEnumerable<T> states)
    {
        ArgumentNullException.ThrowIfNull(states);
        foreach (var listed in states.Take(MaxCount + 1))
        {
            var state = Copy(listed ?? throw new ArgumentException("No state may be null.", nameof(states)));
            if (!indices.TryAdd(new(state), Count))
            {
                throw new ArgumentException($"State {StateText.Of(state)} is listed twice.", nameof(states));
            }

            this.states.Add(state);
        }

        if (Count == 0)
        {
            throw new ArgumentException("A kernel needs at least one state.", nameof(states));
        }
    }

    /// <summary>
    /// One more than <see cref="MaxCount"/> if the list is too long, which is then not read to its end.
    /// </summary>
    public int Count => states.Count;

    /// <summary>A state that the caller may change in place, if it is an array or a list.</summary>
    public T this[int index] => Copy(states[index]);

    /// <summary>The index of a state, or <see cref="Ending.Unlisted"/>.</summary>
    public int IndexOf(T state) => indices.GetValueOrDefault(new(state), Ending.Unlisted);

    public string Name(int index) => StateText.Of(states[index]);

    private static T Copy(T state) => typeof(T).IsValueType ? state : (T)CopyContents(state)!;

    private static object? CopyContents(object? value)
    {
        var copy = value switch
        {
            Array array => array.Clone(),
            IList when value.GetType() is { IsGenericType: true } type
                && type.GetGenericTypeDefinition() == typeof(List<>) =>
                Activator.CreateInstance(type, value),
            _ => value,
        };
        if (!ReferenceEquals(copy, value) && copy is IEnumerable<IList> and IList rows)
        {
            for (var i = 0; i < rows.Count; i++)
            {
                rows[i] = CopyContents(rows[i]);
            }
        }

        return copy;
    }

    private static bool Same(object? a, object? b) => (a, b) switch
    {
        (int[] x, int[] y) => x.AsSpan().SequenceEqual(y),
        (bool[] x, bool[] y) => x.AsSpan().SequenceEqual(y),
        (double[] x, double[] y) => x.AsSpan().SequenceEqual(y),
        _ when Parts(a) is { } x && Parts(b) is { } y => x.SequenceEqual(y, EqualityComparer<object?>.Create(Same)),
        _ => Equals(a, b),
    };

    private static int Hash(object? value) => value switch
    {
        int[] numbers => HashAll(numbers),
        bool[] flags => HashAll(flags),
        double[] numbers => HashAll(numbers),
        _ => Parts(value)?.Aggregate(0, (hash, part) => HashCode.Combine(hash, Hash(part)))
            ?? value?.GetHashCode() ?? 0,
    };

    private static int HashAll<TItem>(TItem[] items)
    {
        HashCode hash = default;
        foreach (var item in items)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }

    private static IEnumerable<object?>? Parts(object? value) => value switch
    {
        IList items => items.Cast<object?>(),
        ITuple tuple => Enumerable.Range(0, tuple.Length).Select(i => tuple[i]),
        _ => null,
    };

    private readonly record struct Key(T State)
    {
        public bool Equals(Key other) =>
            RuntimeHelpers.IsReferenceOrContainsReferences<T>()
                ? Same(State, other.State)
                : EqualityComparer<T>.Default.Equals(State, other.State);

        public override int GetHashCode() =>
            RuntimeHelpers.IsReferenceOrContainsReferences<T>() ? Hash(State) : State!.GetHashCode();
    }
}

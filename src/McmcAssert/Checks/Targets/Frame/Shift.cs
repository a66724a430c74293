namespace McmcAssert.Checks;

/// <summary>A fixed change of the state. In a large state, most of its entries are 0 and cost nothing.</summary>
internal sealed class Shift(double[] changes)
{
    /// <summary>The coordinates that it changes.</summary>
    public int[] Moved { get; } = [.. Enumerable.Range(0, changes.Length).Where(c => changes[c] != 0)];

    public double this[int coordinate] => changes[coordinate];

    public void Apply(double[] from, double multiple, double[] to)
    {
        from.CopyTo(to, 0);
        AddTo(to, multiple);
    }

    public void AddTo(Span<double> state, double multiple)
    {
        foreach (var c in Moved)
        {
            state[c] += multiple * changes[c];
        }
    }

    public double Dot(ReadOnlySpan<double> other)
    {
        var sum = 0.0;
        foreach (var c in Moved)
        {
            sum += changes[c] * other[c];
        }

        return sum;
    }
}

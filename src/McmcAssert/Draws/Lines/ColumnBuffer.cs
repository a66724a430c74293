namespace McmcAssert.Draws;

/// <summary>A column that grows in chunks, so that a large file is never held twice for the sake of a resize.</summary>
internal sealed class ColumnBuffer
{
    private const int LargestShift = 14;

    private readonly List<double[]> chunks = [];
    private readonly int shift;
    private readonly int mask;
    private double[] last = [];

    /// <param name="columns">How many such buffers there are. A wide table gets small chunks, to waste little.</param>
    public ColumnBuffer(int columns)
    {
        shift = Math.Clamp(21 - int.Log2(columns) - 1, 3, LargestShift);
        mask = (1 << shift) - 1;
    }

    /// <summary>Takes over a whole column as its one chunk. Nothing may be added to it.</summary>
    public ColumnBuffer(double[] values)
    {
        (shift, mask, Count) = (31, int.MaxValue, values.Length);
        chunks.Add(values);
    }

    public int Count { get; private set; }

    public double this[int row] => chunks[row >> shift][row & mask];

    public void Add(double value)
    {
        if ((Count & mask) == 0)
        {
            chunks.Add(last = GC.AllocateUninitializedArray<double>(mask + 1));
        }

        last[Count++ & mask] = value;
    }

    public double[] Gather(ReadOnlySpan<int> rows)
    {
        var values = GC.AllocateUninitializedArray<double>(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            values[i] = this[rows[i]];
        }

        return values;
    }
}

namespace McmcAssert.Draws;

/// <summary>
/// Sorts the numbers of a stored array into chains as they arrive, so that the array is never held twice. One axis
/// counts draws, at most one counts chains, and each combination of the others is an element.
/// </summary>
internal sealed class ArrayChains
{
    public const int NoAxis = -1;

    // Small enough to stay in the processor's cache between decoding and sorting.
    private const int PieceLength = 2048;

    private readonly int[] shape;
    private readonly int drawAxis;
    private readonly int chainCount;
    private readonly NumberType type;

    // Element by element, and chain by chain within each.
    private readonly double[][] chains;

    // How far in chains one step along each axis leads.
    private readonly int[] strides;
    private readonly double[] piece;

    /// <param name="shape">The part to keep. It must already have been held to the limits.</param>
    public ArrayChains(int[] shape, int chainAxis, int drawAxis, NumberType type)
    {
        (this.shape, this.drawAxis, this.type) = (shape, drawAxis, type);
        chainCount = chainAxis == NoAxis ? 1 : shape[chainAxis];
        strides = new int[shape.Length];
        var count = chainCount;
        for (var axis = shape.Length - 1; axis >= 0; axis--)
        {
            var isElements = axis != chainAxis && axis != drawAxis;
            strides[axis] = isElements ? count : axis == chainAxis ? 1 : 0;
            count *= isElements ? shape[axis] : 1;
        }

        chains = [.. Enumerable.Range(0, count).Select(_ => new double[shape[drawAxis]])];
        piece = new double[Math.Clamp((long)count * shape[drawAxis], 1, PieceLength)];
    }

    /// <summary>The chains of each element. The last axis changes fastest.</summary>
    public double[][][] Elements => [.. chains.Chunk(chainCount)];

    /// <summary>The names of the elements, in the same order, from the labels along each of their axes.</summary>
    public static IEnumerable<string> Names(string variable, IReadOnlyList<string[]> axes)
    {
        IEnumerable<string[]> places = [[]];
        foreach (var labels in axes)
        {
            places = places.SelectMany(outer => labels.Select(label => (string[])[.. outer, label]));
        }

        return axes.Count == 0 ? [variable] : places.Select(labels => ArviZNames.Element(variable, labels));
    }

    /// <summary>The labels 0, 1, 2 and so on.</summary>
    public static string[] Positions(int length) =>
        [.. Enumerable.Range(0, length).Select(i => FormattableString.Invariant($"{i}"))];

    /// <summary>The number of values, or a number above every limit if it is too large to hold.</summary>
    public static long Size(IEnumerable<ulong> shape) =>
        (long)shape.Aggregate(1.0, (size, length) => Math.Min(size * length, 1e15));

    public void Fill(double value) => Array.ForEach(chains, chain => Array.Fill(chain, value));

    /// <summary>Takes a box of the array. What lies outside the part to keep is skipped.</summary>
    public void Put(Span<byte> bytes, int[] origin, int[] extent) =>
        Put(bytes, new Cursor(origin, extent, IsColumnMajor: false));

    /// <summary>Takes the whole array from a stream.</summary>
    /// <param name="stored">The shape in the stream.</param>
    /// <param name="advance">Called after each buffer.</param>
    /// <exception cref="EndOfStreamException">The stream ends too soon.</exception>
    public void Read(Stream stream, int[] stored, bool isColumnMajor, Action advance)
    {
        const int BufferBytes = 1 << 16;
        var cursor = new Cursor(new int[stored.Length], stored, isColumnMajor);
        var left = stored.Aggregate((long)type.Size, (size, length) => size * length);
        var buffer = new byte[Math.Min(left, BufferBytes)];
        for (; left > 0; left -= buffer.Length)
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(bytes);
            Put(bytes, cursor);
            advance();
        }
    }

    private void Put(Span<byte> bytes, Cursor cursor)
    {
        while (!bytes.IsEmpty)
        {
            var values = piece.AsSpan(0, Math.Min(piece.Length, bytes.Length / type.Size));
            type.Decode(bytes[..(values.Length * type.Size)], values);
            bytes = bytes[(values.Length * type.Size)..];
            while (!values.IsEmpty)
            {
                var count = Math.Min(values.Length, cursor.LeftInRow);
                PutRow(values[..count], cursor.Place, cursor.FastestAxis);
                cursor.Advance(count);
                values = values[count..];
            }
        }
    }

    private void PutRow(ReadOnlySpan<double> row, int[] place, int along)
    {
        var first = 0;
        for (var axis = 0; axis < place.Length; axis++)
        {
            if (place[axis] >= shape[axis])
            {
                return;
            }

            first += place[axis] * strides[axis];
        }

        row = row[..Math.Min(row.Length, shape[along] - place[along])];
        var (draw, stride) = (place[drawAxis], strides[along]);
        if (along == drawAxis)
        {
            row.CopyTo(chains[first].AsSpan(draw));
            return;
        }

        for (var i = 0; i < row.Length; i++)
        {
            chains[first + i * stride][draw] = row[i];
        }
    }

    /// <summary>Walks through a box of the array in the order in which it is stored.</summary>
    private sealed record Cursor(int[] Origin, int[] Extent, bool IsColumnMajor)
    {
        public int[] Place { get; } = [.. Origin];

        public int FastestAxis { get; } = IsColumnMajor ? 0 : Origin.Length - 1;

        public int LeftInRow => End(FastestAxis) - Place[FastestAxis];

        public void Advance(int count)
        {
            var (axis, toSlower) = (FastestAxis, IsColumnMajor ? 1 : -1);
            Place[axis] += count;
            while (Place[axis] == End(axis) && axis + toSlower >= 0 && axis + toSlower < Place.Length)
            {
                Place[axis] = Origin[axis];
                axis += toSlower;
                Place[axis]++;
            }
        }

        private int End(int axis) => Origin[axis] + Extent[axis];
    }
}

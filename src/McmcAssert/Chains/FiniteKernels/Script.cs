namespace McmcAssert.FiniteKernels;

/// <summary>
/// The answers to a step's requests for random numbers, each a fraction of <see cref="Values"/>. Chosen answers come
/// first. The endless tail after them turns pseudo-random, so that a loop that retries always ends.
/// </summary>
/// <param name="Skipped">How many answers of the tail have been left out.</param>
internal readonly record struct Script(long[] Head, ulong Tail, int Skipped = 0)
{
    public const long Values = 1L << 53;

    private const ulong LowTail = 0;
    private const ulong HighTail = 1;
    private const int ExtremeAnswers = 16;

    /// <summary>Starts with the least answers, which accept every proposal.</summary>
    public static Script Low => new([], LowTail);

    /// <summary>Starts with the greatest answers, which reject whatever can be rejected.</summary>
    public static Script High => new([], HighTail);

    public long this[int request] => request < Head.Length ? Head[request] : TailAt(request - Head.Length + Skipped);

    /// <summary>One of a fixed family of pseudo-random scripts.</summary>
    public static Script Scrambled(int index) => new([], StableHash.Mix((ulong)index));

    /// <summary>The whole number below <paramref name="bound"/> that an answer stands for.</summary>
    public static int Choice(long answer, int bound) => (int)Math.BigMul((ulong)answer << 11, (ulong)bound, out _);

    public Script After(long[] answers) => this with { Head = [.. answers, .. Head] };

    public Script Skip(int count) =>
        count <= Head.Length ? this with { Head = Head[count..] } : new([], Tail, Skipped + count - Head.Length);

    private long TailAt(int position) => Tail switch
    {
        LowTail when position < ExtremeAnswers => 0,
        HighTail when position < ExtremeAnswers => Values - 1,
        _ => (long)(StableHash.Mix(Tail + (ulong)position * StableHash.Increment) >> 11),
    };
}

using System.Runtime.InteropServices;

namespace McmcAssert.Estimators;

/// <summary>Finite draws in ascending order, each with the place that it came from.</summary>
internal sealed class SortedDraws
{
    private const int DigitBits = 11;
    private const int Buckets = 1 << DigitBits;

    /// <summary>
    /// Sorts by radix on each draw's distance from a central one, rounded to a float, and then by comparison among the
    /// few that round alike. On long runs that is several times faster than comparison alone.
    /// </summary>
    /// <param name="scratch">
    /// Room for as many values, if the caller has some: fresh memory costs as much as the sort.
    /// </param>
    public SortedDraws(ReadOnlySpan<double> draws, double[]? scratch = null)
    {
        (Values, Places) =
            (GC.AllocateUninitializedArray<double>(draws.Length), GC.AllocateUninitializedArray<int>(draws.Length));
        var entries = MemoryMarshal.Cast<double, ulong>((scratch ?? new double[draws.Length]).AsSpan());
        var spare = MemoryMarshal.Cast<double, ulong>(Values.AsSpan());
        WriteEntries(draws, spare);
        SortByDigit(spare, entries, 32);
        SortByDigit(entries, spare, 32 + DigitBits);
        SortByDigit(spare, entries, 32 + 2 * DigitBits);
        for (var i = 0; i < entries.Length; i++)
        {
            Values[i] = draws[Places[i] = (int)entries[i]];
        }

        for (int start = 0, end = 1; start < entries.Length; start = end++)
        {
            var ascending = true;
            for (; end < entries.Length && entries[end] >> 32 == entries[start] >> 32; end++)
            {
                ascending &= Values[end - 1] <= Values[end];
            }

            if (!ascending)
            {
                Array.Sort(Values, Places, start, end - start);
            }
        }
    }

    public double[] Values { get; }

    public int[] Places { get; }

    /// <summary>The linearly interpolated quantile: type 7 of Hyndman &amp; Fan (1996), and R's default.</summary>
    public double Interpolated(double q)
    {
        var position = (Values.Length - 1) * q;
        var (below, above, weight) =
            (Values[(int)position], Values[(int)Math.Ceiling(position)], position - Math.Floor(position));
        return below == above ? below : Math.Clamp((1 - weight) * below + weight * above, below, above);
    }

    // A key that never decreases with the draw, in the high half, and the draw's place in the low half.
    private static void WriteEntries(ReadOnlySpan<double> draws, Span<ulong> entries)
    {
        Span<double> probes = stackalloc double[31];
        for (var i = 0; i < probes.Length; i++)
        {
            probes[i] = draws[(int)((long)i * draws.Length / probes.Length)];
        }

        probes.Sort();
        var (centre, spread) = (probes[probes.Length / 2], probes[^1] - probes[0]);
        var scale = spread > 0 ? Math.ScaleB(1.0, -Math.Clamp(Math.ILogB(spread), -1000, 1000)) : 1;
        for (var i = 0; i < draws.Length; i++)
        {
            var bits = BitConverter.SingleToInt32Bits((float)((draws[i] - centre) * scale));
            entries[i] = (ulong)(uint)(bits ^ ((bits >> 31) | int.MinValue)) << 32 | (uint)i;
        }
    }

    private static void SortByDigit(ReadOnlySpan<ulong> from, Span<ulong> to, int shift)
    {
        var starts = new int[Buckets];
        foreach (var entry in from)
        {
            starts[(int)(entry >> shift) & (Buckets - 1)]++;
        }

        for (int bucket = 0, total = 0; bucket < Buckets; bucket++)
        {
            (starts[bucket], total) = (total, total + starts[bucket]);
        }

        foreach (var entry in from)
        {
            to[starts[(int)(entry >> shift) & (Buckets - 1)]++] = entry;
        }
    }
}

using System.Runtime.CompilerServices;

namespace McmcAssert;

/// <summary>Hashes that are the same in every process, which <see cref="string.GetHashCode()"/> is not.</summary>
internal static class StableHash
{
    public const ulong Increment = 0x9E3779B97F4A7C15;

    /// <summary>One output of SplitMix64 (Steele, Lea &amp; Flood 2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value += Increment;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public static ulong Of(string text)
    {
        ulong hash = 0;
        foreach (var character in text)
        {
            hash = Mix(hash ^ character);
        }

        return hash;
    }
}

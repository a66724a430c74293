namespace McmcAssert.Running;

/// <summary>
/// Seeds for samplers that take an <see cref="int"/>. Random ones would collide more often than a small alpha allows.
/// </summary>
internal static class RunSeeds
{
    /// <summary>For runs before a check. It is far past the serial numbers of the check's own runs.</summary>
    public const int TrialSerial = int.MaxValue / 2;

    private const uint Mask = int.MaxValue;

    /// <summary>A scrambled number from 1 to 2³¹ − 1, which differs for each serial number in that range.</summary>
    public static int Of(long checkSeed, int serial)
    {
        var key = StableHash.Mix((ulong)checkSeed);
        var seed = Permute((uint)serial, key);

        // No serial number is 0, so its image is free for the one that maps to 0.
        return (int)(seed == 0 ? Permute(0, key) : seed);
    }

    // Adding a constant, multiplying by an odd number and folding the high bits down are each one-to-one on 31 bits.
    private static uint Permute(uint value, ulong key)
    {
        for (var round = 0; round < 3; round++)
        {
            value = (value + (uint)(key >> (16 * round))) * 0x9E3779B1 & Mask;
            value ^= value >> 15;
        }

        return value;
    }
}

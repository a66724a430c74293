namespace McmcAssert.Tool.Formats;

/// <summary>
/// Marc Lehmann's LZF, which h5py offers. A control byte below 32 announces that many literal bytes and one more. Any
/// other has the length of a repeat in its top three bits, and the high bits of its distance in the rest.
/// </summary>
internal static class LzfDecoder
{
    private const int LongRepeat = 7;

    /// <exception cref="InvalidDataException">
    /// The bytes are not LZF, or unpack to more than there is room for.
    /// </exception>
    public static Memory<byte> Unpack(ReadOnlySpan<byte> packed, int room)
    {
        var bytes = new byte[room];
        var (read, written) = (0, 0);
        try
        {
            while (read < packed.Length)
            {
                var (length, low) = int.DivRem(packed[read++], 32);
                if (length == 0)
                {
                    packed.Slice(read, low + 1).CopyTo(bytes.AsSpan(written));
                    (read, written) = (read + low + 1, written + low + 1);
                    continue;
                }

                length += 2 + (length == LongRepeat ? packed[read++] : 0);
                var distance = (low << 8) + packed[read++] + 1;

                // Byte by byte, since a repeat may overlap itself.
                for (var end = written + length; written < end; written++)
                {
                    bytes[written] = bytes[written - distance];
                }
            }
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException)
        {
            throw new InvalidDataException("a chunk does not unpack.", error);
        }

        return bytes.AsMemory(0, written);
    }
}

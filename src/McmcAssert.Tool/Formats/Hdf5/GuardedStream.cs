using System.Runtime.CompilerServices;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Formats;

/// <summary>
/// A file for the HDF5 parser, which follows the addresses that it finds. In a damaged file they can lead past the end
/// or round in a circle, and this turns both into an exception in place of a hang or a stack overflow.
/// </summary>
internal sealed class GuardedStream(string path, ReadSession session)
    : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
{
    // The parser goes over a sound file's directories many times, a few bytes at a time.
    private const int FreeReads = 5_000_000;
    private const int ReadsPerByte = 20;
    private const int ProgressStep = 1 << 16;

    private long? readsLeft;
    private long unreported;

    // In a derived stream, every other way of reading ends in one of these two.
    public override int Read(byte[] buffer, int offset, int count) => Account(base.Read(buffer, offset, count), count);

    public override int ReadByte() => base.ReadByte() is var value && Account(value < 0 ? 0 : 1, 1) > 0 ? value : -1;

    private int Account(int count, int wanted)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        readsLeft = (readsLeft ?? FreeReads + ReadsPerByte * Length) - 1;
        if (readsLeft < 0)
        {
            throw new InvalidDataException("its addresses lead in a circle.");
        }

        if ((unreported += count) >= ProgressStep)
        {
            session.Advance(unreported);
            unreported = 0;
        }

        return count > 0 || wanted == 0 ? count : throw new EndOfStreamException("it refers to bytes past its end.");
    }
}

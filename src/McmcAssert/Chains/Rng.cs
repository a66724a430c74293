using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using McmcAssert.FiniteKernels;

namespace McmcAssert;

/// <summary>
/// A reproducible random stream that any sampler written for <see cref="Random"/> accepts.
/// A stream is keyed by seed, purpose and replicate, and never changes between releases.
/// </summary>
/// <remarks>
/// The generator is xoshiro256** (Blackman &amp; Vigna 2021), seeded through SplitMix64.
/// An instance is not thread-safe, and is not for cryptography.
/// </remarks>
public sealed class Rng : Random
{
    private const double UnitStep = 1.0 / (1UL << 53);
    private const float SingleStep = 1f / (1 << 24);

    /// <summary>Answers in place of the generator while a kernel's matrix is read; otherwise null.</summary>
    private readonly ScriptPlayer? player;

    private PaddedState state;

    /// <summary>
    /// Opens the stream with this key. Streams with different keys are independent for practical purposes.
    /// </summary>
    /// <param name="seed">Any number; all 64 bits count.</param>
    /// <param name="purpose">Separates uses of one seed, such as a pilot and a main run.</param>
    /// <param name="replicate">Separates the chains of one purpose.</param>
    public Rng(long seed, string purpose = "", long replicate = 0)
        : base(0)
    {
        ArgumentNullException.ThrowIfNull(purpose);
        Restart(
            StableHash.Mix(StableHash.Mix(StableHash.Mix((ulong)seed) ^ StableHash.Of(purpose)) ^ (ulong)replicate));
    }

    internal Rng(ulong s0, ulong s1, ulong s2, ulong s3)
        : base(0) => (state.S0, state.S1, state.S2, state.S3) = (s0, s1, s2, s3);

    /// <summary>
    /// Normal draws and bytes are not scripted, to keep them free of a branch. They move the generator, which gives
    /// them away.
    /// </summary>
    internal Rng(ScriptPlayer player)
        : this(0) => this.player = player;

    /// <summary>A standard normal draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextGaussian() => Ziggurat.Next(this);

    /// <summary>A uniform draw from [0, 1), on a grid of 2⁵³ points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() =>
        (player is null ? (long)(NextBits() >> 11) : player.NextUniform(UnitStep)) * UnitStep;

    /// <inheritdoc/>
    public override float NextSingle() =>
        (player is null ? (long)(NextBits() >> 40) : player.NextUniform(SingleStep) >> 29) * SingleStep;

    /// <inheritdoc/>
    public override int Next() => (int)Below(int.MaxValue);

    /// <inheritdoc/>
    public override int Next(int maxValue) => (int)NextInt64(maxValue);

    /// <inheritdoc/>
    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    /// <inheritdoc/>
    public override long NextInt64() => (long)Below(long.MaxValue);

    /// <inheritdoc/>
    public override long NextInt64(long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxValue);
        return (long)Below((ulong)maxValue);
    }

    /// <inheritdoc/>
    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        return minValue + (long)Below((ulong)(maxValue - minValue));
    }

    /// <inheritdoc/>
    public override void NextBytes(byte[] buffer)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        NextBytes(buffer.AsSpan());
    }

    /// <inheritdoc/>
    public override void NextBytes(Span<byte> buffer)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        while (!buffer.IsEmpty)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(word, NextBits());
            var count = Math.Min(word.Length, buffer.Length);
            word[..count].CopyTo(buffer);
            buffer = buffer[count..];
        }
    }

    /// <inheritdoc/>
    protected override double Sample() => NextDouble();

    internal bool HasStateOf(Rng other) =>
        (state.S0, state.S1, state.S2, state.S3) == (other.state.S0, other.state.S1, other.state.S2, other.state.S3);

    /// <summary>
    /// Moves to the start of the stream with this key, so that coupled chains can replay the same numbers.
    /// </summary>
    internal Rng Restart(ulong key)
    {
        state.S0 = StableHash.Mix(key);
        state.S1 = StableHash.Mix(key += StableHash.Increment);
        state.S2 = StableHash.Mix(key += StableHash.Increment);
        state.S3 = StableHash.Mix(key + StableHash.Increment);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong NextBits()
    {
        ulong s0 = state.S0, s1 = state.S1, s2 = state.S2 ^ s0, s3 = state.S3 ^ s1;
        state.S0 = s0 ^ s3;
        state.S1 = s1 ^ s2;
        state.S2 = s2 ^ (s1 << 17);
        state.S3 = BitOperations.RotateLeft(s3, 45);
        return BitOperations.RotateLeft(s1 * 5, 7) * 9;
    }

    // Lemire (2019): multiply and keep the high word, rejecting the few products that would bias it.
    private ulong Below(ulong bound)
    {
        if (player is not null)
        {
            return player.NextBelow(bound);
        }

        var result = Math.BigMul(bound, NextBits(), out var low);
        if (low < bound)
        {
            var threshold = (0 - bound) % bound;
            while (low < threshold)
            {
                result = Math.BigMul(bound, NextBits(), out low);
            }
        }

        return result;
    }

    // Padding keeps two threads' generators off one cache line.
    [StructLayout(LayoutKind.Explicit, Size = 160)]
    private struct PaddedState
    {
        [FieldOffset(64)] public ulong S0;
        [FieldOffset(72)] public ulong S1;
        [FieldOffset(80)] public ulong S2;
        [FieldOffset(88)] public ulong S3;
    }
}

using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace McmcAssert.Estimators;

/// <summary>
/// Lagged products at every lag, through the Fourier transform. A power spectrum needs no particular order of
/// frequencies, so the forward pass leaves them bit-reversed and the backward pass takes them so. That makes it several
/// times faster than a general FFT.
/// </summary>
internal readonly ref struct PowerSpectrum
{
    // The twiddle factors of a stage of size 2h lie at h to 2h − 1.
    private readonly Span<double> cosines, sines;

    private PowerSpectrum(Span<double> cosines, Span<double> sines)
    {
        this.cosines = cosines;
        this.sines = sines;
        var (half, quarter) = (cosines.Length / 2, cosines.Length / 4);
        for (var k = 0; k < quarter; k++)
        {
            var (sin, cos) = Math.SinCos(-Math.PI * k / half);
            (cosines[half + k], sines[half + k]) = (cos, sin);
            (cosines[half + quarter + k], sines[half + quarter + k]) = (sin, -cos);
        }

        for (var i = half - 1; i > 0; i--)
        {
            (cosines[i], sines[i]) = (cosines[2 * i], sines[2 * i]);
        }
    }

    /// <summary>
    /// Σ xᵢ·xᵢ₊ₖ for each k below <paramref name="lags"/>, added over consecutive series of one length.
    /// </summary>
    public static double[] LaggedProducts(ReadOnlySpan<double> series, int length, int lags)
    {
        // The padding keeps the circular products from wrapping round.
        var size = checked((int)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(8L, (long)length + lags - 1)));
        using IMemoryOwner<double> a = Rent(), b = Rent(), c = Rent(), d = Rent(), e = Rent();
        var transform = new PowerSpectrum(a.Memory.Span[..size], b.Memory.Span[..size]);
        Span<double> power = c.Memory.Span[..size], re = d.Memory.Span[..size], im = e.Memory.Span[..size];
        power.Clear();

        // Two series go in at once: the real part of the lagged products of x + iy is the sum of those of x and y.
        while (!series.IsEmpty)
        {
            series = Load(Load(series, length, re), length, im);
            transform.Forward(re, im);
            TensorPrimitives.MultiplyAdd<double>(re, re, power, power);
            TensorPrimitives.MultiplyAdd<double>(im, im, power, power);
        }

        im.Clear();
        transform.Backward(power, im);
        var products = power[..lags].ToArray();
        TensorPrimitives.Divide(products, size, products);
        return products;

        IMemoryOwner<double> Rent() => MemoryPool<double>.Shared.Rent(size);
    }

    private static ReadOnlySpan<double> Load(ReadOnlySpan<double> series, int length, Span<double> padded)
    {
        var count = Math.Min(length, series.Length);
        series[..count].CopyTo(padded);
        padded[count..].Clear();
        return series[count..];
    }

    private static Span<Vector256<double>> Vectors(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    private static void ForwardFour(Span<double> re, Span<double> im)
    {
        double ar = re[0] + re[2], ai = im[0] + im[2], br = re[1] + re[3], bi = im[1] + im[3];
        double cr = re[0] - re[2], ci = im[0] - im[2], dr = im[1] - im[3], di = re[3] - re[1];
        (re[0], im[0], re[1], im[1]) = (ar + br, ai + bi, ar - br, ai - bi);
        (re[2], im[2], re[3], im[3]) = (cr + dr, ci + di, cr - dr, ci - di);
    }

    private static void BackwardFour(Span<double> re, Span<double> im)
    {
        double ar = re[0] + re[1], ai = im[0] + im[1], br = re[0] - re[1], bi = im[0] - im[1];
        double cr = re[2] + re[3], ci = im[2] + im[3], dr = im[3] - im[2], di = re[2] - re[3];
        (re[0], im[0], re[1], im[1]) = (ar + cr, ai + ci, br + dr, bi + di);
        (re[2], im[2], re[3], im[3]) = (ar - cr, ai - ci, br - dr, bi - di);
    }

    // Decimation in frequency (Gentleman & Sande 1966).
    private void Forward(Span<double> re, Span<double> im)
    {
        var half = re.Length / 2;
        Span<Vector256<double>> x =
            Vectors(re), y =
                Vectors(im), cos = Vectors(cosines.Slice(half, half)), sin = Vectors(sines.Slice(half, half));
        for (int i = 0, j = cos.Length; i < cos.Length; i++, j++)
        {
            Vector256<double> dx = x[i] - x[j], dy = y[i] - y[j];
            (x[i], y[i]) = (x[i] + x[j], y[i] + y[j]);
            (x[j], y[j]) = (dx * cos[i] - dy * sin[i], dx * sin[i] + dy * cos[i]);
        }

        if (half == 4)
        {
            ForwardFour(re[..4], im[..4]);
            ForwardFour(re[4..], im[4..]);
        }
        else
        {
            Forward(re[..half], im[..half]);
            Forward(re[half..], im[half..]);
        }
    }

    // Undoes Forward stage by stage, but for a factor of the size.
    private void Backward(Span<double> re, Span<double> im)
    {
        var half = re.Length / 2;
        if (half == 4)
        {
            BackwardFour(re[..4], im[..4]);
            BackwardFour(re[4..], im[4..]);
        }
        else
        {
            Backward(re[..half], im[..half]);
            Backward(re[half..], im[half..]);
        }

        Span<Vector256<double>> x =
            Vectors(re), y =
                Vectors(im), cos = Vectors(cosines.Slice(half, half)), sin = Vectors(sines.Slice(half, half));
        for (int i = 0, j = cos.Length; i < cos.Length; i++, j++)
        {
            Vector256<double> dx = x[j] * cos[i] + y[j] * sin[i], dy = y[j] * cos[i] - x[j] * sin[i];
            (x[j], y[j]) = (x[i] - dx, y[i] - dy);
            (x[i], y[i]) = (x[i] + dx, y[i] + dy);
        }
    }
}

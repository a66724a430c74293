using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// The mean autocovariance, with divisor n, of consecutive centred series of one length. Lags are computed as they are
/// asked for: directly while they are few, as in most chains, and then all at once by FFT, so that a slow chain costs
/// n·log n and not n².
/// </summary>
internal sealed class Autocovariances(ReadOnlyMemory<double> series, int length)
{
    private const int LagsPerPass = 16;
    private const int MaxDirectLags = 320;

    // Small enough to stay in the first-level cache for all the lags of a pass.
    private const int ChunkLength = 2048;

    private double[] products = [];

    /// <summary>The lag must be below the length of a series.</summary>
    public double this[int lag]
    {
        get
        {
            if (lag >= products.Length)
            {
                Extend(lag < MaxDirectLags ? Math.Min(length, lag + LagsPerPass) : length);
            }

            return products[lag] / series.Length;
        }
    }

    /// <summary>Lags 0 to <paramref name="count"/> − 1, for a caller that knows how many it needs.</summary>
    public double[] First(int count)
    {
        if (count > products.Length)
        {
            Extend(count);
        }

        return Array.ConvertAll(products[..count], product => product / series.Length);
    }

    private void Extend(int lags)
    {
        if (lags > MaxDirectLags + LagsPerPass)
        {
            products = PowerSpectrum.LaggedProducts(series.Span, length, lags);
            return;
        }

        var known = products.Length;
        Array.Resize(ref products, lags);
        for (var offset = 0; offset < series.Length; offset += length)
        {
            var one = series.Span.Slice(offset, length);
            for (var start = 0; start < length; start += ChunkLength)
            {
                for (var lag = known; lag < Math.Min(lags, length - start); lag++)
                {
                    var count = Math.Min(ChunkLength, length - start - lag);
                    products[lag] += TensorPrimitives.Dot(one.Slice(start, count), one.Slice(start + lag, count));
                }
            }
        }
    }
}

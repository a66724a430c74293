using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// An estimate from one chain of σ², the limit of n·Var(mean of n draws), and the standard error of the mean that it
/// gives.
/// </summary>
/// <remarks>
/// Each estimator assumes a central limit theorem, and is too small unless the chain is many autocorrelation times
/// long. A batch or window has length b = ⌊√n⌋ unless one is given, and must be long against that time too. There must
/// be at least 4 draws, and at least 2·b.
/// </remarks>
public sealed record AsymptoticVariance
{
    private const int MinDraws = 4;

    private AsymptoticVariance(double value, double standardError, UndefinedReason? undefined) =>
        (Value, StandardError, Undefined) = (value, standardError, undefined);

    /// <summary>
    /// σ̂²; NaN if it is undefined. Being a square, it leaves a double's range for scales beyond 1e±150.
    /// </summary>
    public double Value { get; }

    /// <summary>√(σ̂²/n), at any scale; NaN if it is undefined.</summary>
    public double StandardError { get; }

    /// <summary>Why there is no estimate; null if there is one.</summary>
    public UndefinedReason? Undefined { get; }

    /// <summary>
    /// Geyer's (1992) initial sequence estimator, which needs no tuning. It assumes a reversible chain.
    /// </summary>
    public static AsymptoticVariance Geyer(
        ReadOnlySpan<double> draws, InitialSequence sequence = InitialSequence.Monotone) =>
        Enum.IsDefined(sequence)
            ? Estimate(draws, null, (values, _) => GeyerSum.Of(values, sequence))
            : throw new ArgumentOutOfRangeException(nameof(sequence), "sequence must be Positive, Monotone or Convex.");

    /// <summary>
    /// b/(a − 1)·Σ(batch mean − mean)² over the first a = ⌊n/b⌋ batches, about the mean of all n draws.
    /// </summary>
    public static AsymptoticVariance BatchMeans(ReadOnlySpan<double> draws, int? batchLength = null) =>
        Estimate(draws, batchLength, Batches);

    /// <summary>
    /// (b/n)·Σ(window mean − mean)² over all n − b + 1 windows. Its variance is a third less than that of plain batch
    /// means.
    /// </summary>
    public static AsymptoticVariance OverlappingBatchMeans(ReadOnlySpan<double> draws, int? batchLength = null) =>
        Estimate(draws, batchLength, Windows);

    /// <summary>
    /// Twice the batch means estimate at b, less that at ⌊b/3⌋ (Vats &amp; Flegal 2022). It offsets the downward bias
    /// on a positively correlated chain, at the price of more variance. It needs b ≥ 3.
    /// </summary>
    public static AsymptoticVariance LugsailBatchMeans(ReadOnlySpan<double> draws, int? batchLength = null) => Estimate(
        draws,
        Require.AtLeast(batchLength ?? Math.Max(3, DefaultLength(draws.Length)), 3, nameof(batchLength)),
        (values, b) => 2 * Batches(values, b) - Batches(values, b / 3));

    /// <summary>
    /// The spectral estimate γ̂₀ + 2·Σ wᵢγ̂ᵢ over lags below b, with the Bartlett window wᵢ = 1 − i/b.
    /// </summary>
    public static AsymptoticVariance Bartlett(ReadOnlySpan<double> draws, int? windowLength = null) =>
        Estimate(draws, windowLength, (values, b) => Spectral(values, b, x => 1 - x), nameof(windowLength));

    /// <summary>The spectral estimate with the Tukey-Hanning window wᵢ = (1 + cos(πi/b))/2.</summary>
    public static AsymptoticVariance TukeyHanning(ReadOnlySpan<double> draws, int? windowLength = null) =>
        Estimate(draws, windowLength, (values, b) =>
            Spectral(values, b, x => (1 + double.CosPi(x)) / 2), nameof(windowLength));

    /// <summary>The estimate with its standard error, or "undefined" with the reason in words.</summary>
    public override string ToString() => Undefined is { } reason
        ? new Diagnostic(reason).ToString()
        : $"{Text.Number(Value)} (standard error of the mean {Text.Number(StandardError)})";

    internal static int DefaultLength(int draws) => Math.Max(1, (int)Math.Sqrt(draws));

    /// <summary>The batch means estimate, for centred values.</summary>
    internal static double Batches(double[] values, int length)
    {
        var (count, squares) = (values.Length / length, 0.0);
        for (var batch = 0; batch < count; batch++)
        {
            var sum = TensorPrimitives.Sum<double>(values.AsSpan(batch * length, length));
            squares += sum * sum;
        }

        return squares / length / (count - 1);
    }

    /// <summary>The overlapping batch means estimate, for centred values.</summary>
    internal static double Windows(double[] values, int length)
    {
        var sum = TensorPrimitives.Sum<double>(values.AsSpan(0, length));
        var squares = sum * sum;
        for (var i = length; i < values.Length; i++)
        {
            sum += values[i] - values[i - length];
            squares += sum * sum;
        }

        return squares / length / values.Length;
    }

    private static double Spectral(double[] values, int length, Func<double, double> window) =>
        new Autocovariances(values, values.Length)
            .First(length).Select((gamma, lag) => lag == 0 ? gamma : 2 * window((double)lag / length) * gamma).Sum();

    private static AsymptoticVariance Estimate(
        ReadOnlySpan<double> draws, int? length, Func<double[], int, double> estimator,
        string lengthName = "batchLength")
    {
        var b = Require.AtLeast(length ?? DefaultLength(draws.Length), 1, lengthName);
        if (draws.Length < Math.Max(MinDraws, 2L * b))
        {
            return None(UndefinedReason.TooShort);
        }

        var values = GC.AllocateUninitializedArray<double>(draws.Length);
        var scaling = Scaling.Standardise(draws, values);
        if (scaling.Defect is { } defect)
        {
            return None(defect);
        }

        var variance = estimator(values, b);
        return variance > 0
            ? new(variance * scaling.Unit * scaling.Unit, Math.Sqrt(variance / draws.Length) * scaling.Unit, null)
            : None(UndefinedReason.NotPositive);
    }

    private static AsymptoticVariance None(UndefinedReason reason) => new(double.NaN, double.NaN, reason);
}

using System.Runtime.Intrinsics;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Data columns for likelihoods that take eight rows at a time. The width is fixed, so every machine adds in the same
/// order.
/// </summary>
internal static class Packed
{
    /// <summary>The last vector is filled up with zeros.</summary>
    public static Vector512<double>[] Column(IEnumerable<double> values) =>
        [.. values.Chunk(Vector512<double>.Count).Select(
            chunk => Vector512.Create<double>([.. chunk, .. new double[Vector512<double>.Count - chunk.Length]]))];
}

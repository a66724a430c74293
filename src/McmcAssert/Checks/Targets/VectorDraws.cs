namespace McmcAssert.Checks;

/// <summary>
/// The draws of a vector state are not all of one length. It is an error in the call, and no verdict.
/// </summary>
internal sealed record LengthsDiffer : Reason;

/// <summary>Refuses the draws of a vector state that cannot be probed, from the first that a pilot keeps.</summary>
/// <param name="names">Null for x[0], x[1] and so on.</param>
internal sealed class VectorDraws(IReadOnlyList<string>? names)
{
    /// <summary>Memory goes as the square of the dimension, and the time to shape the probes as its cube.</summary>
    public const int MostCoordinates = 2000;

    private int firstLength = -1;

    public static double[] Usable(double[]? draw, int length)
    {
        if (draw is null)
        {
            throw new SamplerFaultException("the draw is null.");
        }

        if (draw.Length != length)
        {
            throw new UndecidableException(new LengthsDiffer());
        }

        foreach (var value in draw)
        {
            if (!double.IsFinite(value))
            {
                throw new SamplerFaultException($"the draw {StateText.Of(draw)} is not finite.");
            }
        }

        return draw;
    }

    /// <summary>A copy of a draw. It is called from several threads.</summary>
    public double[] Keep(double[]? draw)
    {
        if (draw?.Length > MostCoordinates)
        {
            throw new UndecidableException(
                $"the draws have {Text.Count(draw.Length)} coordinates, and at most {Text.Count(MostCoordinates)} can "
                + "be probed one by one. Give McmcTargets a symmetric move and some statistics, which have no such "
                + "limit, or check a smaller instance of the model.");
        }

        Interlocked.CompareExchange(ref firstLength, draw?.Length ?? -1, comparand: -1);
        return [.. Usable(draw, firstLength)];
    }

    public TargetSketch Sketch(IReadOnlyList<double[]> draws, LogDensity<double[]> density)
    {
        var length = draws[0].Length;
        return names is null || names.Count == length
            ? new(draws, density, names ?? [.. Enumerable.Range(0, length).Select(c => $"x[{c}]")])
            : throw new ArgumentException($"The chain names {names.Count} coordinates, but its draws have {length}.");
    }
}

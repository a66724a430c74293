namespace McmcAssert.Checks;

/// <summary>
/// A draw and pairs of points near it, whose log densities are asked for in batches. One chain reuses it.
/// </summary>
/// <param name="count">The most points of each draw, with the draw itself.</param>
internal sealed class Neighbours(LogDensity<double[]> density, int dimension, int count)
{
    // A batch holds about this many numbers, so that it stays in the processor's cache however long the states are.
    private const int NumbersPerBatch = 1 << 13;

    private readonly double[][] batch =
        [.. Enumerable.Range(0, Math.Clamp(NumbersPerBatch / dimension, 1, count)).Select(_ => new double[dimension])];

    private readonly double[] values = new double[count];
    private int evaluated;
    private int waiting;
    private int read;

    public void Start(double[] draw)
    {
        (evaluated, waiting, read) = (0, 0, 1);
        draw.CopyTo(Add(), 0);
    }

    /// <summary>Gives the array that the next point is to be written to.</summary>
    public double[] Add()
    {
        if (waiting == batch.Length)
        {
            Evaluate();
        }

        return batch[waiting++];
    }

    /// <summary>Adds the draw plus a multiple of a shift, and then the draw minus it.</summary>
    public void AddShifts(double[] draw, Shift shift, double multiple = 1)
    {
        shift.Apply(draw, multiple, Add());
        shift.Apply(draw, -multiple, Add());
    }

    public void Evaluate()
    {
        density.At(batch.AsSpan(0, waiting), draws: evaluated == 0 ? 1 : 0, values.AsSpan(evaluated));
        (evaluated, waiting) = (evaluated + waiting, 0);
    }

    /// <summary>The log density at the next point, less that at the draw.</summary>
    public double NextLogRatio() => values[read++] - values[0];

    /// <summary>The chances of accepting the moves to the next two points.</summary>
    public (double Up, double Down) NextAcceptances() =>
        (Barker.Acceptance(NextLogRatio()), Barker.Acceptance(NextLogRatio()));
}

namespace McmcAssert.Checks;

/// <summary>A pilot's draws, with what the log density says of moves from them.</summary>
internal sealed class PilotDraws
{
    /// <summary>Enough draws to measure the chance of accepting a move to about 0.03.</summary>
    public const int Trials = 64;

    // A bound or a flat direction shows from any draw, so a few will do.
    private const int TrialsOfACoordinate = 4;

    private readonly LogDensity<double[]> density;
    private readonly double[] logDensities;
    private readonly double[][] batch;

    /// <summary>Fails the check if a draw is outside the support.</summary>
    public PilotDraws(IReadOnlyList<double[]> draws, LogDensity<double[]> density)
    {
        (All, this.density) = (draws, density);
        batch = [.. Enumerable.Range(0, 2 * Trials).Select(_ => new double[draws[0].Length])];
        logDensities = Evaluate(draws.Count, areDraws: true, (i, point) => draws[i].CopyTo(point, 0));
        TrialDraws = Evenly([.. Enumerable.Range(0, draws.Count)], Trials);
    }

    public IReadOnlyList<double[]> All { get; }

    /// <summary>The indices of the draws that moves are tried from, spread over the pilot.</summary>
    public int[] TrialDraws { get; }

    /// <summary>Evenly spaced items, or all of them if they are too few.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * items.Count / most)])];

    public double LogDensityOf(int draw) => logDensities[draw];

    /// <summary>The mean chance of accepting a shift or its opposite.</summary>
    public double Acceptance(Shift shift) =>
        BothWays(Trials, (_, from, sign, to) => shift.Apply(from, sign, to)).Average(move => move.Acceptance);

    /// <summary>The mean chance of accepting a multiple of a shift, from some of these draws.</summary>
    public double Acceptance(IReadOnlyList<int> draws, Shift shift, double multiple) =>
        LogRatios(Evenly(draws, Trials), (_, from, to) => shift.Apply(from, multiple, to)).Average(Barker.Acceptance);

    /// <summary>Tries a move and its opposite, from the trial draws in turn.</summary>
    /// <param name="move">Given the trial's number, a draw and a sign, writes the point that the draw moves to.</param>
    public (int Trial, int Draw, double Sign, double Acceptance)[] BothWays(
        int trials, Action<int, double[], double, double[]> move)
    {
        int[] draws = [.. Enumerable.Range(0, 2 * trials).Select(i => TrialDraws[i / 2 % TrialDraws.Length])];
        var ratios = LogRatios(draws, (i, from, to) => move(i / 2, from, Sign(i), to));
        return [.. ratios.Select((ratio, i) => (i / 2, draws[i], Sign(i), Barker.Acceptance(ratio)))];

        static double Sign(int i) => i % 2 == 0 ? 1 : -1;
    }

    /// <summary>The change of the log density under a move from each of some draws.</summary>
    /// <param name="move">Given a place in the list and that draw, writes the point that the draw moves to.</param>
    public double[] LogRatios(int[] draws, Action<int, double[], double[]> move)
    {
        var values = Evaluate(draws.Length, areDraws: false, (i, point) => move(i, All[draws[i]], point));
        return [.. values.Select((value, i) => value - logDensities[draws[i]])];
    }

    /// <summary>Changes of the log density when one coordinate alone is moved either way.</summary>
    public IEnumerable<double> Changes(int coordinate, double step) =>
        Changes(point => point[coordinate] += step).Concat(Changes(point => point[coordinate] -= step));

    /// <summary>Changes of the log density when a few draws are edited, which may leave the model's domain.</summary>
    public IEnumerable<double> Changes(Action<double[]> edit) => Evenly(TrialDraws, TrialsOfACoordinate).Select(draw =>
    {
        double[] point = [.. All[draw]];
        edit(point);
        return density.Try(point) - logDensities[draw];
    });

    private double[] Evaluate(int count, bool areDraws, Action<int, double[]> write)
    {
        var values = new double[count];
        for (var first = 0; first < count; first += batch.Length)
        {
            var size = Math.Min(batch.Length, count - first);
            for (var i = 0; i < size; i++)
            {
                write(first + i, batch[i]);
            }

            density.At(batch.AsSpan(0, size), areDraws ? size : 0, values.AsSpan(first));
        }

        return values;
    }
}

using System.Numerics.Tensors;

namespace McmcAssert.Checks;

/// <summary>A pilot's draws, with what the log density says of shifts from them.</summary>
internal sealed class PilotDraws
{
    public const int Trials = 64;

    private const int TrialsOfACoordinate = 4;

    private readonly LogDensity<double[]> density;
    private readonly (double[] Draw, double LogDensity)[] trials;

    /// <summary>Fails the check if a draw is outside the support.</summary>
    public PilotDraws(IReadOnlyList<double[]> draws, LogDensity<double[]> density)
    {
        (All, this.density) = (draws, density);
        var logDensities = new double[draws.Count];
        for (var first = 0; first < draws.Count; first += Trials)
        {
            double[][] copies = [.. draws.Skip(first).Take(Trials).Select(draw => draw.ToArray())];
            density.At(copies, copies.Length, logDensities.AsSpan(first));
        }
        trials = [.. Enumerable.Range(0, Trials).Select(i => (int)((long)i * draws.Count / Trials)).Select(
            i => (draws[i], logDensities[i]))];
    }

    public IReadOnlyList<double[]> All { get; }

    /// <summary>The mean chance of accepting a shift or its opposite.</summary>
    public double Acceptance(double[] shift) => Moves([shift]).Average(move => move.Acceptance);

    /// <summary>Tries the shifts in turn, both ways, from draws spread over the pilot.</summary>
    public IEnumerable<(double[] From, double[] To, double Acceptance)> Moves(IReadOnlyList<double[]> shifts) => Moves(
        Math.Max(Trials, shifts.Count),
        (i, from, sign, to) => TensorPrimitives.MultiplyAdd<double>(shifts[i % shifts.Count], sign, from, to));

    /// <param name="move">Given the trial's number, a draw and a sign, writes the point that the draw moves to.</param>
    public IEnumerable<(double[] From, double[] To, double Acceptance)> Moves(
        int count, Action<int, double[], double, double[]> move)
    {
        for (var i = 0; i < count; i++)
        {
            var (draw, logDensity) = trials[i % Trials];
            foreach (var sign in (double[])[1, -1])
            {
                var point = new double[draw.Length];
                move(i, draw, sign, point);
                yield return (draw, point, Barker.Acceptance(density.AtNeighbour([.. point]) - logDensity));
            }
        }
    }

    /// <summary>
    /// Changes of the log density when one coordinate alone is moved either way, which may leave the model's domain.
    /// </summary>
    public IEnumerable<double> Changes(int coordinate, double step) =>
        from trial in trials.Where((_, i) => i % (Trials / TrialsOfACoordinate) == 0)
        from change in new[] { step, -step }
        select density.Try(
            [.. trial.Draw.Select((value, c) => c == coordinate ? value + change : value)]) - trial.LogDensity;
}

using McmcAssert.Sampling;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>
/// A worker's functions of a state: its log density, gradient and moves, and the start that goes with them.
/// </summary>
internal sealed class ServedFunctions(Caller caller) : ILogDensity<double[]>
{
    public void Evaluate(ReadOnlySpan<double[]> points, Span<double> values)
    {
        if (points.IsEmpty)
        {
            return;
        }

        var reply = Ask("density", points, columns: 1);
        for (var i = 0; i < reply.Rows.Length; i++)
        {
            values[i] = reply.Rows[i][0];
        }

        if (reply.Error is { } error)
        {
            throw new LogDensityException(reply.Rows.Length, error);
        }
    }

    public double LogDensity(double[] point) => Ask("density", [point], columns: 1).Whole().Rows[0][0];

    public double[] Gradient(double[] point) => Ask("gradient", [point], point.Length).Whole().Rows[0];

    public double[] Start(Rng rng) => ServedChain.AskForStart(caller, chain: 0, rng.NextInt64()).Rows[0];

    public IVectorMove Move(string name, int index) => new ServedMove(this, name, index);

    /// <summary>The names that the worker gives with its first start, if any.</summary>
    public string[]? AskForNames(long seed) => ServedChain.AskForStart(caller, chain: 0, seed).Details.Names;

    /// <summary>Asks for a row of results at each of some points.</summary>
    private Reply Ask(string verb, ReadOnlySpan<double[]> points, int columns, string more = "")
    {
        var count = points.Length;
        return caller.Ask(
            verb, $"{count} {points[0].Length}{more}", (rows, sent) => rows == count && sent == columns, points);
    }

    private sealed record ServedMove(ServedFunctions Functions, string Name, int Index) : IVectorMove
    {
        public void Apply(ReadOnlySpan<double[]> states, Span<double[]?> results, Rng rng)
        {
            if (states.IsEmpty)
            {
                return;
            }

            var reply = Functions.Ask("move", states, states[0].Length, $" {Index} {rng.NextInt64()}");
            for (var i = 0; i < reply.Rows.Length; i++)
            {
                results[i] = reply.Rows[i];
            }

            if (reply.Error is { } error)
            {
                throw new MoveException(reply.Rows.Length, error);
            }
        }
    }
}

using System.Runtime.CompilerServices;

namespace McmcAssert;

/// <summary>
/// Normal draws by Marsaglia &amp; Tsang's (2000) ziggurat, with layer and position taken from separate bits.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.654152885361009;
    private const double LayerArea = 0.004928673233974658;

    private static readonly double[] Edges = ComputeEdges();
    private static readonly double[] Heights = Array.ConvertAll(Edges, Density);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Next(Rng rng)
    {
        var bits = rng.NextBits();
        var layer = (int)(bits & (Layers - 1));
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : OutsideCore(rng, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double OutsideCore(Rng rng, int layer, double x)
    {
        if (layer == 0)
        {
            return Math.CopySign(Tail(rng), x);
        }

        var height = Heights[layer] + rng.NextDouble() * (Heights[layer + 1] - Heights[layer]);
        return height < Density(x) ? x : Next(rng);
    }

    private static double Tail(Rng rng)
    {
        while (true)
        {
            var excess = -Math.Log(1 - rng.NextDouble()) / TailStart;
            if (-2 * Math.Log(1 - rng.NextDouble()) > excess * excess)
            {
                return TailStart + excess;
            }
        }
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double[] ComputeEdges()
    {
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Density(TailStart);
        edges[1] = TailStart;
        for (var layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[layer - 1] + Density(edges[layer - 1])));
        }

        // Platforms' Log and Exp differ in the last bit. Rounding to a 2⁻³² grid gives them all one table.
        return Array.ConvertAll(edges, edge => Math.ScaleB(Math.Round(Math.ScaleB(edge, 32)), -32));
    }
}

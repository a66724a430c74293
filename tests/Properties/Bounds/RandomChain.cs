using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

/// <summary>A property over random chains, with a fixed seed.</summary>
public sealed class ChainPropertyAttribute : PropertyAttribute
{
    public ChainPropertyAttribute() => (Arbitrary, Replay, MaxTest, QuietOnSuccess) = ([typeof(RandomChain)], "(20,26123)", 200, true);
}

/// <summary>A small ergodic chain with an integer statistic that is not constant, and a run length.</summary>
public sealed record RandomChain(int[][] Weights, int[] Values, int Steps)
{
    public FiniteChain Exact => field ??= new(Kernel.ToArray());

    public Matrix<double> Kernel => Matrix<double>.Build.DenseOfRows(Weights.Select(row => row.Select(weight => (double)weight))).NormalizeRows(1);

    public double Mean => Exact.Mean(F);

    /// <summary>Weights span five orders of magnitude, so that slow, antithetic and rare-event chains all come up.</summary>
    public static Arbitrary<RandomChain> Generate() => Arb.From(
        from states in Gen.Choose(2, 5)
        from reversible in Gen.Elements(true, false)
        from weights in Gen.Elements(0, 0, 1, 3, 10, 30, 100, 1000).ArrayOf(states).ArrayOf(states)
        from values in Gen.Choose(0, 2).ArrayOf(states).Where(values => values.Distinct().Count() > 1)
        from steps in Gen.Elements(1, 2, 3, 7, 20, 60, 200, 400)
        select new RandomChain(Ergodic(weights, reversible), values, steps));

    public double F(int state) => Values[state];

    /// <summary>The law of the sum of <see cref="Steps"/> stationary values, by dynamic programming.</summary>
    public double[] LawOfSum()
    {
        var (kernel, size) = (Kernel.ToArray(), 2 * Steps + 1);
        double[][] joint = [.. Exact.StationaryLaw.Select(probability => (double[])[probability, .. new double[size - 1]])];
        for (var step = 0; step < Steps; step++)
        {
            double[][] next = [.. Values.Select(_ => new double[size])];
            for (var from = 0; from < Values.Length; from++)
            {
                for (var to = 0; to < Values.Length; to++)
                {
                    for (var sum = 0; sum <= 2 * step; sum++)
                    {
                        next[to][sum + Values[to]] += joint[from][sum] * kernel[from, to];
                    }
                }
            }

            joint = next;
        }

        return [.. Enumerable.Range(0, size).Select(sum => joint.Sum(state => state[sum]))];
    }

    /// <summary>The exact chances of missing the mean by a tolerance or more, just inside each point where they jump.</summary>
    public IEnumerable<(double Tol, double Above, double Below)> ExactTails()
    {
        var (law, mean) = (LawOfSum(), Mean);
        var deviations = law.Select((_, sum) => (double)sum / Steps - mean).ToArray();
        return deviations.Where((deviation, sum) => Math.Abs(deviation) > 1e-6 && sum % (1 + Steps / 25) == 0)
            .Select(deviation => Math.Abs(deviation) * (1 - 1e-12))
            .Select(tol => (tol, law.Where((_, sum) => deviations[sum] >= tol).Sum(), law.Where((_, sum) => deviations[sum] <= -tol).Sum()));
    }

    public override string ToString() =>
        $"weights [{string.Join("; ", Weights.Select(row => string.Join(' ', row)))}], values [{string.Join(' ', Values)}], {Steps} steps";

    private static int[][] Ergodic(int[][] weights, bool reversible)
    {
        weights[0][0]++;
        for (var state = 0; state < weights.Length; state++)
        {
            weights[state][(state + 1) % weights.Length]++;
        }

        return [.. weights.Select((row, from) => row.Select((weight, to) => weight + (reversible ? weights[to][from] : 0)).ToArray())];
    }
}

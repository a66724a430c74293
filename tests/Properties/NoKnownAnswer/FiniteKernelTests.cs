using FsCheck.Xunit;
using McmcAssert.Bounds;
using McmcAssert.FiniteKernels;
using static McmcAssert.Tests.NoKnownAnswer.FiniteSamplers;

namespace McmcAssert.Tests.NoKnownAnswer;

public class FiniteKernelTests
{
    [Fact]
    public void Ring_HasItsMatrixAndGap()
    {
        var matrix = Chain.FromFiniteKernel(RingStates, Ring(term => term)).Facts.Matrix!;

        double[][] expected = [[.1, .6, 0, .3], [.3, .25, .45, 0], [0, .3, .3, .4], [.075, 0, .3, .625]];
        Assert.All(RingStates, from => Assert.All(RingStates, to => Assert.Equal(expected[from][to], matrix[from, to], 1e-15)));
        Assert.Equal(0.473907649004, matrix.SpectralGap!.Value, 1e-12);
    }

    [Property(MaxTest = 40, Replay = "(1,1)")]
    public void RandomRows_AreReadBack(int seed)
    {
        var random = new Rng(seed);
        var count = random.Next(2, 13);

        // Zeros, and entries over many orders of magnitude.
        double[] weights = [1, .. Enumerable.Range(1, count - 1).Select(_ => random.Next(4) == 0 ? 0 : Math.Pow(random.NextDouble(), 8))];
        random.Shuffle(weights);
        var row = Array.ConvertAll(weights, weight => weight / weights.Sum());

        AssertRow(row, rng =>
        {
            var (next, left) = (0, rng.NextDouble());
            while ((left -= row[next]) >= 0)
            {
                next++;
            }

            return next;
        });
        AssertRow(row, rng =>
        {
            while (true)
            {
                var next = rng.Next(count);
                if (rng.NextDouble() < weights[next])
                {
                    return next;
                }
            }
        });
        AssertRow(
            [1 - weights[1..].Sum() / count, .. weights[1..].Select(weight => weight / count)],
            rng => (int)(rng.NextDouble() * count) is var next && Math.Log(rng.NextDouble()) < Math.Log(weights[next]) ? next : 0);
    }

    [Fact]
    public void ThresholdsThatBarelyDiffer_AreToldApart() =>
        AssertRow([0.5 - 0.3e-9, 0.5 + 0.3e-9], rng => (rng.NextDouble() < 0.3 ? 0.5 + 1e-9 : 0.5) > rng.NextDouble() ? 1 : 0);

    [Fact]
    public void RangeBetweenEqualOutcomes_IsFoundAtRandom() => AssertRow([0.99, 0.01], rng => rng.NextDouble() is >= 0.3 and < 0.31 ? 1 : 0);

    [Fact]
    public void LoopWithManyWaysToRetry_IsSummed() => AssertRow([0, 0.4, 0.3, 0.2, 0.1], rng =>
    {
        int a, b;
        do
        {
            (a, b) = (rng.Next(5), rng.Next(5));
        }
        while (a == b);
        return Math.Abs(a - b);
    });

    [Fact]
    public void LoopThatGivesUp_IsNotTakenForEndless() => AssertRow([Math.Pow(0.5, 30), 1 - Math.Pow(0.5, 30)], rng =>
        Enumerable.Range(0, 30).Any(_ => rng.NextDouble() < 0.5) ? 1 : 0);

    [Fact]
    public void LoopThatCounts_IsFollowed() => AssertRow([4 / 7.0, 2 / 7.0, 1 / 7.0], rng =>
    {
        var heads = 0;
        while (rng.Next(2) == 0)
        {
            heads++;
        }

        return heads % 3;
    });

    [Fact]
    public void OtherMethodsOfRandom_AreRead()
    {
        AssertRow([0.75, 0.25], rng => rng.NextSingle() < 0.25f ? 1 : 0);
        AssertRow([0, 0.5, 0.5], rng => (int)rng.NextInt64(1, 3));
        AssertRow([0.25, 0.75], rng => rng.GetItems([0, 1, 1, 1], 1)[0]);
        AssertRow([1 / 3.0, 1 / 3.0, 1 / 3.0], rng =>
        {
            int[] order = [0, 1, 2];
            rng.Shuffle(order);
            return order[0];
        });
        AssertRow([0.2, 0.3, 0.5], rng => MathNet.Numerics.Distributions.Categorical.Sample(rng, [2, 3, 5]));
    }

    [Fact]
    public void OtherChecks_AreGuaranteedAndSayOnWhat()
    {
        var chain = Chain.FromFiniteKernel(Spins(4), RandomScan);
        var tanh = Math.Tanh(Beta);

        var verdict = Mcmc.EstimateWithin((tanh + Math.Pow(tanh, 3)) / (1 + Math.Pow(tanh, 4)), chain, s => s[0] * s[1], 0.05, 1e-6);

        Assert.Equal(Assurance.Guaranteed, verdict.Is(Outcome.Passed).Assurance);
        Assert.Contains("if no outcome hides", chain.Facts.MatrixInput!.ToString());
        Mcmc.EstimateWithin(0.6, chain, s => s[0] * s[1], 0.05, 1e-6).Is(Outcome.Failed);
    }

    [Fact]
    public void ChainThatCannotBeUsed_IsAnArgumentError()
    {
        Assert.Contains("state b cannot be reached from state a", Refusal(["a", "b"], (s, _) => s));
        Assert.Contains("period 2", Refusal([5, 7], (s, _) => 12 - s));
        Assert.Contains("NextGaussian", Refusal([0, 1], (_, rng) => rng.NextGaussian() > 0 ? 1 : 0));
        Assert.Contains("more than 2,048 states", Refusal(Enumerable.Range(0, int.MaxValue), (s, _) => s));
        Assert.Contains("[1] is listed twice", Refusal<int[]>([[1], [1]], (s, _) => s));
        Assert.Contains("at least one state", Refusal<int>([], (s, _) => s));

        static string Refusal<T>(IEnumerable<T> states, Func<T, Rng, T> step) =>
            Assert.Throws<ArgumentException>(() => Chain.FromFiniteKernel(states, step)).Message;
    }

    [Fact]
    public void LargeSpectrum_MatchesTheClosedForm()
    {
        const int Count = 101;
        var walk = Enumerable.Range(0, Count)
            .Select(from => Enumerable.Range(0, Count).Select(to => Math.Abs(from - to) is 1 or Count - 1 ? 0.5 : 0).ToArray());

        var spectrum = new SymmetricSpectrum([.. walk]);

        Assert.Equal(1, spectrum.Largest(0), 1e-14);
        Assert.Equal(Math.Cos(2 * Math.PI / Count), spectrum.Largest(1), 1e-14);
        Assert.Equal(-Math.Cos(Math.PI / Count), spectrum.Largest(Count - 1), 1e-14);
    }

    private static void AssertRow(double[] expected, Func<Rng, int> draw)
    {
        var kernel = new FiniteKernel<int>(Enumerable.Range(0, expected.Length), (_, rng) => draw(rng));
        var row = kernel.ReadRow(0, new Rng(1), confirmations: 2000, _ => { });
        Assert.All(expected.Zip(row.Chances), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }
}

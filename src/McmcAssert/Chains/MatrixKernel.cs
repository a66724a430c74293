using McmcAssert.Bounds;

namespace McmcAssert;

/// <summary>Steps a finite chain by inverting each row's distribution function.</summary>
internal sealed class MatrixKernel(FiniteChain matrix)
{
    private readonly Choice stationary = new(matrix.StationaryLaw);

    private readonly Choice[] rows =
        [.. Enumerable.Range(0, matrix.StateCount).Select(
            from => new Choice([.. Enumerable.Range(0, matrix.StateCount).Select(to => matrix[from, to])]))];

    public int DrawStationary(Rng rng) => stationary.Draw(rng);

    public int Step(int state, Rng rng) => rows[state].Draw(rng);

    private sealed class Choice
    {
        // Only possible states are listed, so rounding can never lead to an impossible one.
        private readonly int[] states;
        private readonly double[] cumulative;

        public Choice(IReadOnlyList<double> probabilities)
        {
            var sum = 0.0;
            states = [.. Enumerable.Range(0, probabilities.Count).Where(state => probabilities[state] > 0)];
            cumulative = Array.ConvertAll(states, state => sum += probabilities[state]);
        }

        public int Draw(Rng rng)
        {
            var (uniform, low, high) = (rng.NextDouble(), 0, states.Length - 1);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = uniform < cumulative[middle] ? (low, middle) : (middle + 1, high);
            }

            return states[low];
        }
    }
}

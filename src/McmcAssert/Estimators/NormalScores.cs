using MathNet.Numerics.Distributions;

namespace McmcAssert.Estimators;

/// <summary>
/// Rank normalisation (Vehtari et al. 2021, eq. 14) of the draws in the first <paramref name="count"/> places.
/// Tied draws share their average rank.
/// </summary>
internal sealed class NormalScores(SortedDraws sorted, int count)
{
    // Scores are odd about the middle rank, and folding asks for each again. A 0 stands for one not yet computed.
    private readonly double[] lowerHalf = new double[(count + 1) / 2];

    /// <summary>Writes each draw's score at its place.</summary>
    public void OfDraws(Span<double> scores) => Write(sorted.Values, sorted.Places, scores);

    /// <summary>Writes the score of each draw's distance from the median (eq. 15), merging outwards instead of sorting again.</summary>
    public void OfFoldedDraws(Span<double> scores)
    {
        var (values, median) = (sorted.Values, sorted.Interpolated(0.5));
        var (distances, places) = (GC.AllocateUninitializedArray<double>(values.Length), GC.AllocateUninitializedArray<int>(values.Length));
        for (int i = 0, above = values.Length / 2, below = above - 1; i < values.Length; i++)
        {
            var next = below < 0 || (above < values.Length && values[above] - median <= median - values[below]) ? above++ : below--;
            (distances[i], places[i]) = (Math.Abs(values[next] - median), sorted.Places[next]);
        }

        Write(distances, places, scores);
    }

    private void Write(double[] ascending, int[] places, Span<double> scores)
    {
        for (int start = 0, end = 0, ranked = 0; start < ascending.Length; start = end)
        {
            var tied = 0;
            for (; end < ascending.Length && ascending[end] == ascending[start]; end++)
            {
                tied += places[end] < count ? 1 : 0;
            }

            var score = tied == 0 ? 0 : tied % 2 == 1 ? OfWholeRank(ranked + tied / 2) : OfRank(ranked + (tied - 1) / 2.0);
            for (var i = start; i < end; i++)
            {
                if (places[i] < count)
                {
                    scores[places[i]] = score;
                }
            }

            ranked += tied;
        }
    }

    private double OfWholeRank(int rank)
    {
        var mirrored = Math.Min(rank, count - 1 - rank);
        ref var score = ref lowerHalf[mirrored];
        if (score == 0)
        {
            score = OfRank(mirrored);
        }

        return mirrored == rank ? score : -score;
    }

    // Ranks count from 0 here.
    private double OfRank(double rank) => Normal.InvCDF(0, 1, (rank + 0.625) / (count + 0.25));
}

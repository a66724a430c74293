using MathNet.Numerics.Distributions;

namespace McmcAssert.Estimators;

/// <summary>
/// Rank normalisation (Vehtari et al. 2021) of the draws in the first <paramref name="count"/> places.
/// Tied draws share their average rank. What is written at later places means nothing.
/// </summary>
internal sealed class NormalScores(SortedDraws sorted, int count)
{
    // Scores are odd about the middle rank, and folding asks for each again. A 0 stands for one not yet computed.
    private readonly double[] lowerHalf = new double[(count + 1) / 2];

    /// <summary>Writes each draw's score at its place.</summary>
    public void OfDraws(Span<double> scores) => WriteOutwards(0, 0, scores);

    /// <summary>Writes the score of each draw's distance from the median.</summary>
    public void OfFoldedDraws(Span<double> scores) =>
        WriteOutwards(sorted.Values.Length / 2, sorted.Interpolated(0.5), scores);

    /// <summary>
    /// Ranks value − centre for the sorted draws from <paramref name="middle"/> up, together with centre − value for
    /// those below it. Both ascend outwards, so a merge takes the place of a second sort.
    /// </summary>
    private void WriteOutwards(int middle, double centre, Span<double> scores)
    {
        var (values, places) = (sorted.Values, sorted.Places);
        for (int low = middle, high = middle, ranked = 0; high - low < values.Length;)
        {
            var (lastLow, lastHigh, tied) = (low, high, 0);
            var distance = double.MinNative(
                low > 0 ? centre - values[low - 1] : double.PositiveInfinity,
                high < values.Length ? values[high] - centre : double.PositiveInfinity);
            for (; low > 0 && centre - values[low - 1] == distance; low--)
            {
                tied += places[low - 1] < count ? 1 : 0;
            }

            for (; high < values.Length && values[high] - centre == distance; high++)
            {
                tied += places[high] < count ? 1 : 0;
            }

            var score =
                tied == 0 ? 0 : tied % 2 == 1 ? OfWholeRank(ranked + tied / 2) : OfRank(ranked + (tied - 1) / 2.0);
            for (var i = low; i < lastLow; i++)
            {
                scores[places[i]] = score;
            }

            for (var i = lastHigh; i < high; i++)
            {
                scores[places[i]] = score;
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

using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks;

/// <summary>
/// Compares a gradient with finite differences at given points, within a budget of calls. It decides and has no words.
/// </summary>
/// <remarks>
/// A partial that is right costs 6 to 20 calls on a smooth density, and one that is wrong or noisy about 300. The
/// points are taken in order, and all the partials of one point share each batch.
/// </remarks>
internal sealed class GradientComparison
{
    // Enough to tell the patterns apart. More would only repeat the dear part.
    private const int EnoughDifferences = 12;

    // 8 MB of points, whatever their dimension.
    private const int MostNumbersInABatch = 1 << 20;

    private readonly IDifferentiable model;
    private readonly long maxCalls;
    private readonly List<PartialResult>[] results;

    private GradientComparison(IDifferentiable model, int dimension, long maxCalls)
    {
        (this.model, this.maxCalls) = (model, maxCalls);
        results = [.. Enumerable.Range(0, dimension).Select(_ => new List<PartialResult>())];
    }

    /// <summary>Calls of the log density and of the gradient together. It never exceeds the budget.</summary>
    public long Calls { get; private set; }

    /// <summary>Whether the budget ended the comparison before the last point. What it found by then stands.</summary>
    public bool RanOutOfCalls { get; private set; }

    /// <summary>What was found for each coordinate that was compared, in their order.</summary>
    public IReadOnlyList<CoordinateResult> Coordinates { get; private set; } = [];

    /// <param name="points">At least one, all of one dimension. Their spread suggests the first step.</param>
    /// <param name="coordinates">Those whose partials are compared; null for all.</param>
    public static GradientComparison Run(
        IDifferentiable model, IReadOnlyList<GradientPoint> points, long maxCalls,
        IReadOnlyList<int>? coordinates = null)
    {
        var dimension = points[0].Coordinates.Length;
        var comparison = new GradientComparison(model, dimension, maxCalls);
        comparison.Compare(points, coordinates ?? [.. Enumerable.Range(0, dimension)]);
        return comparison;
    }

    private static double Spread(IEnumerable<double> positions)
    {
        var distinct = positions.Distinct().ToList();
        var median = distinct.Median();
        return distinct.Select(position => Math.Abs(position - median)).Median();
    }

    /// <summary>
    /// The median size, unless sizes span decades: huge slopes near a bound must not hide a small term.
    /// </summary>
    private static double TypicalSize(IEnumerable<double> partials)
    {
        var sizes = partials.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().ToList();
        return Math.Min(sizes.Median(), 10 * sizes.Quantile(0.1));
    }

    private void Compare(IReadOnlyList<GradientPoint> points, IReadOnlyList<int> coordinates)
    {
        var spreads = coordinates.ToDictionary(i => i, i => Spread(points.Select(point => point.Coordinates[i])));
        var sizes = coordinates.ToDictionary(i => i, i => TypicalSize(points.Select(point => point.Gradient[i])));
        foreach (var point in points.TakeWhile(_ => !RanOutOfCalls))
        {
            var studies = coordinates
                .Where(i => results[i].Count(result => result.Agreement == Agreement.Differs) < EnoughDifferences)
                .Select(i => new PartialStudy(point, i, spreads[i], sizes[i]))
                .ToList();
            RunTogether(point, studies);
            foreach (var result in studies.Select(study => study.Result).OfType<PartialResult>())
            {
                results[result.Coordinate].Add(result);
            }
        }

        Coordinates = [.. coordinates.Select(i => new CoordinateResult(i, results[i]))];
    }

    private void RunTogether(GradientPoint point, List<PartialStudy> studies)
    {
        var running = studies.ConvertAll(study => (study.Coordinate, Requests: study.Run().GetEnumerator()));
        while (true)
        {
            running.RemoveAll(study => !study.Requests.MoveNext());
            Wanted[] wanted =
            [
                .. running.SelectMany(study => Enumerable.Range(0, study.Requests.Current.Offsets.Length)
                    .Select(index => new Wanted(study.Coordinate, study.Requests.Current, index))),
            ];
            RanOutOfCalls = wanted.Length > maxCalls - Calls;
            if (running.Count == 0 || RanOutOfCalls)
            {
                return;
            }

            var batchSize = Math.Max(1, MostNumbersInABatch / point.Coordinates.Length);
            foreach (var batch in wanted.GroupBy(one => one.Request.OfGradient).SelectMany(all => all.Chunk(batchSize)))
            {
                Answer(point, batch);
            }
        }
    }

    private void Answer(GradientPoint point, Wanted[] batch)
    {
        var moved = Array.ConvertAll(batch, one => one.From(point.Coordinates));
        var values = batch[0].Request.OfGradient
            ? [.. model.Gradients(moved).Select((gradient, i) => gradient[batch[i].Coordinate])]
            : model.LogDensities(moved);
        Calls += batch.Length;
        for (var i = 0; i < batch.Length; i++)
        {
            batch[i].Request.Values[batch[i].Index] = values[i];
        }
    }

    /// <summary>One value of a request.</summary>
    private readonly record struct Wanted(int Coordinate, ValueRequest Request, int Index)
    {
        public double[] From(double[] origin)
        {
            double[] moved = [.. origin];
            moved[Coordinate] += Request.Offsets[Index];
            return moved;
        }
    }
}

namespace McmcAssert.Tool.Commands;

/// <summary>
/// The product of two variables' distances from their means, whose own mean is their covariance. With the same variable
/// twice, it is the variance.
/// </summary>
internal sealed class Product
{
    private readonly (double First, double Second) centres;

    /// <param name="tolerance">Of a variable's mean, in its own units.</param>
    public Product(
        RecordedDraws first, RecordedDraws second, Func<RecordedDraws, VariableScale> scale,
        Func<RecordedDraws, double> tolerance)
    {
        (First, Second, centres) = (first, second, (scale(first).Mean, scale(second).Mean));

        // What the product of two deviations moves by if each moves by its tolerance. MomentsWithin has the same rule.
        Tolerance = tolerance(first) * scale(second).Deviation + tolerance(second) * scale(first).Deviation;
    }

    public RecordedDraws First { get; }

    public RecordedDraws Second { get; }

    public double Tolerance { get; }

    private string Name =>
        First == Second ? $"the variance of {First.Name}" : $"the covariance of {First.Name} and {Second.Name}";

    /// <param name="draws">Gives the draws to use for each of the two variables.</param>
    public RecordedDraws Of(Func<RecordedDraws, RecordedDraws> draws) => draws(First).Zip(draws(Second), Name, Of);

    /// <summary>As a statistic of the states that hold these columns.</summary>
    public Statistic<double[]> Of(List<RecordedDraws> columns)
    {
        var (i, j) = (columns.IndexOf(First), columns.IndexOf(Second));
        return new(Name, state => Of(state[i], state[j]));
    }

    private double Of(double first, double second) => (first - centres.First) * (second - centres.Second);
}

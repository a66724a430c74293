using System.CommandLine;

namespace McmcAssert.Tool.Commands;

/// <summary>The options that make a comparison of two samplers cover more than their means.</summary>
internal sealed class ComparedMoments
{
    private readonly Option<bool> spreads = new("--spreads") { Description = "Compare each variable's variance too." };
    private readonly Option<bool> correlations = new("--correlations")
    {
        Description = "Compare the variances, and the covariance of each pair of variables.",
    };

    public ComparedMoments(Command command) => Array.ForEach<Option>([spreads, correlations], command.Add);

    /// <summary>Refuses them where there is no second sampler.</summary>
    public void RequireNone(ParseResult parsed)
    {
        if (Array.Find([spreads, correlations], parsed.GetValue) is { } given)
        {
            throw new UsageException($"{given.Name} applies only to a comparison of two samplers, as with --against.");
        }
    }

    /// <param name="scale">Both samplers' products are taken about the same means, from here.</param>
    public List<Product> Products(
        ParseResult parsed, IReadOnlyList<RecordedDraws> variables, Func<RecordedDraws, VariableScale> scale,
        Func<RecordedDraws, double> tolerance)
    {
        var hasPairs = parsed.GetValue(correlations);
        if (!hasPairs && !parsed.GetValue(spreads))
        {
            return [];
        }

        // The comparison of the means already says what is wrong with a variable that does not vary.
        var varying = variables.Where(variable => scale(variable).Varies).ToList();
        var pairs = varying.SelectMany((first, i) => varying.Skip(i + 1).Select(second => (first, second)));
        return
        [
            .. varying.Select(variable => new Product(variable, variable, scale, tolerance)),
            .. hasPairs ? pairs.Select(pair => new Product(pair.first, pair.second, scale, tolerance)) : [],
        ];
    }
}

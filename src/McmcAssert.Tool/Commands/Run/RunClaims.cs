using System.CommandLine;
using McmcAssert.Checks;
using McmcAssert.Draws;
using McmcAssert.Planning;
using McmcAssert.Sampling;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The options that say what is to be true of a command, and the checks that they ask for.</summary>
internal sealed class RunClaims
{
    private readonly Option<string> against = new("--against")
    {
        HelpName = "'COMMAND'",
        Description =
            "A second sampler that must give the same means. It is one argument, split at spaces outside quotes.",
    };
    private readonly Option<string[]> variables = new("--variable", "-v")
    {
        HelpName = "NAME",
        Description = "Compare only this variable, or all its elements, and watch no others. Repeat for more.",
    };
    private readonly ExpectOptions expectations;
    private readonly BaselineFlags baseline;
    private readonly ClaimOptions claims;

    public RunClaims(Command command)
    {
        (expectations, baseline) = (new(command), new(command));
        Array.ForEach<Option>([against, variables], command.Add);
        claims = new(command, areRecorded: false);
    }

    public double Alpha(ParseResult parsed) => claims.Alpha(parsed);

    /// <summary>
    /// Only a declared gap can spare the pilot, and with it the runs that are compared with each other.
    /// </summary>
    public bool MaySkipThePilot(ParseResult parsed) => claims.DeclaresGap(parsed);

    public IReadOnlyList<string>? Against(ParseResult parsed) =>
        parsed.GetValue(against) is { } text ? CommandText.Split(text, against.Name) : null;

    /// <summary>Refuses what can be refused before any command is started.</summary>
    public void Validate(ParseResult parsed)
    {
        if ((expectations.Parse(parsed), baseline.Parse(parsed), Against(parsed)) is ([], null, null))
        {
            throw new UsageException("Say what to check: --expect, --expect-quantile, --baseline or --against.");
        }

        if (!claims.HasTolerance(parsed))
        {
            throw new UsageException("There is no tolerance. Give --tol TOL, or --tol NAME=TOL.");
        }
    }

    /// <summary>
    /// One check for all the means, one for each quantile, one for a baseline and one for a comparison.
    /// </summary>
    public List<Func<McmcOptions, Verdict>> Checks(
        ParseResult parsed, int warmUp, TriedCommand sampler, TriedCommand? other)
    {
        var expected = expectations.Match(parsed, sampler.Trial);
        var selected = Selected(parsed, sampler.Trial);
        var columns = selected.Union(expected.Select(claim => claim.Variable)).ToList();
        var (statistic, tolerance) =
            (claims.Statistics(parsed, sampler.Trial, columns), claims.Tolerances(parsed, sampler.Trial));
        var chain = claims.Declare(parsed, sampler.ToChain(columns, warmUp));
        var stored = baseline.Parse(parsed);

        // Alpha is divided equally among the claims. A baseline is one claim for each variable, as a comparison is.
        var comparisons = (stored is null ? 0 : 1) + (other is null ? 0 : 1);
        var share = AlphaLedger.OfEach(Alpha(parsed), expected.Count + comparisons * selected.Count);
        var checks = new List<Func<McmcOptions, Verdict>>();

        var means = expected
            .Where(claim => claim.Q is null)
            .Select(
                claim => new Expectation<double[]>(claim.Value, statistic(claim.Variable), tolerance(claim.Variable)))
            .ToList();
        if (means.Count > 0)
        {
            checks.Add(options => Mcmc.EstimatesWithin(means, chain, share * means.Count, options, expression: ""));
        }

        foreach (var (variable, q, value) in expected.Where(claim => claim.Q is not null))
        {
            var (f, tol) = (statistic(variable), tolerance(variable));
            checks.Add(options => Mcmc.QuantileWithin(value, chain, f, q!.Value, tol, share, options, expression: ""));
        }

        if (stored is not null)
        {
            var tolerances = selected.ToDictionary(variable => variable.Name, tolerance);
            var statistics = selected.ConvertAll(variable => statistic(variable));
            var baselineOptions = stored with { Tolerances = tolerances };
            var (tol, alpha) = (tolerances.Values.Min(), share * selected.Count);
            checks.Add(options =>
                Mcmc.MatchesBaseline(chain, statistics, tol, alpha, options, baselineOptions, expression: ""));
        }

        if (other is not null)
        {
            RequireSameVariables(parsed, sampler.Trial, other.Trial);
            var statistics = selected.ConvertAll(variable => statistic(variable));
            var before = DrawSource.Of(claims.Declare(parsed, other.ToChain(selected, warmUp)), statistics);
            var after = DrawSource.Of(chain, statistics);
            var (tolerances, alpha) = (selected.ConvertAll(variable => tolerance(variable)), share * selected.Count);
            checks.Add(options => ComparisonCheck.Judge(
                new(nameof(Mcmc.SameMean), alpha, options, new("", "", "", 0)), before, after, tolerances, alpha));
        }

        return checks;
    }

    private List<RecordedDraws> Selected(ParseResult parsed, DrawSet draws) =>
        parsed.GetValue(variables) is [_, ..] patterns
            ? [.. patterns.SelectMany(pattern => RunFiles.Matching(draws, pattern)).Distinct()]
            : [.. draws.Variables];

    private void RequireSameVariables(ParseResult parsed, DrawSet one, DrawSet other)
    {
        var unmatched = Selected(parsed, one).Where(variable => other.Find(variable.Name) is null)
            .Concat(Selected(parsed, other).Where(variable => one.Find(variable.Name) is null));
        if (unmatched.Select(variable => variable.Name).ToList() is [_, ..] names)
        {
            throw new UsageException(
                $"Only one of the commands writes {VariableNames.List(names)}. "
                + "Name the variables to compare with --variable.");
        }
    }
}

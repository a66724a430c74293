using System.CommandLine;
using McmcAssert.Checks;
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
    private readonly SpreadOptions spreads;
    private readonly ReferenceOption reference;
    private readonly BaselineFlags baseline;
    private readonly ComparedMoments moments;
    private readonly RunShape shape;
    private readonly ClaimOptions claims;

    public RunClaims(Command command)
    {
        (expectations, spreads, reference, baseline) = (new(command), new(command), new(command), new(command));
        Array.ForEach<Option>([against, variables], command.Add);
        (moments, claims, shape) = (new(command), new(command, areRecorded: false), new(command));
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
        var others = (reference.Read(parsed), baseline.Parse(parsed), Against(parsed));
        if (expectations.Parse(parsed) is [] && others is (null, null, null))
        {
            throw new UsageException(
                "Say what to check: --expect, --expect-quantile, --reference, --baseline or --against.");
        }

        if (Against(parsed) is null)
        {
            moments.RequireNone(parsed);
        }

        shape.Validate(parsed, claims.DeclaresGap(parsed));
        if (!claims.HasTolerance(parsed))
        {
            throw new UsageException("There is no tolerance. Give --tol TOL, or --tol NAME=TOL.");
        }
    }

    /// <summary>One check for the expected values, and one each for a reference, a baseline and a comparison.</summary>
    /// <param name="options">Gives the options for a check that starts now.</param>
    public List<Func<List<Verdict>>> Checks(
        ParseResult parsed, int warmUp, TriedCommand sampler, TriedCommand? other, Func<McmcOptions> options)
    {
        var (draws, patterns) = (sampler.Trial, parsed.GetValue(variables) ?? []);
        List<RecordedDraws> selected = patterns is []
            ? [.. draws.Variables]
            : [.. patterns.SelectMany(pattern => RunFiles.Matching(draws, pattern)).Distinct()];
        var columns = selected.Union(expectations.Match(parsed, draws).Select(claim => claim.Variable)).ToList();
        var chain = ToChain(sampler, columns);
        var statistic = claims.Statistics(parsed, draws, columns);

        // What can be refused comes before the expected values and the comparison, which may run a pilot for scales.
        var match = reference.Match(parsed, draws, selected);
        var stored = Stored(parsed, draws, selected);
        var pairs = other is null ? null : new VariablePairs(other.Trial, draws, selected, patterns, "commands writes");
        var earlier = pairs is null ? null : ToChain(other!, selected.ConvertAll(pairs.Earlier));
        var expected = Expected(parsed, draws, columns, Scales(sampler, chain, columns, options));
        var compared = earlier is null
            ? []
            : Compared(parsed, draws, selected, Scales(other!, earlier, selected, options));

        // Alpha is divided equally among the claims. A baseline is one claim for each variable.
        var count =
            expected.Count + (match?.Quantities.Count ?? 0) + (stored is null ? 0 : selected.Count) + compared.Count;
        var share = AlphaLedger.OfEach(Alpha(parsed), count);

        // A quantile needs a pilot. Sharing its runs would cost the means the guarantee of a declared gap.
        var checks = (claims.DeclaresGap(parsed) ? expected.Apart() : [expected])
            .Where(values => values.Count > 0)
            .Select(values => (Func<List<Verdict>>)(() => values.Judge(chain, share, options())))
            .ToList();
        if (match is not null)
        {
            var judge = ReferenceOption.Prepare(match, draws, claims.StatedTolerances(parsed, draws), share);
            var names = columns.ConvertAll(variable => variable.Name);
            checks.Add(
                () => [judge(options(), check => check.Judge(chain, names, name => statistic(draws[name]).Facts))]);
        }

        if (stored is not null)
        {
            var (statistics, tol) = (selected.ConvertAll(one => statistic(one)), stored.Tolerances!.Values.Min());
            var alpha = share * selected.Count;
            checks.Add(() => [Mcmc.MatchesBaseline(chain, statistics, tol, alpha, options(), stored, expression: "")]);
        }

        if (earlier is not null)
        {
            checks.Add(() => [Compare(earlier, chain, compared, pairs!.Notes, share * compared.Count, options())]);
        }

        return checks;

        Chain<double[]> ToChain(TriedCommand command, List<RecordedDraws> some) =>
            shape.Apply(
                parsed, command, claims.Declare(parsed, command.ToChain(some, warmUp)), claims.DeclaresGap(parsed));
    }

    /// <summary>The pilot is run when a scale is first asked for.</summary>
    private static Func<RecordedDraws, VariableScale> Scales(
        TriedCommand command, Chain<double[]> chain, List<RecordedDraws> columns, Func<McmcOptions> options)
    {
        var scales = new Lazy<Dictionary<RecordedDraws, VariableScale>>(() =>
        {
            command.Command.Note(
                "The deviations that size the tolerances are rough, from a pilot whose steps are not counted here.");
            return ScalePilot.Run(chain, columns, options());
        });
        return variable => scales.Value[variable];
    }

    private static Verdict Compare(
        Chain<double[]> before, Chain<double[]> after, List<(Statistic<double[]> Statistic, double Tolerance)> compared,
        IEnumerable<string> notes, double alpha, McmcOptions options)
    {
        var run = new CheckRun(nameof(Mcmc.SameMean), alpha, options, new("", "", "", 0));
        run.Note(notes);
        var (statistics, tolerances) =
            (compared.ConvertAll(one => one.Statistic), compared.ConvertAll(one => one.Tolerance));
        return ComparisonCheck.Judge(
            run, DrawSource.Of(before, statistics), DrawSource.Of(after, statistics), tolerances, alpha);
    }

    private BaselineOptions? Stored(ParseResult parsed, DrawSet draws, List<RecordedDraws> selected) =>
        baseline.Parse(parsed) is { } stored
            ? stored with
            {
                Tolerances = selected.ToDictionary(one => one.Name, claims.BaselineTolerances(parsed, draws)),
            }
            : null;

    private ExpectedValues Expected(
        ParseResult parsed, DrawSet draws, List<RecordedDraws> columns, Func<RecordedDraws, VariableScale> measured)
    {
        var expected = expectations.Match(parsed, draws);
        var known = spreads.Scales(parsed, draws, expected);
        var tolerance = claims.Tolerances(parsed, draws, one => known.GetValueOrDefault(one) ?? measured(one));
        var statistic = claims.Statistics(parsed, draws, columns);
        var products = spreads.Products(parsed, draws, known, tolerance);
        var means =
            from claim in expected
            where claim.Q is null
            select new Expectation<double[]>(claim.Value, statistic(claim.Variable), tolerance(claim.Variable));
        var quantiles =
            from claim in expected
            where claim.Q is not null
            select (statistic(claim.Variable), claim.Q!.Value, claim.Value, tolerance(claim.Variable));
        var ofProducts = products.Select(
            one => new Expectation<double[]>(one.Value, one.Product.Of(columns), one.Product.Tolerance));
        return new([.. means, .. ofProducts], products.Count, [.. quantiles]);
    }

    /// <param name="selected">Both commands' states start with these.</param>
    private List<(Statistic<double[]> Statistic, double Tolerance)> Compared(
        ParseResult parsed, DrawSet draws, List<RecordedDraws> selected, Func<RecordedDraws, VariableScale> scale)
    {
        var (statistic, tolerance) =
            (claims.Statistics(parsed, draws, selected), claims.Tolerances(parsed, draws, scale));
        return
        [
            .. selected.Select(variable => (statistic(variable), tolerance(variable))),
            .. moments.Products(parsed, selected, scale, tolerance).Select(one => (one.Of(selected), one.Tolerance)),
        ];
    }
}

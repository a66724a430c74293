using System.CommandLine;
using McmcAssert.Planning;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

/// <summary>The checks of one run, which <c>check</c> prints and <c>report</c> draws.</summary>
internal sealed class CheckOptions
{
    private static readonly ConvergenceLimits Defaults = new();

    private readonly Option<double?> maxRhat = Numbers.AboveOne.Option(
        "--max-rhat", "R", $"The largest R-hat that passes. Default: {Text.Number(Defaults.MaxRhat)}.");
    private readonly Option<double?> minEss = new Numbers("a number, 0 or more", value => value >= 0).Option(
        "--min-ess", "N", $"The smallest bulk and tail ESS that pass. Default: {Text.Number(Defaults.MinEss)}.");

    private readonly Option<double?> maxDivergences = Numbers.WholeFrom(0).Option(
        "--max-divergences", "N", "Fail if more transitions than this diverged. By default they are only noted.");

    private readonly Option<string[]> mayBeConstant = new("--may-be-constant")
    {
        HelpName = "NAME",
        Description = "A variable that is constant by construction. Repeat for more.",
    };
    private readonly Option<bool> noConvergence =
        new("--no-convergence") { Description = "Check the expected values alone." };
    private readonly ExpectOptions expectations;
    private readonly SpreadOptions spreads;
    private readonly ReferenceOption reference;
    private readonly ClaimOptions claims;

    public CheckOptions(Command command)
    {
        Array.ForEach<Option>([maxRhat, minEss, maxDivergences, mayBeConstant, noConvergence], command.Options.Add);
        (expectations, spreads, reference, claims) = (new(command), new(command), new(command), new(command));
    }

    public ConvergenceLimits Limits(ParseResult parsed) => new()
    {
        MaxRhat = parsed.GetValue(maxRhat) ?? Defaults.MaxRhat,
        MinEss = parsed.GetValue(minEss) ?? Defaults.MinEss,
        MaxDivergences = (long?)parsed.GetValue(maxDivergences),
        MayBeConstant = parsed.GetValue(mayBeConstant) ?? [],
    };

    public IReadOnlyList<Verdict> Run(
        ParseResult parsed, DrawSet draws, IReadOnlyList<RecordedDraws> selected, Terminal terminal)
    {
        var checks = Expectations(parsed, draws, selected);
        if (checks.Count == 0
            && (parsed.GetValue(noConvergence) ? noConvergence.Name : claims.Given(parsed)) is { } idle)
        {
            throw new UsageException($"{idle} needs --expect or --expect-quantile, or --reference.");
        }

        if (parsed.GetValue(noConvergence) && parsed.GetValue(maxDivergences) is not null)
        {
            throw new UsageException(
                $"{maxDivergences.Name} is a limit of the convergence check, which {noConvergence.Name} turns off.");
        }

        using var progress = terminal.Progress("Checking");
        if (!parsed.GetValue(noConvergence))
        {
            var limits = Limits(parsed);
            checks.Insert(0, () => Mcmc.Converged(draws.Only(selected), null, limits, expression: ""));
        }

        return progress.Map(checks, check => check());
    }

    private List<Func<Verdict>> Expectations(ParseResult parsed, DrawSet draws, IReadOnlyList<RecordedDraws> selected)
    {
        var expected = expectations.Match(parsed, draws);
        var known = spreads.Scales(parsed, draws, expected);
        var tolerance = claims.Tolerances(
            parsed, draws, variable => known.GetValueOrDefault(variable) ?? VariableScale.Of(variable));
        var products = spreads.Products(parsed, draws, known, tolerance);
        var match = reference.Match(parsed, draws, selected);
        var (declare, method) = (claims.Declarations(parsed, draws), claims.Method(parsed));
        var share = AlphaLedger.OfEach(
            claims.Alpha(parsed), expected.Count + products.Count + (match?.Quantities.Count ?? 0));
        var checks = expected.ConvertAll<Func<Verdict>>(claim =>
        {
            var (variable, tol) = (declare(claim.Variable), tolerance(claim.Variable));
            return () => claim.Q is { } q
                ? Mcmc.QuantileWithin(claim.Value, variable, q, tol, share, method: method, expression: "")
                : Mcmc.EstimateWithin(claim.Value, variable, tol, share, method: method, expression: "");
        });
        foreach (var (product, value) in products)
        {
            checks.Add(() => Mcmc.EstimateWithin(
                value, product.Of(declare), product.Tolerance, share, method: method, expression: ""));
        }

        if (match is not null)
        {
            var judge = ReferenceOption.Prepare(match, draws, claims.StatedTolerances(parsed, draws), share);
            checks.Add(() => judge(null, check => check.Judge(name => declare(draws[name]), method)));
        }

        return checks;
    }
}

using System.CommandLine;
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
    private readonly Option<bool> noConvergence = new("--no-convergence") { Description = "Check the expected values alone." };
    private readonly ExpectOptions expectations;
    private readonly ClaimOptions claims;

    public CheckOptions(Command command)
    {
        Array.ForEach<Option>([maxRhat, minEss, maxDivergences, mayBeConstant, noConvergence], command.Options.Add);
        (expectations, claims) = (new(command), new(command));
    }

    public ConvergenceLimits Limits(ParseResult parsed) => new()
    {
        MaxRhat = parsed.GetValue(maxRhat) ?? Defaults.MaxRhat,
        MinEss = parsed.GetValue(minEss) ?? Defaults.MinEss,
        MaxDivergences = (long?)parsed.GetValue(maxDivergences),
        MayBeConstant = parsed.GetValue(mayBeConstant) ?? [],
    };

    public IReadOnlyList<Verdict> Run(ParseResult parsed, DrawSet draws, IReadOnlyList<RecordedDraws> selected, Terminal terminal)
    {
        var checks = Expectations(parsed, draws);
        if (checks.Count == 0 && (parsed.GetValue(noConvergence) ? noConvergence.Name : claims.Given(parsed)) is { } idle)
        {
            throw new UsageException($"{idle} needs --expect or --expect-quantile.");
        }

        if (parsed.GetValue(noConvergence) && parsed.GetValue(maxDivergences) is not null)
        {
            throw new UsageException($"{maxDivergences.Name} is a limit of the convergence check, which {noConvergence.Name} turns off.");
        }

        using var progress = terminal.Progress("Checking");
        if (!parsed.GetValue(noConvergence))
        {
            var limits = Limits(parsed);
            checks.Insert(0, () => Mcmc.Converged(draws.Only(selected), null, limits, expression: ""));
        }

        return progress.Map(checks, check => check());
    }

    private List<Func<Verdict>> Expectations(ParseResult parsed, DrawSet draws)
    {
        var all = expectations.Match(parsed, draws);
        var (tolerance, declare) = (claims.Tolerances(parsed, draws), claims.Declarations(parsed, draws));
        var (alpha, method) = (claims.Alpha(parsed) / all.Count, claims.Method(parsed));
        return all.ConvertAll<Func<Verdict>>(claim =>
        {
            var (variable, tol) = (declare(claim.Variable), tolerance(claim.Variable));
            return () => claim.Q is { } q
                ? Mcmc.QuantileWithin(claim.Value, variable, q, tol, alpha, method: method, expression: "")
                : Mcmc.EstimateWithin(claim.Value, variable, tol, alpha, method: method, expression: "");
        });
    }
}

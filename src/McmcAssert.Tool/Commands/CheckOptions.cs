using System.CommandLine;
using McmcAssert.Draws;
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

    private readonly Option<string[]> mayBeConstant = new("--may-be-constant")
    {
        HelpName = "NAME",
        Description = "A variable that is constant by construction. Repeat for more.",
    };
    private readonly Option<bool> noConvergence = new("--no-convergence") { Description = "Check the expected values alone." };
    private readonly Option<string[]> means = new("--expect")
    {
        HelpName = "NAME=VALUE",
        Description = "The true mean of a variable. Repeat for more.",
    };
    private readonly Option<string[]> quantiles = new("--expect-quantile")
    {
        HelpName = "NAME@Q=VALUE",
        Description = "The true Q quantile of a variable. Repeat for more.",
    };
    private readonly ClaimOptions claims;

    public CheckOptions(Command command)
    {
        Array.ForEach<Option>([maxRhat, minEss, mayBeConstant, noConvergence, means, quantiles], command.Options.Add);
        claims = new(command);
    }

    public ConvergenceLimits Limits(ParseResult parsed) => new()
    {
        MaxRhat = parsed.GetValue(maxRhat) ?? Defaults.MaxRhat,
        MinEss = parsed.GetValue(minEss) ?? Defaults.MinEss,
        MayBeConstant = parsed.GetValue(mayBeConstant) ?? [],
    };

    public IReadOnlyList<Verdict> Run(ParseResult parsed, DrawSet draws, IReadOnlyList<RecordedDraws> selected, Terminal terminal)
    {
        var checks = Expectations(parsed, draws);
        if (checks.Count == 0 && (parsed.GetValue(noConvergence) ? noConvergence.Name : claims.Given(parsed)) is { } idle)
        {
            throw new UsageException($"{idle} needs {means.Name} or {quantiles.Name}.");
        }

        using var progress = terminal.Progress("Checking");
        if (!parsed.GetValue(noConvergence))
        {
            var limits = Limits(parsed);
            checks.Insert(0, () => Mcmc.Converged(new DrawSet(selected), null, limits, expression: ""));
        }

        return progress.Map(checks, check => check());
    }

    private static (string Left, string Right) Split(string text, char at, Option option) => text.LastIndexOf(at) is > 0 and var split
        ? (text[..split], text[(split + 1)..])
        : throw new UsageException($"{option.Name} takes {option.HelpName}, but '{Excerpt.Of(text)}' has no {(text.StartsWith(at) ? "name" : at)}.");

    private List<Func<Verdict>> Expectations(ParseResult parsed, DrawSet draws)
    {
        var meanClaims =
            from text in parsed.GetValue(means) ?? []
            let parts = Split(text, '=', means)
            select (Name: parts.Left, Q: (double?)null, Value: Numbers.Any.Parse(parts.Right, $"The value in {means.Name}"));
        var quantileClaims =
            from text in parsed.GetValue(quantiles) ?? []
            let parts = Split(text, '=', quantiles)
            let subject = Split(parts.Left, '@', quantiles)
            select (
                Name: subject.Left,
                Q: (double?)Numbers.Probability.Parse(subject.Right, $"Q in {quantiles.Name}"),
                Value: Numbers.Any.Parse(parts.Right, $"The value in {quantiles.Name}"));
        var all = meanClaims.Concat(quantileClaims)
            .SelectMany(claim => RunFiles.Matching(draws, claim.Name), (claim, variable) => (variable, claim.Q, claim.Value)).ToList();

        var (tolerance, declare) = (claims.Tolerances(parsed, draws), claims.Declarations(parsed, draws));
        var (alpha, method) = (claims.Alpha(parsed) / all.Count, claims.Method(parsed));
        return all.ConvertAll<Func<Verdict>>(claim =>
        {
            var (variable, tol) = (declare(claim.variable), tolerance(claim.variable));
            return () => claim.Q is { } q
                ? Mcmc.QuantileWithin(claim.Value, variable, q, tol, alpha, method: method, expression: "")
                : Mcmc.EstimateWithin(claim.Value, variable, tol, alpha, method: method, expression: "");
        });
    }
}

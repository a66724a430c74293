using System.CommandLine;
using McmcAssert.Checks;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>
/// The options that every claim about a mean or a quantile needs: its tolerance, its error rate, and what is known of
/// the chain.
/// </summary>
internal sealed class ClaimOptions
{
    private const double DefaultAlpha = 0.01;

    private readonly Option<string[]> tol = PerVariable(
        "--tol", "TOL", "The tolerance, for all variables or for one. An error of twice this is caught. "
        + "With sd after it, as in 0.1sd, it is in posterior deviations.");
    private readonly Option<double?> alpha = Numbers.Probability.Option(
        "--alpha", "P",
        $"The chance that correct draws fail, shared among the claims. Default: {Text.Number(DefaultAlpha)}.");

    private readonly Option<bool> asymptotic = new("--asymptotic")
    {
        Description = "Use the central limit theorem. It needs fewer draws, and guarantees nothing.",
    };
    private readonly Option<bool> reversible =
        new("--reversible") { Description = "Declare that the chain is reversible." };
    private readonly Option<double?> gap = Numbers.UpTo(2)
        .Option("--gap", "GAP", "Declare a reversible chain with at least this spectral gap, after thinning.");
    private readonly Option<double?> pseudoGap = Numbers.UpTo(1)
        .Option("--pseudo-gap", "GAP", "Declare at least this pseudo spectral gap, for any chain.");
    private readonly Option<bool> stationary =
        new("--stationary") { Description = "Declare that each chain's first draw follows the target." };
    private readonly Option<string[]> range = PerVariable("--range", "MIN:MAX", "Declare the range of a variable.");
    private readonly Option<string[]> variance = PerVariable(
        "--variance", "V", "Declare an upper bound on the variance of a variable.");

    /// <param name="areRecorded">
    /// Whether the draws are all that there will be. Only then is the central limit theorem offered.
    /// </param>
    public ClaimOptions(Command command, bool areRecorded = true) =>
        Array.ForEach(Array.FindAll(All, option => areRecorded || option != asymptotic), command.Options.Add);

    private Option[] All => [tol, alpha, asymptotic, reversible, gap, pseudoGap, stationary, range, variance];

    /// <summary>The name of one of these options that was given, if any was.</summary>
    public string? Given(ParseResult parsed) =>
        All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false })?.Name;

    public double Alpha(ParseResult parsed) => parsed.GetValue(alpha) ?? DefaultAlpha;

    public RecordedMethod Method(ParseResult parsed) =>
        parsed.GetValue(asymptotic) ? RecordedMethod.Asymptotic : RecordedMethod.FiniteSample;

    public bool DeclaresGap(ParseResult parsed) => (parsed.GetValue(gap) ?? parsed.GetValue(pseudoGap)) is not null;

    public bool HasTolerance(ParseResult parsed) => parsed.GetValue(tol) is [_, ..];

    /// <summary>As they were given.</summary>
    public Func<RecordedDraws, Tolerance> StatedTolerances(ParseResult parsed, DrawSet draws)
    {
        var lookup = Lookup(parsed, tol, draws, text => Numbers.Tolerance(text, tol.Name));
        return variable =>
            lookup(variable) ?? throw new UsageException(
                $"There is no tolerance for {Excerpt.Of(variable.Name)}. Give --tol TOL, or --tol NAME=TOL.");
    }

    /// <summary>In each variable's own units.</summary>
    /// <param name="scale">Is asked only for a variable whose tolerance is in deviations.</param>
    public Func<RecordedDraws, double> Tolerances(
        ParseResult parsed, DrawSet draws, Func<RecordedDraws, VariableScale> scale)
    {
        var stated = StatedTolerances(parsed, draws);
        return variable => stated(variable).Absolute(() => scale(variable) is { Varies: true } known
            ? known.Deviation
            : throw new UsageException(
                $"{Excerpt.Of(variable.Name)} is constant or not finite, so it has no deviation to measure --tol in. "
                + "Give it a tolerance of its own, or leave it out."));
    }

    /// <summary>A stored tolerance must be the same from run to run, and a measured deviation is not.</summary>
    public Func<RecordedDraws, double> BaselineTolerances(ParseResult parsed, DrawSet draws) => Tolerances(
        parsed, draws,
        _ => throw new UsageException("--baseline needs --tol in each variable's own units, not in sd."));

    /// <summary>Gives a variable with what was declared about it.</summary>
    public Func<RecordedDraws, RecordedDraws> Declarations(ParseResult parsed, DrawSet draws)
    {
        var ranges = Lookup(parsed, range, draws, text => Numbers.Range(text, range.Name));
        var variances = Lookup(parsed, variance, draws, text => Numbers.Positive.Parse(text, variance.Name));
        return variable =>
        {
            var declared = ranges(variable) is var (min, max) ? variable.WithRange(min, max) : variable;
            declared = variances(variable) is { } most ? declared.WithVariance(most) : declared;
            declared = parsed.GetValue(reversible) ? declared.Reversible() : declared;
            declared = parsed.GetValue(gap) is { } least ? declared.Reversible().WithSpectralGap(least) : declared;
            declared = parsed.GetValue(pseudoGap) is { } leastPseudo
                ? declared.WithPseudoSpectralGap(leastPseudo)
                : declared;
            return parsed.GetValue(stationary) ? declared.StartsStationary() : declared;
        };
    }

    /// <summary>A chain with what was declared about it.</summary>
    public Chain<T> Declare<T>(ParseResult parsed, Chain<T> chain)
    {
        chain = parsed.GetValue(reversible) ? chain.Reversible() : chain;
        chain = parsed.GetValue(gap) is { } least ? chain.Reversible().WithSpectralGap(least) : chain;
        chain = parsed.GetValue(pseudoGap) is { } leastPseudo ? chain.WithPseudoSpectralGap(leastPseudo) : chain;
        return parsed.GetValue(stationary) ? chain.StartsStationary() : chain;
    }

    /// <summary>
    /// Gives a variable as a statistic of the states that hold these columns, with what was declared about it.
    /// </summary>
    public Func<RecordedDraws, Statistic<double[]>> Statistics(
        ParseResult parsed, DrawSet draws, List<RecordedDraws> columns)
    {
        var declare = Declarations(parsed, draws);
        return variable =>
        {
            var column = columns.IndexOf(variable);
            var (statistic, facts) = (new Statistic<double[]>(
                variable.Name, state => state[column]), declare(variable).Facts);
            statistic = facts.Range is var (min, max) ? statistic.WithRange(min, max) : statistic;
            return facts.StandardDeviation is { } deviation ? statistic.WithStandardDeviation(deviation) : statistic;
        };
    }

    private static Option<string[]> PerVariable(string name, string value, string description) =>
        new(name) { HelpName = $"[NAME=]{value}", Description = description };

    /// <summary>A value with a name overrides one without, and a later one an earlier.</summary>
    private static Func<RecordedDraws, T?> Lookup<T>(
        ParseResult parsed, Option<string[]> option, DrawSet draws, Func<string, T> parse)
        where T : struct
    {
        var (named, general) = (new Dictionary<RecordedDraws, T>(), (T?)null);
        foreach (var text in parsed.GetValue(option) ?? [])
        {
            var split = text.LastIndexOf('=');
            var value = parse(text[(split + 1)..]);
            general = split < 0 ? value : general;
            foreach (var variable in split < 0 ? [] : RunFiles.Matching(draws, text[..split]))
            {
                named[variable] = value;
            }
        }

        return variable => named.TryGetValue(variable, out var value) ? value : general;
    }
}

using MathNet.Numerics.Distributions;
using static McmcAssert.Tests.SingleMoves.MoveSamplers;

namespace McmcAssert.Tests.SingleMoves;

/// <summary>A Poisson(3) number of standard normal terms, whose sum was measured as 1 with unit noise.</summary>
public class PriorMoveTests
{
    [Fact]
    public void Example()
    {
        // begin-snippet: moves-any-state
        Assert.McmcDetailedBalance(
            prior: DrawTerms,
            logLikelihood: LogLikelihood,
            moves: [new("birth or death", BirthOrDeath), new("redraw a term", Redraw)],
            statistics: [new("terms", terms => terms.Count), new("sum", terms => terms.Sum())],
            tol: 0.1,
            alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void WrongCount_Fails() =>
        Run(new("miscounts", (terms, rng) => Jump(terms, rng.Next(2) == 0, miscount: 1, rng)))
            .Is(Outcome.Failed, "\"miscounts\"", "makes terms too low");

    [Fact]
    public void BirthAlone_MustBeGivenWithItsDeath() =>
        Run(new("birth", (terms, rng) => Jump(terms, isBirth: true, miscount: 0, rng)))
            .Is(Outcome.Failed, "changes terms in one direction only");

    [Fact]
    public void MoveThatNoStatisticSees_IsInconclusive() =>
        Run(new("redraw", Redraw)).Is(Outcome.Inconclusive, "add a statistic");

    [Fact]
    public void BrokenPart_IsNamed()
    {
        Move<List<double>> move = new("redraw", Redraw);
        Run(new("reads", (terms, _) => [terms[99]])).Is(Outcome.Failed, "\"reads\" threw", "a state with terms =");
        Run(new("spoils", (_, _) => [double.NaN])).Is(Outcome.Failed, "left the support", "log-likelihood is NaN");
        Run(move, prior: _ => throw new FormatException("no")).Is(Outcome.Failed, "prior threw FormatException");
        Run(move, logLikelihood: _ => double.NaN).Is(Outcome.Failed, "logLikelihood is NaN at [");
        Run(move, logLikelihood: _ => double.NegativeInfinity).Is(Outcome.Inconclusive, "could not be started");
    }

    private static Verdict Run(
        Move<List<double>> move,
        Func<Rng, List<double>>? prior = null,
        Func<List<double>, double>? logLikelihood = null) =>
        Mcmc.DetailedBalance(
            prior ?? DrawTerms, logLikelihood ?? LogLikelihood, [move], [new("terms", s => s.Count)], Tol, Alpha);

    private static List<double> DrawTerms(Rng rng) =>
        [.. Enumerable.Range(0, Poisson.Sample(rng, 3)).Select(_ => rng.NextGaussian())];

    private static double LogLikelihood(List<double> terms) => StandardNormal(terms.Sum() - 1);

    private static List<double> BirthOrDeath(List<double> terms, Rng rng) =>
        Jump(terms, rng.Next(2) == 0, miscount: 0, rng);

    private static List<double> Jump(List<double> terms, bool isBirth, int miscount, Rng rng)
    {
        List<double> next = isBirth ? [.. terms, rng.NextGaussian()] : [.. terms.SkipLast(1)];
        var logBirthRatio = Math.Log(3.0 / (Math.Max(terms.Count, next.Count) + miscount));
        var logRatio = LogLikelihood(next) - LogLikelihood(terms) + (isBirth ? logBirthRatio : -logBirthRatio);
        return rng.Accepts(logRatio) ? next : terms;
    }

    /// <summary>Changes its argument in place.</summary>
    private static List<double> Redraw(List<double> terms, Rng rng)
    {
        if (terms.Count > 0)
        {
            var index = rng.Next(terms.Count);
            var (old, before) = (terms[index], LogLikelihood(terms));
            terms[index] = rng.NextGaussian();
            terms[index] = rng.Accepts(LogLikelihood(terms) - before) ? terms[index] : old;
        }

        return terms;
    }
}

using McmcAssert.Planning;

namespace McmcAssert.Tests.Checks;

/// <summary>The target has two independent normal coordinates: a with mean 1 and deviation 2, and b standard.</summary>
public class MatchesReferenceTests
{
    private static readonly McmcOptions Seeded = new() { Seed = 1 };

    [Fact]
    public void ReferenceThatIsOffByItsOwnError_PassesWhereAnExactOneFails()
    {
        // The value is 0.07 deviations off: four of its standard errors, and over twice what they leave of tol.
        var uncertain = ReferencePosterior.FromMeans(("a", 1.14, 0.035), ("b", 0, 0));
        var exact = ReferencePosterior.FromMeans(("a", 1.14, 0), ("b", 0, 0));

        var verdict = Mcmc.MatchesReference(uncertain, Normals(), tol: 0.12, alpha: 1e-6, Seeded);

        verdict.Is(Outcome.Passed, "reference's error ≤ 5.03 standard errors", "tol is in the sampler's own");
        Assert.Equal(Assurance.Asymptotic, verdict.Assurance);
        var strict = Mcmc.MatchesReference(exact, Normals(), tol: 0.03, alpha: 1e-6, Seeded)
            .Is(Outcome.Failed, "for a");
        Assert.Equal(Assurance.Estimated, strict.Assurance);
    }

    [Theory]
    [InlineData(0, Outcome.Failed)]
    [InlineData(0.4, Outcome.Passed)]
    public void ErrorRates_HoldOverFreshReferences(double bias, Outcome wrong)
    {
        // The allowance is 0.7 of tol, so that an error of the reference alone would cross the line 4% of the time.
        const double Alpha = 0.3, Error = 0.097;
        const int Runs = 200;
        var (rng, errors) = (new Rng(7), 0);
        for (var seed = 0; seed < Runs; seed++)
        {
            var reference = ReferencePosterior.FromMeans(("b", Error * rng.NextGaussian(), Error));
            var chain = Chain.Create(_ => new double[1], (_, own) => [bias + own.NextGaussian()]);
            errors += Mcmc.MatchesReference(reference, chain, 0.2, Alpha, new() { Seed = seed }).Outcome == wrong
                ? 1
                : 0;
        }

        // The reference's share is half of alpha, and it has to be past its allowance for an error to be likely.
        VerdictAssert.AtMostRate(errors, Runs, Alpha / 2);
    }

    [Fact]
    public void UncertainClaim_PassesTheAllowanceAndFailsTwiceTheToleranceLessIt()
    {
        var claim = MeanClaim.AroundUncertain(0, expected: 10, error: 0.6, tolerance: 1);

        var line = claim.Boundaries[0];
        Assert.Equal(0.6, line.Good * claim.Tolerance, 12);
        Assert.Equal(1.4, line.Bad * claim.Tolerance, 12);
        Assert.Equal((true, false, false), (claim.Accepts(0.99), claim.Accepts(1.01), claim.Accepts(-1.01)));
    }

    [Fact]
    public void TolFinerThanTheReference_IsRefusedAtOnceWithOneThatWorks()
    {
        var reference = ReferencePosterior.FromDraws(Draws(2_500, seed: 2));

        var refused = Mcmc.MatchesReference(reference, Normals(), tol: 0.02, alpha: 1e-3, Seeded);

        refused.Is(Outcome.Inconclusive, "too coarse");
        Assert.Equal(0, refused.Steps);
        var least = double.Parse(refused.Reason.Split("a tol of ")[1].Split(' ')[0], null);

        // Four values of 10,000 independent draws: z is 3.84, and may take three quarters of tol.
        Assert.InRange(least, 0.048, 0.056);
        Mcmc.MatchesReference(reference, Normals(), least, 1e-3, Seeded).Is(Outcome.Passed, "all 4 values");
        Mcmc.MatchesReference(reference, Normals(), 0.95 * least, 1e-3, Seeded).Is(Outcome.Inconclusive, "too coarse");
    }

    [Fact]
    public void WrongSpread_FailsAgainstDraws() =>
        Mcmc.MatchesReference(ReferencePosterior.FromDraws(Draws(2_500, seed: 2)), Normals(1.2), 0.1, 1e-6, Seeded)
            .Is(Outcome.Failed, "for the variance of b", "allows for the reference's standard error");

    [Fact]
    public void RecordedDraws_PassFailOrSayWhatTheySupport()
    {
        var reference = ReferencePosterior.FromDraws(Draws(2_500, seed: 2));

        Mcmc.MatchesReference(reference, Draws(10_000, seed: 3), 0.1, 1e-3).Is(Outcome.Passed);
        Mcmc.MatchesReference(reference, Draws(10_000, seed: 3, 1.2), 0.1, 1e-3).Is(Outcome.Failed, "variance of b");
        var few = Mcmc.MatchesReference(reference, Draws(500, seed: 3), 0.1, 1e-3).Is(Outcome.Inconclusive, "too few");
        var supported = double.Parse(few.Reason.Split("a tol of ")[1].Split(' ')[0], null);
        Mcmc.MatchesReference(reference, Draws(500, seed: 3), supported, 1e-3).Is(Outcome.Passed);
    }

    [Fact]
    public void ReferenceOfTooFewDraws_IsNotTrusted() =>
        Mcmc.MatchesReference(ReferencePosterior.FromDraws(Draws(15, seed: 2)), Normals(), 5, 0.01, Seeded)
            .Is(Outcome.Inconclusive, "in the reference,");

    [Fact]
    public void RequiredGuarantee_IsRefused() =>
        Mcmc.MatchesReference(
            ReferencePosterior.FromMeans(("b", 0, 0.01)), Normals(), 1, 0.01, new() { RequireGuarantee = true })
            .Is(Outcome.Inconclusive, "only Asymptotic");

    [Fact]
    public void IndicesFromZero_AreMatchedToIndicesFromOne()
    {
        var reference = ReferencePosterior.FromMeans(("y[1]", 1, 0), ("y[2]", 0, 0));
        var chain = Normals().WithCoordinateNames("y[0]", "y[1]");

        Mcmc.MatchesReference(reference, chain, 0.1, 1e-6, Seeded).Is(Outcome.Passed, "matched in order");
        Mcmc.MatchesReference(reference.Only("y.1"), chain, 0.1, 1e-6, Seeded).Is(Outcome.Passed, "for y[0]");
        Mcmc.MatchesReference(ReferencePosterior.FromMeans(("y[1]", 1, 0)), chain, 0.1, 1e-6, Seeded)
            .Is(Outcome.Failed, "off by one");
    }

    [Fact]
    public void MissingVariable_IsNamed()
    {
        var reference = ReferencePosterior.FromMeans(("a", 1, 0), ("c", 0, 0));

        var error = Assert.Throws<ArgumentException>(() => Mcmc.MatchesReference(reference, Normals(), 0.1, 0.01));

        Assert.Contains("The reference has c, but the sampler has only a, b", error.Message);
        Mcmc.MatchesReference(reference.Only("a"), Normals(), 0.1, 1e-6, Seeded).Is(
            Outcome.Passed, "does not have them: b");
    }

    private static Chain<double[]> Normals(double sdOfB = 1) =>
        Chain.Create(rng => Draw(rng, sdOfB), (_, rng) => Draw(rng, sdOfB)).WithCoordinateNames("a", "b");

    private static double[] Draw(Rng rng, double sdOfB) => [1 + 2 * rng.NextGaussian(), sdOfB * rng.NextGaussian()];

    private static DrawSet Draws(int perChain, long seed, double sdOfB = 1)
    {
        var states = Normals(sdOfB).Run(new Rng(seed)).Take(4 * perChain).ToList();
        return new([Column("a", 0), Column("b", 1)]);

        RecordedDraws Column(string name, int i) => new(name, states.Select(state => state[i]).Chunk(perChain));
    }
}

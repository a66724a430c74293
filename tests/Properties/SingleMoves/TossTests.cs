using McmcAssert.Calibration;
using McmcAssert.Checks.Moves;

namespace McmcAssert.Tests.SingleMoves;

public class TossTests
{
    // The target is N(0, 1) and r is N(0, 4), with x = 0.7, y = −0.4 and a tilt of 0.1·x; worked out from the formula.
    [Theory]
    [InlineData(0, 0.12375, -0.0531105950)]
    [InlineData(1.5, 0.0459330111, -0.0552492777)]
    public void OddsAndEvidence_MatchTheFormula(double others, double logOdds, double logRatio)
    {
        var (from, to) = (At(0.7), At(-0.4));
        var toss = Toss.Of(from, to, (-0.375 * 0.49, -0.375 * 0.16), Math.Log(others))!;
        var x = new Quantity(0, QuantityKind.Plain, 0, "x", point => point.Values[0], [(0, 1)]);
        var features = new FeatureSet(["x"], new([from]), [x], [new(FeatureShape.Location, x, null, null)]);

        var evidence = TiltEvidence.Of([toss], features, tol: 0.05);

        Assert.Equal(logOdds, toss.LogOdds, 1e-10);
        Assert.Equal(logRatio, evidence.LogRatios[0], 1e-10);
        Assert.Equal(toss.LogRatio(-1.6 * -1.1), evidence.LogRatios[9], 1e-12);
    }

    [Theory]
    [InlineData(0.3, 1.2)]
    [InlineData(-6, 0.01)]
    [InlineData(150, 2)]
    [InlineData(2, 500)]
    public void EveryBet_IsFairUnderBalance(double logOdds, double y)
    {
        double[][] states = [[0.2, -1], [y, 0.5]];
        Point[] pair = [.. states.Select(state => new Point(state, state, -state[0]))];
        var rng = new Rng(1);
        var pilot = Enumerable.Range(0, 50).Select(_ => new[] { rng.NextGaussian(), rng.NextGaussian() })
            .Select(state => new Point(state, state, -state[0]));
        var features = new FeatureBuilder(new([[.. pilot]], 1), ["a", "b"]).ForStatistics();

        var forward = TiltEvidence.Of([new(pair[0], pair[1], logOdds)], features, tol: 0.05).LogRatios;
        var backward = TiltEvidence.Of([new(pair[1], pair[0], -logOdds)], features, tol: 0.05).LogRatios;

        Assert.All(forward.Zip(backward), bet => Assert.Equal(
            1, Math.Exp(Logs.Logistic(logOdds) + bet.First) + Math.Exp(Logs.Logistic(-logOdds) + bet.Second), 1e-9));
    }

    [Fact]
    public void Pick_FollowsTheRatios_AndSumsTheOthers()
    {
        const int Draws = 20_000;
        double[] ratios = [1, 0, 3, 6];
        var rng = new Rng(1);
        var picks = Enumerable.Range(0, Draws).Select(_ => Toss.Pick(Array.ConvertAll(ratios, Math.Log), rng)).ToList();

        Assert.All(picks, pick => Assert.Equal(10 - ratios[pick.Index], Math.Exp(pick.LogOthers), 1e-12));

        // 4.5 standard errors of a share of ½.
        Assert.All(ratios.Index(), ratio => Assert.Equal(
            ratio.Item / 10, picks.Count(pick => pick.Index == ratio.Index) / (double)Draws, 2.25 / Math.Sqrt(Draws)));
    }

    [Fact]
    public void WrongPilot_KeepsTheRateOfFalseFailures()
    {
        const int Seeds = 40;
        var check = MoveRates.Rows.First(row => row.Pilot != "right").Check;

        var errors = MoveRates.Errors(options => check(0, 0, options), Outcome.Passed, Seeds);

        VerdictAssert.AtMostRate(errors, Seeds, MoveRates.Alpha);
    }

    private static Point At(double x) => new([x], [x], -x * x / 2);
}

using FsCheck;
using FsCheck.Fluent;
using McmcAssert.Configuration;
using McmcAssert.Gate;
using McmcAssert.Results;

namespace McmcAssert.Tests.Results;

public class ShrinksTests : ScratchFolder
{
    private static readonly Chain<int> Coin = Chain.FromMatrix(new[,] { { 0.5, 0.5 }, { 0.5, 0.5 } });

    [Fact]
    public void PropertyThatFsCheckShrinks_IsOneErrorWithTheSmallestInput()
    {
        var settings = new Settings { ResultsDirectory = Folder };
        var percents = Arb.From(Gen.Constant(95), percent => percent > 55 ? [50, percent - 10] : []);
        var property = Prop.ForAll(percents, percent => Passes(percent, settings));

        Assert.ThrowsAny<Exception>(property.QuickCheckThrowOnFailure);

        Assert.InRange(ResultsDirectory.CountRun(Folder, settings.Run), 5, 20);
        var suite = new Suite(ResultsDirectory.ReadRun(Folder, settings.Run), [], Budget: 1e-6);
        Assert.Equal(0.65, Assert.Single(suite.Problems()).Record.Findings[0].Expected);
    }

    [Fact]
    public void RowsOfATheory_AreAnErrorEach()
    {
        var settings = new Settings { ResultsDirectory = Folder };
        Assert.Equal([false, false], [Passes(95, settings), Passes(85, settings)]);

        Assert.Equal(2, new Suite(ResultsDirectory.ReadRun(Folder, settings.Run), [], null).Problems().Count());
    }

    private static bool Passes(int percent, Settings settings)
    {
        var verdict = Mcmc.EstimateWithin(percent / 100.0, Coin, side => side == 1, tol: 0.1, alpha: 1e-6);
        Recorder.Record(verdict, settings);
        return verdict.Outcome == Outcome.Passed;
    }
}

namespace McmcAssert.Tests.Draws;

public class LogFileTests : Scratch
{
    private static readonly DrawReadOptions KeepAll = new() { BurnInFraction = 0 };

    [Fact]
    public void Beast_DropsATenthByDefault()
    {
        var draws = Read(Fixtures.Beast(Enumerable.Range(0, 21)));
        Assert.Equal(DrawFormat.Beast, draws.Format);
        AssertNames(draws.Variables, "posterior", "tree height");
        AssertDraws(draws["tree height"], [.. Enumerable.Range(2, 19).Select(i => (double)i)]);
        AssertNote(draws, "first 10% as burn-in (2 of 21 rows)");
    }

    [Fact]
    public void Beast_ShortLog_StillDropsTheStartingState()
    {
        AssertDraws(Read(Fixtures.Beast(0, 1, 2))["tree height"], [1, 2]);
        AssertRefused(Fixtures.Beast(0), null, "only its starting state");
    }

    [Fact]
    public void Beast_ChosenBurnIn_IsExact() =>
        Assert.Equal(71, DrawSet.Read([Write(Fixtures.Beast(Enumerable.Range(0, 100)))], new() { BurnInFraction = 0.29 })["posterior"].Count);

    [Fact]
    public void Beast_Resumed_KeepsTheLaterRowsAndReportsGaps()
    {
        var text = Fixtures.Beast(0, 1, 2, 3, 4, 3, 4, 5, 8, 9).Replace("3000\t-1\t3\t\n4000\t-1\t4\t\n3000", "3000\t-1\t33\t\n4000\t-1\t44\t\n3000");
        var draws = DrawSet.Read([Write(text)], KeepAll);
        AssertDraws(draws["tree height"], [0, 1, 2, 3, 4, 5, 8, 9]);
        AssertNote(draws, "steps back on line 8, as when a run is resumed. Dropped 2 rows");
        AssertNote(draws, "1 gap, first before line 11");
    }

    [Fact]
    public void Beast_TextAndRepeatedNames()
    {
        var draws = Read("Sample\trate\trate\troot, place\n0\t9\t9\tOslo, NO\n10\t1\t2\tLima\n20\t3\t4\tOslo\n");
        AssertNames(draws.Variables, "rate", "rate (2)");
        AssertDraws(draws["rate (2)"], [2, 4]);
        AssertNote(draws, "hold text: root, place");
    }

    [Fact]
    public void Beast_KilledBeforeTheClosingTab_DropsTheRow()
    {
        var draws = DrawSet.Read([Write(Fixtures.Beast(0, 1, 2, 345)[..^3])], KeepAll);
        AssertDraws(draws["tree height"], [0, 1, 2]);
        AssertNote(draws, "dropped line 6");
    }

    [Fact]
    public void MrBayes_DropsAQuarterAndAcceptsShortEndSteps()
    {
        var draws = Read(Fixtures.MrBayes);
        Assert.Equal(DrawFormat.MrBayes, draws.Format);
        AssertNames(draws.Variables, "LnL", "r(A<->C)", "TL{all}");
        AssertDraws(draws["r(A<->C)"], [1.5, 0.25, 35]);
        Assert.Contains("first 25% as burn-in", Assert.Single(draws.Notes));
    }

    [Fact]
    public void MrBayes_MoreNamesThanValues_IsReported() =>
        AssertRefused(Fixtures.MrBayes.Replace("LnL\t", "LnL\tLnPr\t"), 3, "the row has 4 values, but the header on line 2 has 5 names");

    [Fact]
    public void MrBayes_DamagedCounter_CannotLetBurnInThrough() =>
        AssertRefused(Fixtures.MrBayes.Replace("\n100", "\nNaN"), 4, "column 'Gen' needs a value");

    [Fact]
    public void RevBayes_SeparatesInterleavedRuns()
    {
        var rows = Enumerable.Range(0, 8).Select(i => $"{i / 2}\t{i % 2}\t0\t0\t0\t{i}\n");
        var draws = Read("Iteration\tReplicate_ID\tPosterior\tLikelihood\tPrior\tx\n" + string.Concat(rows));
        Assert.Equal(DrawFormat.RevBayes, draws.Format);
        AssertDraws(draws["x"], [2, 4, 6], [3, 5, 7]);
    }
}

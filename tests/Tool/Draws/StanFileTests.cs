namespace McmcAssert.Tests.Draws;

public class StanFileTests : Scratch
{
    private static readonly string Unmarked = Fixtures.Stan.Replace("# Adaptation terminated\n", "");

    [Fact]
    public void Read_DropsWarmUpAndSetsSamplerColumnsApart()
    {
        var draws = Read(Fixtures.Stan);
        Assert.Equal(DrawFormat.Stan, draws.Format);
        AssertNames(draws.Variables, "y.1.2", "sigma");
        AssertNames(draws.SamplerVariables, "lp__", "stepsize__", "divergent__");
        AssertDraws(draws["y[1, 2]"], [1, 2, 3]);
        Assert.Equal(1, draws.Divergences);
        Assert.Equal(["file1: dropped 2 rows of saved warm-up.", "1 of 3 transitions diverged, so the draws may be biased."], draws.Notes);
    }

    [Fact]
    public void Read_WithoutTheMarker_RoundsWarmUpRowsUp() => AssertDraws(Read(Unmarked)["y.1.2"], [1, 2, 3]);

    [Theory]
    [InlineData("save_warmup = true", "save_warmup = 0")]
    [InlineData("algorithm = hmc", "algorithm = fixed_param")]
    [InlineData("num_samples = 5", "num_samples = 10")]
    public void Read_WarmUpListedButNotWritten_KeepsEveryRow(string setting, string instead) =>
        AssertDraws(Read(Unmarked.Replace(setting, instead))["y.1.2"], [901, 902, 1, 2, 3]);

    [Fact]
    public void Read_RStanDialect()
    {
        var draws = Read("# stan_version_major=2\n# iter=5\n# warmup=2\n# save_warmup=1\n# thin=1\nlp__,x\n0,9\n0,9\n0,1\n0,2\n");
        AssertDraws(draws["x"], [1, 2]);
        AssertNote(draws, "unfinished, with 2 of its 3 draws");
        Assert.Null(draws.Divergences);
    }

    [Fact]
    public void Read_KilledAnywhere_NeverGivesWarmUpOrASilentlyCutNumber()
    {
        var complete = Fixtures.Stan.IndexOf("0.1\n-2", StringComparison.Ordinal) + 4;
        for (var length = 0; length < Fixtures.Stan.Length; length++)
        {
            var text = Fixtures.Stan[..length];
            if (length < complete)
            {
                Assert.Throws<DrawFileException>(() => Read(text));
                continue;
            }

            var draws = Read(text);
            if (text.Split('\n')[^1] is "-3,0.8,0,3,0" or "-3,0.8,0,3,0." or "-3,0.8,0,3,0.3")
            {
                AssertNote(draws, "line 19 has no line end");
            }
            else
            {
                var sigma = draws["sigma"].Chains[0].ToArray();
                Assert.Equal([0.1, 0.2, 0.35], [.. sigma, .. new[] { 0.1, 0.2, 0.35 }[sigma.Length..]]);
                Assert.Equal(sigma.Length < 3, draws.Notes.Any(note => note.Contains("unfinished", StringComparison.Ordinal)));
            }
        }
    }

    [Fact]
    public void Read_KilledInWarmUp_SaysSo() =>
        AssertRefused(Fixtures.Stan[..Fixtures.Stan.IndexOf("-80", StringComparison.Ordinal)], null, "stopped after 1 row of warm-up");

    [Theory]
    [InlineData("variational")]
    [InlineData("pathfinder")]
    [InlineData("optimize")]
    [InlineData("laplace")]
    public void Read_OtherMethod_IsRefusedByName(string method) =>
        AssertRefused(Fixtures.Stan.Replace("method = sample", $"method = {method}"), null, $"{method} method, which is not a Markov chain");

    [Theory]
    [InlineData("lp__,log_p__,log_g__,x\n0,0,0,1\n", "variational")]
    [InlineData("lp_approx__,lp__,x\n0,0,1\n", "pathfinder")]
    public void Read_OtherMethodWithoutComments_IsStillRefused(string text, string method) => AssertRefused(text, null, method);

    [Fact]
    public void Read_CommentsStripped_FindsWarmUpFromTheStepSize()
    {
        const string WarmUp = "lp__,stepsize__,x\n0,2,9\n0,1,9\n0,0.7,9\n";
        var draws = Read(WarmUp + string.Concat(Enumerable.Repeat("0,0.8,1\n", 12)));
        AssertDraws(draws["x"], [.. Enumerable.Repeat(1.0, 12)]);
        AssertNote(draws, "dropped 3 rows as warm-up");
        AssertRefused(WarmUp, null, "may be warm-up");
    }

    [Fact]
    public void Read_SavedFromASpreadsheet_StillDropsWarmUp()
    {
        var lines = Fixtures.Stan.Split('\n').Select(
            line => line.StartsWith('#') ? $"\"{line}\";;;;" : line.Contains("__") ? line.Replace(',', ';') : line.Replace(',', ';').Replace('.', ','));
        AssertDraws(Read(string.Join("\r\n", lines))["sigma"], [0.1, 0.2, 0.35]);
    }

    [Fact]
    public void Read_NonFiniteCells() => AssertDraws(
        Read("lp__,x\n0,nan\n0,inf\n0,+inf\n0,-inf\n0,1.#INF\n0,-1.#IND\n0,-Infinity\n0,6.77055e-309\n")["x"],
        [double.NaN, 1 / 0.0, 1 / 0.0, -1 / 0.0, 1 / 0.0, double.NaN, -1 / 0.0, 6.77055e-309]);
}

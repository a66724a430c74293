using System.Diagnostics;
using McmcAssert.Commands;
using McmcAssert.Running;

namespace McmcAssert.Tests.Run;

public class SamplerCommandTests : SamplerScratch
{
    private static readonly RunKey Key = new(Seed: 42, Draws: 5);

    [Theory]
    [InlineData]
    [InlineData("seed={seed}", "draws={draws}", "output={output}")]
    [InlineData("output={output}.txt")]
    public void States_AreWhatTheSamplerDrew(params string[] arguments)
    {
        var states = new SamplerCommand(Sampler([NoteStarts, .. arguments]), new()).States(Key, ["y.2", "x"], default);

        Assert.Equal(Uniforms(5).Select(x => new[] { 2 - x, x }), states);
        AssertNothingIsLeft();
    }

    [Fact]
    public void Surplus_IsDroppedFromTheStartAndNoted()
    {
        var command = new SamplerCommand(Sampler("fault=long"), new());
        Assert.Equal(Uniforms(15).Skip(10), command.States(Key, null, default).Select(state => state[0]));
        Assert.Contains("more draws than were asked for", Assert.Single(command.Notes));
    }

    [Fact]
    public void SeveralChains_AreTakenSweepBySweep() =>
        Assert.Equal([-2.5, 1.5, 4.5], new RunOutput(Read(Fixtures.Table)).Last(3, ["mu"]).Select(state => state[0]));

    [Theory]
    [InlineData("fault=crash", "exited with code 7. Its error output ends: \"…...")]
    [InlineData("fault=crash", ".. | the matrix is singular\". To repeat")]
    [InlineData("fault=silent", "wrote nothing, either to {output} or to standard output.")]
    [InlineData("fault=short", "wrote too little: 4 of the 5 draws asked for.")]
    [InlineData("draws=0", "wrote nothing to {output}, and its standard output cannot be read as draws (stdout")]
    public void Fault_IsNamedWithItsCommandLine(string argument, string says)
    {
        var message = Assert.Throws<SamplerFaultException>(() => Run(new(), NoteStarts, argument)).Message;

        Assert.Contains(says, message);
        Assert.Matches("To repeat the run: .*MCMC_SEED=\"?42.*TestSampler", message);
        Assert.InRange(message.Length, 0, 1500);
        AssertNothingIsLeft();
    }

    [Fact]
    public void ChangedColumns_AreNamed()
    {
        var command = new SamplerCommand(Sampler("fault=rename", "fault-from=6"), new());
        command.Run(Key, default);
        Assert.Contains(
            "changed its columns: only some runs have y[2], z.",
            Assert.Throws<SamplerFaultException>(() => command.Run(Key with { Draws = 6 }, default)).Message);
    }

    [Fact]
    public void SeedsThatShareTheirDraws_AreNamed()
    {
        var command = new SamplerCommand(Sampler("fault=coarse-seed"), new());
        command.Run(new(Seed: 42, Draws: 100), default);
        command.Run(new(Seed: 44, Draws: 100), default);
        var error = Assert.Throws<UndecidableException>(() => command.Run(new(Seed: 43, Draws: 100), default));
        Assert.Contains("ignores its seed: the runs with seeds 43 and 42 gave the same draws", error.Message);
    }

    [Fact]
    public void IsIrregular_OnlyWhereChanceCouldNotRepeatTheRun()
    {
        var random = new Random(1);
        Func<int, int>[] runs = [_ => 1, i => i, i => i % 3, i => i == 50 ? 1 : 0, _ => random.Next(2)];
        var outputs = runs.Select(run => new RunOutput(Read($"x\n{string.Join('\n', Enumerable.Range(0, 100).Select(run))}\n")));
        Assert.Equal([false, false, false, false, true], outputs.Select(output => output.IsIrregular()));
    }

    [UnixFact]
    public void Killed_IsNoEvidenceOfAFault() =>
        Assert.Contains("was killed (exit code 137)", Assert.Throws<UndecidableException>(() => Run(new(), "fault=killed")).Message);

    [Fact]
    public void Hang_IsEndedAtTheTimeout()
    {
        var error = Assert.Throws<UndecidableException>(() => Run(new() { RunTimeout = TimeSpan.FromSeconds(0.5) }, NoteStarts, "fault=hang"));
        Assert.Contains("had not finished 5 draws after 0.5 s", error.Message);
        AssertNothingIsLeft();
    }

    [Fact]
    public async Task Cancellation_EndsGrandchildrenToo()
    {
        using var cancellation = new CancellationTokenSource();
        var command = new SamplerCommand(Sampler(NoteStarts, "fault=hang-with-child"), new() { Retries = 3 });
        var running = Task.Factory.StartNew(() => command.Run(Key, cancellation.Token), TaskCreationOptions.LongRunning);
        AwaitStarts(2);
        Assert.All(Starts, start => Assert.True(start.IsRunning));

        await cancellation.CancelAsync();

        await Assert.ThrowsAsync<OperationCanceledException>(() => running);
        Assert.Equal(1, command.Starts);
        AssertNothingIsLeft();
    }

    [Fact]
    public void Retry_KeepsTheSeed()
    {
        var told = new List<string>();
        var output = Run(new() { Retries = 1, OnRetry = told.Add }, NoteStarts, "fault=crash-once");

        Assert.Equal(Uniforms(5), output.Draws["x"].Chains[0].ToArray());
        Assert.Equal([(42, 5), (42, 5)], Starts.Select(start => (start.Seed, start.Draws)));
        Assert.Contains("seed 42 again", Assert.Single(told));
    }

    [Fact]
    public void Retries_RunOut()
    {
        Assert.Contains("last of 2 tries", Assert.Throws<SamplerFaultException>(() => Run(new() { Retries = 1 }, NoteStarts, "fault=crash")).Message);
        Assert.Equal(2, Starts.Count);
    }

    [Fact]
    public void Arguments_StayText()
    {
        const string Text = "$(exit) `x`; * \"a\" 'b' \\ {other} %PATH% > é";
        Assert.Contains($"ends: \"{Text}\"", Assert.Throws<SamplerFaultException>(() => Run(new(), $"say={Text}", "fault=silent")).Message);
    }

    [UnixFact]
    public void ShellLine_GivesTheSameWordsAfterAVerdictFlattensIt()
    {
        string[] words = ["", "a b", "it's", "two  spaces", "line\nbreak\\n'", "$HOME", "*", "~", "{a,b}", "é\u00a0", "#", "!x", " ends "];
        var line = LabelledLines.OneLine(new CommandLine(["printf", "%s|", .. words, "{seed}"], 42, 5, "o").ToShellLine("/"));

        using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", line]) { RedirectStandardOutput = true });
        Assert.Equal(string.Join('|', words) + "|42|", shell.StandardOutput.ReadToEnd());
    }

    [Fact]
    public void Placeholders_AreFilledOnce() =>
        Assert.Equal(["{seed}/1-2", "{Seed}"], new CommandLine(["{output}/{seed}-{draws}", "{Seed}"], 1, 2, "{seed}").Words);

    [Fact]
    public void MissingProgram_IsNamed() => Assert.Contains(
        "'no such sampler' cannot be started",
        Assert.ThrowsAny<IOException>(() => new SamplerCommand(["no such sampler"], new()).Run(Key, default)).Message);

    [Fact]
    public void RelativeProgram_IsFoundFromWhereItStarts()
    {
        var program = Path.GetRelativePath(Folder, Program("TestSampler"));
        new SamplerCommand([program, "log=here"], new() { StartIn = Folder }).Run(Key, default);
        Assert.True(File.Exists(PathOf("here")));
    }

    private static double[] Uniforms(int count)
    {
        var random = new Random(Key.Seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }

    private static RunOutput Run(CommandOptions options, params string[] arguments) => new SamplerCommand(Sampler(arguments), options).Run(Key, default);
}

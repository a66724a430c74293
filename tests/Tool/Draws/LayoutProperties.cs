using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Draws;

/// <summary>One run, written in every layout, must come back as it was, or be held back with the option that brings it back.</summary>
public class LayoutProperties : Scratch
{
    private const int Draws = 240;

    /// <summary>The files decide these.</summary>
    private static readonly Dictionary<string, Func<Run, string[]>> Marked = new()
    {
        ["a file a chain"] = run => [.. run.Chains.Select(c => Table("mu,tau", Steps.Select(i => run.Row(c, i))))],
        ["chain column"] = run => [Table("chain,mu,tau", run.Stacked((c, i) => $"{c},{run.Row(c, i)}"))],
        ["chain column, in turns"] = run => [Table("mu,tau,chain", run.InTurns((c, i) => $"{run.Row(c, i)},c{c}"))],
        ["posterior"] = run => [Table("mu,tau,.chain,.iteration,.draw", run.Stacked((c, i) => $"{run.Row(c, i)},{c + 1},{i + 1},{c * Draws + i + 1}"))],
        ["counter that restarts"] = run => [Table("iteration,mu,tau", run.Stacked((c, i) => $"{i},{run.Row(c, i)}"))],
        ["counter that repeats"] = run => [Table("step,mu,tau", run.InTurns((c, i) => $"{10 * i},{run.Row(c, i)}"))],
        ["pandas concat"] = run => [Table(",mu,tau", run.Stacked((c, i) => $"{i},{run.Row(c, i)}"))],
        ["walker column"] = run => [Table("step,walker,mu,tau", run.InTurns((c, i) => $"{i},{c},{run.Row(c, i)}"))],
        ["walker column, killed"] = run => [Table("walker,mu,tau", [.. run.InTurns((c, i) => $"{c},{run.Row(c, i)}"), "0,9,9"])],
        ["R array"] = run => [run.SideBySide(c => $"X{c + 1}.mu,X{c + 1}.tau")],
        ["RStan array"] = run => [run.SideBySide(c => $"chain:{c + 1}.mu,chain:{c + 1}.tau")],
        ["named by chain"] = run => [run.SideBySide(c => $"mu_chain{c},tau_chain{c}")],
        ["R cbind"] = run => [run.SideBySide(_ => "mu,tau")],
        ["R list"] = run => [run.SideBySide(c => c == 0 ? "mu,tau" : $"mu.{c},tau.{c}")],
        ["Stan, joined"] = run => [Table("lp__,stepsize__,mu,tau", run.Stacked((c, i) => $"0,0.{c + 1},{run.Row(c, i)}"))],
        ["Stan, joined and tidied"] = run => [Table("lp,accept_stat,stepsize,mu,tau", run.Stacked((c, i) => $"0,1,0.{c + 1},{run.Row(c, i)}"))],
        ["Stan, joined with warm-up"] = run => [Table("lp__,stepsize__,mu,tau", run.Stacked((c, i) => WarmUp(i) + $"0,0.{c + 1},{run.Row(c, i)}"))],
        ["Stan, appended"] = run => [Table($"# stan_version_major = 2\n# num_samples = {Draws}\nlp__,mu,tau", run.Stacked((c, i) => $"0,{run.Row(c, i)}"))],
        ["Stan, appended with warm-up"] = run =>
        [
            Table(
                $"# stan_version_major = 2\n# num_samples = {Draws}\n# num_warmup = 3\n# save_warmup = 1\nlp__,stepsize__,mu,tau",
                run.Stacked((c, i) => WarmUp(i) + $"0,0.{c + 1},{run.Row(c, i)}")),
        ],
        ["Turing"] = run => [Table("iteration,chain,mu,tau,is_accept,step_size", run.Stacked((c, i) => $"{i + 501},{c + 1},{run.Row(c, i)},1.0,0.5"))],
        ["ArviZ"] = run =>
            [Table("chain,draw,\"('posterior', 'mu')\",\"('posterior', 'tau')\",\"('sample_stats', 'lp')\"", run.Stacked((c, i) => $"{c},{i},{run.Row(c, i)},1"))],
        ["Cobaya"] = run => [.. run.Chains.Select(c => Table("# weight minuslogpost mu tau", run.Repeats(c, (n, row) => $"{n} 0 {row.Replace(',', ' ')}")))],
    };

    /// <summary>These hide their chains or weights, so each needs an option, which the objection must name.</summary>
    private static readonly Dictionary<string, (Func<Run, string[]> Write, Func<int, DrawReadOptions> Options, Func<int, string> Advice)> Doubtful = new()
    {
        ["flat"] = (run => [Table("mu,tau", run.InTurns(run.Row))], n => new() { Layout = ChainLayout.Interleaved(n) }, n => $"Interleaved({n})"),
        ["flat, with an index"] = (
            run => [Table(",mu,tau", run.InTurns(run.Row).Select((row, i) => $"{i},{row}"))], n => new() { Layout = ChainLayout.Walkers(n) }, n => $"Walkers({n})"),
        ["counted"] = (
            run => [.. run.Chains.Select(c => Table("mu,tau,weight", run.Repeats(c, (n, row) => $"{row},{n}")))],
            _ => new() { RepeatCounts = "weight" }, _ => "RepeatCounts"),
    };

    private static IEnumerable<int> Steps => Enumerable.Range(0, Draws);

    [Property(MaxTest = 12, Replay = "5,9")]
    public Property Read_AnyLayout_GivesTheRunOrNamesTheOption() => Prop.ForAll(
        Gen.Choose(2, 12).ToArbitrary(), Gen.Choose(0, 1 << 20).ToArbitrary(), Gen.Elements(0.0, 0.5).ToArbitrary(), (chains, seed, spread) =>
        {
            var run = new Run(chains, seed, spread);
            Assert.All(Marked, layout => AssertSame(run, Read(layout.Value(run))));
            Assert.All(Doubtful, layout =>
            {
                string[] paths = [.. layout.Value.Write(run).Select(text => Write(text))];
                var verdict = Mcmc.Converged(DrawSet.Read(paths), limits: new() { MaxRhat = 100, MinEss = 0 });
                Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
                Assert.Contains(layout.Value.Advice(chains), verdict.Reason);
                AssertSame(run, DrawSet.Read(paths, layout.Value.Options(chains)));
            });

            // Nothing in these two need tell them from one chain, or from more variables.
            AssertSame(run, DrawSet.Read([Write(Table("mu,tau", run.Stacked(run.Row)))], new() { Layout = ChainLayout.Stacked(chains) }));
            AssertSame(run, DrawSet.Read([Write(run.SideBySide(c => $"mu_{c},tau_{c}"))], new() { Layout = ChainLayout.Columns }));
        });

    [Theory]
    [InlineData(new[] { 0.0, 5 })]
    [InlineData(new[] { 0.0, 0, 5, 5 })]
    [InlineData(new[] { 0.0, 0, 0, 0, 0, 2 })]
    public void Period_IndependentDrawsAtDifferentLevels_IsFound(double[] levels)
    {
        var rng = new Rng(2);
        Assert.Equal(levels.Length, Interleaving.Period([.. Enumerable.Range(0, 1200).Select(i => levels[i % levels.Length] + rng.NextGaussian())]));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.999)]
    [InlineData(-0.5)]
    [InlineData(-0.9)]
    public void OneChain_LooksNeitherInterleavedNorStacked(double correlation)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (rng, x) = (new Rng(seed), 0.0);
            double[] chain = [.. Enumerable.Range(0, 1000).Select(_ => x = correlation * x + rng.NextGaussian())];
            double[][] views = [chain, Array.ConvertAll(chain, draw => draw > 2 ? 1.0 : 0), Array.ConvertAll(chain, draw => 1 / draw), Array.ConvertAll(chain, Math.Exp)];
            Assert.All(views, view => Assert.Equal((null, null), (Interleaving.Period(view), Stacking.Count([view]))));
            Assert.Null(Stacking.Count(views));
        }
    }

    // The two halves of such a file each average 16 chains, and so agree.
    [Fact]
    public void Read_ManySlowChainsStacked_DoNotPassUntilTold()
    {
        var run = new Run(chains: 32, seed: 1, spread: 0, stepSize: 0.3);
        string[] paths = [Write(Table("mu,tau", run.Stacked(run.Row)))];
        var lenient = new ConvergenceLimits { MaxRhat = 100, MinEss = 0 };
        var verdict = Mcmc.Converged(DrawSet.Read(paths), limits: lenient);
        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Contains("jump after every 240 rows. Use DrawReadOptions.Layout = ChainLayout.Stacked(32)", verdict.Reason);
        Assert.Equal(Outcome.Passed, Mcmc.Converged(DrawSet.Read(paths, new() { Layout = ChainLayout.AsIs }), limits: lenient).Outcome);
        AssertSame(run, DrawSet.Read(paths, new() { Layout = ChainLayout.Stacked(32) }));
    }

    private static string Table(string header, IEnumerable<string> rows) => $"{header}\n{string.Join('\n', rows)}\n";

    private static string WarmUp(int step) => step == 0 ? "0,4,9,9\n0,2,9,9\n0,1,9,9\n" : "";

    private static void AssertSame(Run run, DrawSet draws)
    {
        AssertNames(draws.Variables, "mu", "tau");
        Assert.True(run.Mu.Zip(draws["mu"].Values).All(pair => pair.First.SequenceEqual(pair.Second)) && run.Mu.Length == draws["mu"].Chains.Count);
        Assert.Equal(Diagnostics.Summarize(run.Tau), Diagnostics.Summarize(draws["tau"].Chains));
        Assert.Null(draws["mu"].Objection);
    }

    /// <summary>Random-walk Metropolis on two normals, each chain with its own mean of mu.</summary>
    private sealed class Run
    {
        public Run(int chains, int seed, double spread, double stepSize = 1)
        {
            var rng = new Rng(seed);
            (Mu, Tau) = (new double[chains][], new double[chains][]);
            for (var c = 0; c < chains; c++)
            {
                (Mu[c], Tau[c]) = (new double[Draws], new double[Draws]);
                var (x, y) = (rng.NextGaussian(), rng.NextGaussian());
                for (var i = 0; i < Draws; i++)
                {
                    var (u, v) = (x + stepSize * rng.NextGaussian(), y + stepSize * rng.NextGaussian());
                    (x, y) = 2 * Math.Log(rng.NextDouble()) < x * x + y * y - u * u - v * v ? (u, v) : (x, y);
                    (Mu[c][i], Tau[c][i]) = (x + spread * c, y);
                }
            }
        }

        public double[][] Mu { get; }

        public double[][] Tau { get; }

        public IEnumerable<int> Chains => Enumerable.Range(0, Mu.Length);

        public string Row(int c, int i) => string.Create(CultureInfo.InvariantCulture, $"{Mu[c][i]},{Tau[c][i]}");

        public IEnumerable<string> Stacked(Func<int, int, string> row) => Chains.SelectMany(_ => Steps, row);

        public IEnumerable<string> InTurns(Func<int, int, string> row) => Steps.SelectMany(_ => Chains, (i, c) => row(c, i));

        public IEnumerable<string> Repeats(int c, Func<int, string, string> row) => Steps.CountBy(i => Row(c, i)).Select(same => row(same.Value, same.Key));

        public string SideBySide(Func<int, string> names) =>
            Table(string.Join(',', Chains.Select(names)), Steps.Select(i => string.Join(',', Chains.Select(c => Row(c, i)))));
    }
}

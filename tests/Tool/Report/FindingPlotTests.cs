using System.Text.RegularExpressions;
using McmcAssert.Configuration;
using McmcAssert.Results;

namespace McmcAssert.Tests.Report;

/// <summary>From a live check, through its stored record, to the page.</summary>
public class FindingPlotTests : Scratch
{
    private static readonly McmcOptions Seeded = new() { Seed = 1 };

    private static readonly Chain<double> Normal =
        Chain.Create(rng => rng.NextGaussian(), (_, rng) => rng.NextGaussian());

    [Fact]
    public void PValues_AreDrawnAgainstTheirLimit()
    {
        // The step shifts the second coordinate.
        var verdict = Mcmc.LeavesInvariant(
            rng => (First: rng.NextGaussian(), Second: rng.NextGaussian()),
            (_, rng) => (rng.NextGaussian(), rng.NextGaussian() + 1),
            [new("first", state => state.First), new("second", state => state.Second)],
            alpha: 1e-6,
            Seeded);

        Assert.Collection(
            Captions(Record(verdict)),
            caption => Assert.StartsWith("second: p-value ", caption),
            caption => Assert.StartsWith("first: p-value ", caption));
    }

    [Fact]
    public void Rhat_IsDrawnAgainstItsLimit() => Assert.Matches(
        @"^R-hat [0-9.]+, limit 1\.01; bulk ESS",
        Assert.Single(Captions(Record(Mcmc.Converged(Normal, x => x, 1000, Seeded)))));

    [Fact]
    public void ManyFindings_ComeStrongestFirst_AndFold()
    {
        var findings = Enumerable.Range(1, 50).Select(i => new FindingRecord
        {
            Name = $"f{i}",
            Outcome = i == 1 ? Outcome.Failed : Outcome.Passed,
            Estimate = i % 2 == 0 ? i : -i,
            Expected = 0,
            Tolerance = 100,
        });

        var captions = Captions(Record(Mcmc.Converged(Normal, x => x, 1000, Seeded)) with { Findings = [.. findings] });

        Assert.Equal(["f1", "f50", "f49"], captions.Take(3).Select(caption => caption.Split(':')[0]));
        Assert.Contains("<summary>45 more, of which 35 are drawn", File.ReadAllText(PathOf("page.html")));
    }

    private static VerdictRecord Record(Verdict verdict) => Recorder.Describe(verdict, new Settings());

    private List<string> Captions(VerdictRecord record)
    {
        ResultsDirectory.Add(PathOf("results"), record);
        Assert.Empty(ToolRun.Of("report", PathOf("results"), "-o", PathOf("page.html")).Error);
        var captions = Regex.Matches(File.ReadAllText(PathOf("page.html")), "<figcaption>(.*?)</figcaption><svg");
        return [.. captions.Select(caption => caption.Groups[1].Value)];
    }
}

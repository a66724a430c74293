using McmcAssert.Configuration;
using McmcAssert.Results;

namespace McmcAssert.Tests.Results;

public class RecorderTests : ScratchFolder
{
    private static readonly Chain<double> Uniform = Chain.Create(rng => rng.NextDouble(), (_, rng) => rng.NextDouble());

    [Fact]
    public void Record_KeepsTheVerdict()
    {
        var verdict = Mcmc.EstimateWithin(0.5, Uniform, u => u < 0.5, 0.1, 1e-6);

        var record = Recorded(verdict);

        Assert.Equal((verdict.Estimate, verdict.Seed, verdict.ToString()), (record.Findings[0].Estimate.Value, record.Seed.Value, record.Message));
        Assert.Contains("u => u < 0.5", File.ReadAllLines(record.File)[record.Line - 1]);
    }

    [Fact]
    public void Record_WithoutAnEstimate()
    {
        var record = Recorded(Mcmc.EstimateWithin(0.5, Uniform, _ => double.NaN, 0.1, 1e-6));

        Assert.Equal(Outcome.Failed, record.Outcome);
        Assert.Null(record.Findings[0].Estimate);
    }

    [Fact]
    public void Record_OfANameThatIsNotValidUnicode() =>
        Assert.StartsWith(
            "cut", Recorded(Mcmc.EstimateWithin(0.5, Uniform, new Statistic<double>("cut\ud83d", u => u < 0.5), 0.1, 1e-6)).Findings[0].Name);

    [Fact]
    public void Record_WhereNothingCanBeWritten_NamesThePropertyAndKeepsTheMessage()
    {
        var verdict = Mcmc.EstimateWithin(0.9, Uniform, u => u < 0.5, 0.1, 1e-6);

        var problem = Assert.Throws<IOException>(() => Recorder.Record(verdict, new() { ResultsDirectory = Create("a-file") }));

        Assert.StartsWith("McmcResultsDirectory", problem.Message);
        Assert.Contains(verdict.ToString(), problem.Message);
    }

    private VerdictRecord Recorded(Verdict verdict)
    {
        var settings = new Settings { ResultsDirectory = Path.Combine(Folder, "not", "there", "yet") };
        Recorder.Record(verdict, settings);
        return Assert.Single(ResultsDirectory.ReadRun(settings.ResultsDirectory, settings.Run));
    }
}

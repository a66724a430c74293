using System.Globalization;
using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using McmcAssert.Speed;
using Perfolizer.Horology;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is [Footprint.Command, var tol])
{
    Console.WriteLine(JsonSerializer.Serialize(Footprint.Here(double.Parse(tol, CultureInfo.InvariantCulture))));
    return 0;
}

if (args is ["moments", var coordinates])
{
    Console.WriteLine(Footprint.OfMoments(int.Parse(coordinates, CultureInfo.InvariantCulture)));
    return 0;
}

// Fixed counts keep the whole run to a few minutes.
var job = Job.Default.WithWarmupCount(6).WithIterationCount(15).WithIterationTime(TimeInterval.FromMilliseconds(250));
var config = DefaultConfig.Instance.AddJob(job.AsDefault()).WithOptions(ConfigOptions.JoinSummary).WithBuildTimeout(TimeSpan.FromMinutes(10));
var reports = BenchmarkRunner.Run([typeof(RunnerBenchmarks), typeof(EstimatorBenchmarks)], config).SelectMany(summary => summary.Reports).ToList();
if (reports.Count == 0 || reports.Exists(report => report.ResultStatistics is null))
{
    Console.Error.WriteLine("No table was made, because a benchmark failed.");
    return 1;
}

var medians = reports.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median);

// A tenth of the tolerance takes a hundred times the steps.
var scorecard = new Scorecard(medians, Footprint.InChild(0.0034), Footprint.InChild(0.00034), RPeers.Measure());
Console.WriteLine();
Console.WriteLine(string.Join(Environment.NewLine, scorecard.Lines()));
return 0;

using MathNet.Numerics.Statistics;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>How one detector judged one sampler over many seeds.</summary>
internal sealed record Tally(Specimen Specimen, Detector Detector, bool Faulty, int Runs, int Failed, int Inconclusive, double MedianSteps)
{
    /// <summary>An assertion throws on both.</summary>
    public int Alarms => Failed + Inconclusive;

    /// <summary>Runs every seed in parallel. Each specimen has seeds of its own, since several twins are the same sampler.</summary>
    public static Tally Measure(Specimen specimen, Detector detector, bool faulty, int seeds)
    {
        var first = (long)BugZoo.All.TakeWhile(other => other != specimen).Count() << 32;
        var runs = new (Outcome Outcome, long Steps)[seeds];
        Parallel.For(0, seeds, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
            runs[seed] = detector.Run(new(specimen, faulty, first + seed)));
        return new(
            specimen,
            detector,
            faulty,
            seeds,
            runs.Count(run => run.Outcome == Outcome.Failed),
            runs.Count(run => run.Outcome == Outcome.Inconclusive),
            runs.Select(run => (double)run.Steps).Median());
    }
}

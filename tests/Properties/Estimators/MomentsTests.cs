using FsCheck;
using FsCheck.Xunit;
using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Running;

public class MomentsTests
{
    [Property(Replay = "(3,7)")]
    public void Merge_AtAnyCutAndScale_AgreesWithMathNet(NonEmptyArray<int> first, NonEmptyArray<int> second)
    {
        double[] all = [.. first.Get, .. second.Get];
        foreach (var (scale, offset) in new (double, double)[] { (1, 0), (1, 1e15), (1e-200, 0), (1e200, 0) })
        {
            double[] values = [.. all.Select(x => scale * x + offset)];
            var merged = Moments.Of(values.AsSpan(0, first.Get.Length)) + Moments.Of(values.AsSpan(first.Get.Length));
            Assert.Equal(all.Mean(), merged.From(offset) / scale, 1e-10);
            Assert.Equal(all.PopulationStandardDeviation(), merged.Deviation / scale, 1e-9);
            Assert.Equal((values.Min(), values.Max()), (merged.Min, merged.Max));
        }
    }
}

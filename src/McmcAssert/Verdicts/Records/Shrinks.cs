using System.Diagnostics;

namespace McmcAssert.Results;

/// <summary>
/// After a failure, a property-testing library runs the test again on ever smaller inputs. Those runs are one failure.
/// A correct sampler never reaches them unless it has failed already, so their alphas add nothing to a suite's risk.
/// </summary>
internal static class Shrinks
{
    private static readonly string[] Libraries = ["FsCheck", "CsCheck", "Hedgehog"];

    /// <summary>Whether one of those libraries is calling the test on this thread.</summary>
    public static bool AreLikely() => new StackTrace().GetFrames()
        .Select(frame => frame.GetMethod()?.DeclaringType?.Assembly.GetName().Name?.Split('.')[0])
        .Any(Libraries.Contains);

    /// <summary>
    /// Of a property that failed, keeps what came before its first failure, and its last and smallest.
    /// </summary>
    public static IEnumerable<VerdictRecord> Fold(IEnumerable<VerdictRecord> records) => records
        .GroupBy(record => (record.Run, record.Project, record.File, record.Member, record.Test))
        .SelectMany(FoldOneTest);

    private static IEnumerable<VerdictRecord> FoldOneTest(IEnumerable<VerdictRecord> test)
    {
        var failures = test.Where(record => record.FailsProperty).OrderBy(record => record.Time).ToList();
        if (failures is not [var first, ..])
        {
            return test;
        }

        // Failures of another kind stay, since one helper method may serve a property and a plain test.
        return test
            .Where(record => !record.FailsProperty && (record.Time < first.Time || record.Outcome != Outcome.Passed))
            .Append(failures[^1]);
    }
}

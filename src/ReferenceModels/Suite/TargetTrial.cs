using System.Runtime.ExceptionServices;

namespace McmcAssert.ReferenceModels;

/// <summary>One sampler on one target: the check of its law, and what watching the same runs adds to that.</summary>
internal static class TargetTrial
{
    // A run that covers less than this share of the target's spread has tested nothing but its start.
    private const double LeastTravel = 1e-3;

    /// <param name="draws">The length of a run, if the chain has none.</param>
    /// <param name="check">Judges the runs' averages.</param>
    public static TargetScore Run(
        TestTarget target,
        Func<TestTarget, Chain<double[]>> sampler,
        int draws,
        Func<TestTarget, Chain<double[]>, Verdict> check)
    {
        var calls = new CallCounter();
        var chain = SetUp(sampler, target.CountedBy(calls));
        chain = chain.RunLength is null ? chain.WithRunLength(checked(draws * chain.Walkers)) : chain;
        var log = new RunLog(target, calls, RunShape.Of(chain));
        var verdict = check(target, chain.WithObserver(log.StartRun));
        if (verdict.Outcome == Outcome.Failed)
        {
            verdict = verdict.Exception is null && !log.DrewStarts
                ? verdict.WithNote(ScoreWording.NoExactStarts)
                : verdict;
            return new(target, target.Exposes is null ? verdict : verdict.WithNote(ScoreWording.Purpose(target)), null);
        }

        if (verdict.Outcome == Outcome.Passed && Stillness(log.Travel) is { } reason)
        {
            verdict = verdict.AsInconclusive(reason);
        }

        var cost = verdict.Outcome == Outcome.Passed ? log.Cost() : null;
        return new(target, cost is null ? verdict : verdict.WithNote(ScoreWording.Cost(cost)), cost);
    }

    /// <summary>
    /// Standing still preserves every target, so it is no evidence of a wrong law. But it must not pass, either.
    /// </summary>
    private static string? Stillness(double[] travel)
    {
        if (travel.Max() < LeastTravel)
        {
            return ScoreWording.NeverMoved(travel.Max());
        }

        return Array.IndexOf(travel, 0) is >= 0 and var coordinate ? ScoreWording.NeverChanged(coordinate) : null;
    }

    /// <summary>A sampler that cannot be set up for one target fails there, and is still tried on the others.</summary>
    private static Chain<double[]> SetUp(Func<TestTarget, Chain<double[]>> sampler, TestTarget target)
    {
        try
        {
            return sampler(target)
                ?? throw new InvalidOperationException("The function that sets it up returned null.");
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            var thrown = ExceptionDispatchInfo.Capture(error);
            return Chain.Create<double[]>(
                _ =>
                {
                    thrown.Throw();
                    return [];
                },
                (x, _) => x);
        }
    }
}

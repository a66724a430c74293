namespace VerdictLog;

/// <summary>One call of a check. Its name reads check/source/situation.</summary>
internal sealed record Case(string Name, Func<McmcOptions, object> Check)
{
    // A case that goes astray after a change then ends in seconds.
    private const long MaxSteps = 5_000_000;

    /// <summary>The verdict, the plan, or the exception that was thrown.</summary>
    public object Run()
    {
        var options = new McmcOptions
        {
            // A seed from the name keeps each case the same when others are added or filtered out.
            Seed = new Rng(0, Name).Next(),
            MaxSteps = MaxSteps,
            // On several threads, the steps taken before a fault is seen depend on timing.
            MaxDegreeOfParallelism = 1,
        };

        try
        {
            return Check(options);
        }
        catch (Exception error)
        {
            return error;
        }
    }
}

using McmcAssert.Estimators;

namespace McmcAssert.Measuring;

/// <summary>Says how many chains to run before the next look, and what a look decides. It never depends on the number of threads.</summary>
internal interface IStoppingRule
{
    int NextWave { get; }

    /// <summary>Takes the next chains in their planned order. Gives each claim's outcome once the run can stop, and until then null.</summary>
    /// <param name="chains">By chain, then by claim.</param>
    Outcome[]? Look(IEnumerable<Moments[]> chains);
}

/// <summary>Runs every chain of the plan.</summary>
internal sealed class FixedLength : IStoppingRule
{
    public int NextWave => int.MaxValue;

    public Outcome[]? Look(IEnumerable<Moments[]> chains) => null;
}

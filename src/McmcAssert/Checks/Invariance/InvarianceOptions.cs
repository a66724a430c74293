namespace McmcAssert;

/// <summary>How a kernel's output is compared with its target.</summary>
public enum InvarianceTest
{
    /// <summary>Exact draws that the kernel has moved, against fresh exact draws. It is exact for any kernel.</summary>
    TwoSample,

    /// <summary>
    /// The rank of an exact draw within a path that is run from it in both directions. It is exact only for a
    /// reversible kernel: a correct fixed-order Gibbs sweep can fail it.
    /// </summary>
    Rank,

    /// <summary>
    /// Geweke's (2004) joint test: means along chains that alternate the kernel with new data, against means of exact
    /// draws. It lets small errors build up, but is only <see cref="Assurance.Asymptotic"/>.
    /// </summary>
    Geweke,
}

/// <summary>
/// The design of an invariance check. It decides the power and the cost; choose it before seeing the draws.
/// </summary>
public sealed record InvarianceOptions
{
    /// <summary>The test at each stage.</summary>
    public InvarianceTest Test
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(
            nameof(Test), value, "Test must be TwoSample, Rank or Geweke.");
    }

    /// <summary>
    /// Independent replicates in the first stage; 10,000 by default, and at most 10 million.
    /// Four times as many see an error half the size.
    /// </summary>
    public int Replicates
    {
        get;
        init => field = (int)Require.That(
            value is >= 2 and <= 10_000_000, value, "from 2 to 10,000,000", nameof(Replicates));
    } = 10_000;

    /// <summary>
    /// Steps in each replicate; 10 by default, and at most a million. A kernel that mixes slowly needs more to show an
    /// error.
    /// </summary>
    public int Steps
    {
        get;
        init => field = (int)Require.That(value is >= 1 and <= 1_000_000, value, "from 1 to 1,000,000", nameof(Steps));
    } = 10;

    /// <summary>
    /// Calls of the kernel in each step; 1 by default. It lengthens the rank test's paths without adding ranks.
    /// </summary>
    public int Thinning { get; init => field = Require.AtLeast(value, 1, nameof(Thinning)); } = 1;

    /// <summary>
    /// The most stages; 7 by default. A doubtful result is tested again on new draws, and 1 turns that off.
    /// </summary>
    public int Stages
    {
        get;
        init => field = (int)Require.That(value is >= 1 and <= 20, value, "from 1 to 20", nameof(Stages));
    } = 7;

    /// <summary>Later stages have this many times the replicates of the first; 4 by default.</summary>
    public double Growth
    {
        get;
        init => field = Require.That(value is >= 1 and <= 10, value, "from 1 to 10", nameof(Growth));
    } = 4;

    /// <summary>
    /// For a model with data, draws the data again between steps, so that small errors can build up. The tests stay
    /// exact. <see cref="InvarianceTest.Geweke"/> always does this.
    /// </summary>
    public bool RedrawData { get; init; }
}

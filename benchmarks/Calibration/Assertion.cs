namespace McmcAssert.Calibration;

/// <summary>Runs one assertion with the seed in these options, and says whether it ended as it should.</summary>
internal delegate (bool IsRight, Verdict Verdict) Trial(McmcOptions options);

/// <summary>One way of using one assertion.</summary>
internal abstract class Assertion(string name)
{
    public string Name { get; } = name;

    public virtual IReadOnlyList<Case> Samplers => Cases.All;

    /// <summary>Set for a variation on the main check, which shares its pilot, plan and bound.</summary>
    protected virtual bool IsVariation => false;

    /// <summary>A slow sampler or a variation gets a quarter of the usual seeds, and a slow sampler in a variation a tenth.</summary>
    public int SeedsFor(Case sampler, int usual) => Math.Max(1, usual / (sampler.IsSlow && IsVariation ? 10 : sampler.IsSlow || IsVariation ? 4 : 1));

    /// <summary>Null where the assertion does not apply.</summary>
    public abstract Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha);

    protected static Trial Passes(Func<McmcOptions, Verdict> check) => Judged(check, _ => true);

    protected static Trial Fails(Func<McmcOptions, Verdict> check) => options =>
    {
        var verdict = check(options);
        return (verdict.Outcome == Outcome.Failed, verdict);
    };

    protected static Trial Judged(Func<McmcOptions, Verdict> check, Func<Verdict, bool> holds) => options =>
    {
        var verdict = check(options);
        return (verdict.Outcome == Outcome.Passed && holds(verdict), verdict);
    };
}

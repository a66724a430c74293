namespace McmcAssert.Running;

/// <summary>
/// Does work for the one sampler of a check, or the two of a comparison, and says which one a problem lies with.
/// </summary>
internal static class EachSampler
{
    /// <summary>"before" or "after"; null where there is only one sampler.</summary>
    public static string? Role(int sampler, int samplers) => samplers == 1 ? null : sampler == 0 ? "before" : "after";

    public static Reason Attribute(int sampler, int samplers, Reason reason) =>
        Role(sampler, samplers) is { } role ? new WithSampler(role, reason) : reason;

    public static TResult[] Map<TResult>(int samplers, Func<int, TResult> work)
    {
        var results = new TResult[samplers];
        Do(samplers, sampler => results[sampler] = work(sampler));
        return results;
    }

    public static void Do(int samplers, Action<int> work)
    {
        for (var sampler = 0; sampler < samplers; sampler++)
        {
            try
            {
                work(sampler);
            }
            catch (UndecidableException problem) when (samplers > 1)
            {
                throw new UndecidableException(Attribute(sampler, samplers, problem.Reason));
            }
        }
    }
}

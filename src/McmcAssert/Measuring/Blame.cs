using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>Says which sampler of a comparison a problem lies with.</summary>
internal static class Blame
{
    /// <summary>"before" or "after"; null where there is only one sampler.</summary>
    public static string? Role(int sampler, int samplers) => samplers == 1 ? null : sampler == 0 ? "before" : "after";

    public static string Phrase(int sampler, int samplers, string problem) =>
        Role(sampler, samplers) is { } role ? $"with the sampler {role} the change, {problem}" : problem;

    /// <summary>Does some work for each sampler in turn.</summary>
    public static TResult[] Each<TResult>(int samplers, Func<int, TResult> work) => [.. Enumerable.Range(0, samplers).Select(sampler =>
    {
        try
        {
            return work(sampler);
        }
        catch (UndecidableException problem) when (samplers > 1)
        {
            throw new UndecidableException(Phrase(sampler, samplers, problem.Message));
        }
    })];

    public static void Each(int samplers, Action<int> work) => Each(samplers, sampler =>
    {
        work(sampler);
        return true;
    });
}

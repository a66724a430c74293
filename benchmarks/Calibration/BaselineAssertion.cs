using System.Collections.Concurrent;

namespace McmcAssert.Calibration;

/// <summary>An unchanged sampler against its own baseline, which is recorded afresh for every ten seeds.</summary>
internal sealed class BaselineAssertion(string folder) : Assertion("MatchesBaseline")
{
    private const int SeedsPerBaseline = 10;

    protected override bool IsVariation => true;

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha)
    {
        var (chain, f) = sampler.With(facts);
        var recorded = new ConcurrentDictionary<long, Lazy<string>>();
        return facts == Facts.ReversibleOnly ? null : Passes(options =>
        {
            var path = recorded.GetOrAdd(options.Seed!.Value / SeedsPerBaseline, group => new(() => Record(options with { Seed = ~group }))).Value;
            return Check(options, path, accept: false);
        });

        string Record(McmcOptions options)
        {
            var path = Path.Combine(folder, $"{Guid.NewGuid():N}.json");
            Check(options, path, accept: true);
            return path;
        }

        Verdict Check(McmcOptions options, string path, bool accept) =>
            Mcmc.MatchesBaseline(chain, [f], 0.4 * sampler.Deviation, alpha, options, new() { Path = path, Accept = accept });
    }
}

using System.Collections.Concurrent;
using McmcAssert.Draws;

namespace McmcAssert.Commands;

/// <summary>Counts the divergent transitions of a command's runs, each run once. Safe for many threads.</summary>
internal sealed class DivergenceCount
{
    private readonly ConcurrentDictionary<RunKey, (long Diverged, long Transitions)> runs = new();

    /// <summary>Null unless some run has recorded whether its transitions diverged.</summary>
    public long? Diverged => runs.IsEmpty ? null : runs.Values.Sum(run => run.Diverged);

    public long Transitions => runs.Values.Sum(run => run.Transitions);

    /// <summary>Tells one command from another, with a space before it.</summary>
    public string Whose { get; set; } = "";

    public IEnumerable<string> Notes => Diverged switch
    {
        null => [],
        0 => [$"None of {Counted.Of(Transitions, "transition")}{Whose} diverged."],
        var count =>
        [
            $"{Text.Count(count.Value)} of {Counted.Of(Transitions, "transition")}{Whose} diverged, so the draws may "
            + "be biased.",
        ],
    };

    public void Add(RunKey key, DrawSet draws)
    {
        if (draws.Divergences is { } diverged)
        {
            runs[key] = (diverged, draws.Variables[0].Count);
        }
    }
}

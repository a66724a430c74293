namespace VerdictLog;

/// <summary>The cases, in the order of their names.</summary>
internal sealed class CaseList
{
    private readonly SortedDictionary<string, Case> cases = new(StringComparer.Ordinal);

    public void Add(string name, Func<McmcOptions, object> check) => cases.Add(name, new(name, check));

    public void Add(string name, long maxSteps, Func<McmcOptions, object> check) =>
        Add(name, options => check(options with { MaxSteps = maxSteps }));

    public void AddFixedAndEarly(string name, Func<McmcOptions, object> check)
    {
        Add($"{name}, fixed", options => check(options with { StopEarly = false }));
        Add($"{name}, early", options => check(options with { StopEarly = true }));
    }

    public void AddRequiringGuarantee(string name, Func<McmcOptions, object> check) =>
        Add($"{name}, guarantee required", options => check(options with { RequireGuarantee = true }));

    /// <summary>For a check whose way through the engine depends on what its draws happen to show.</summary>
    public void AddSeeds(string name, int seeds, Func<McmcOptions, object> check)
    {
        for (var seed = 1; seed <= seeds; seed++)
        {
            Add($"{name}, seed {seed}", check);
        }
    }

    public List<Case> Containing(string filter) =>
        [.. cases.Values.Where(one => one.Name.Contains(filter, StringComparison.OrdinalIgnoreCase))];
}

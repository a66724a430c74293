namespace McmcAssert.FiniteKernels;

/// <summary>A point that a step can reach: its next request for a random number, or its end.</summary>
/// <param name="prefix">Answers that lead here.</param>
/// <param name="mass">The chance of coming here without going round a loop.</param>
internal sealed class ChoiceNode(ChoiceNode? parent, long[] prefix, double mass)
{
    public ChoiceNode? Parent { get; } = parent;

    public long[] Prefix { get; } = prefix;

    public double Mass { get; } = mass;

    /// <summary>How the step goes on from here under one fixed script. At an end, it makes no more requests.</summary>
    public required Ending Signature { get; init; }

    public required Request Request { get; init; }

    /// <summary>
    /// In the order of their answers. An end has none, and neither has a point too unlikely to explore.
    /// </summary>
    public List<Branch> Branches { get; set; } = [];

    /// <summary>Answers that lead from here back to here, if this is the head of a loop.</summary>
    public long[]? Cycle { get; set; }

    /// <summary>The chance of coming back, as last solved.</summary>
    public double ReturnChance { get; set; }

    /// <summary>How often a script has shown that a branch must be cut.</summary>
    public int Refinements { get; set; }

    public bool IsEnd => Signature.Requests == 0;

    public Branch BranchFor(long answer)
    {
        if (!Request.IsUniform)
        {
            return Branches[Script.Choice(answer, Request.Choices)];
        }

        var (low, high) = (0, Branches.Count - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = answer <= Branches[middle].High ? (low, middle) : (middle + 1, high);
        }

        return Branches[low];
    }
}

/// <summary>
/// The answers from <paramref name="Low"/> to <paramref name="High"/>, which are all taken to act as
/// <paramref name="Answer"/> does.
/// </summary>
/// <param name="Target">A child, or an earlier node if the step starts over from there.</param>
internal sealed record Branch(long Low, long High, long Answer, double Chance, ChoiceNode Target)
{
    public bool LoopsFrom(ChoiceNode node) => Target.Parent != node;
}

namespace McmcAssert.FiniteKernels;

/// <summary>
/// Every way that a step can go from one state. <c>Next(n)</c> has n branches. <c>NextDouble()</c> has one for each
/// range of values that act alike, found by bisection to the last bit. A point that acts as an earlier one does is a
/// loop back to it.
/// </summary>
/// <remarks>
/// The tree is a conjecture, since a range can hide between two values that act alike. <see cref="Mend"/> tests it on a
/// script, and finds the branch at fault by replacing the script's answers with the tree's own, one at a time (after
/// Rivest &amp; Schapire 1993).
/// </remarks>
internal sealed class ChoiceTree
{
    private const int GridIntervals = 8;
    private const int ScriptsForALoop = 16;
    private const int Repeats = 8;
    private const int MaxDepth = 1000;
    private const int MaxRefinements = 512;
    private const double LeastMass = 1e-17;

    private readonly ScriptPlayer player;

    /// <summary>
    /// Both sides of each cut so far, in order. Steps use few thresholds, so bisection tries these first.
    /// </summary>
    private readonly List<long> knownEdges = [];

    public ChoiceTree(ScriptPlayer player)
    {
        this.player = player;
        for (var i = 0; i < ScriptsForALoop; i++)
        {
            RequireRepeatable(Script.Scrambled(i), times: 1);
        }

        Root = Grow(null, [], 1, mayLoop: false);
    }

    public ChoiceNode Root { get; }

    public IEnumerable<ChoiceNode> Nodes()
    {
        for (var pending = new Stack<ChoiceNode>([Root]); pending.TryPop(out var node);)
        {
            yield return node;
            foreach (var branch in node.Branches.Where(branch => !branch.LoopsFrom(node)))
            {
                pending.Push(branch.Target);
            }
        }
    }

    /// <summary>Whether the tree says that a script ends as it did.</summary>
    public bool Predicts(Script script, Ending ending)
    {
        var (node, used) = (Root, 0);
        while (used < ending.Requests && node.Branches.Count > 0)
        {
            node = node.BranchFor(script[used++]).Target;
        }

        return node.IsEnd ? node.Signature.State == ending.State && used == ending.Requests : node.Branches.Count == 0;
    }

    /// <summary>Refines the tree until it predicts this script, and says whether it had to.</summary>
    public bool Mend(Script script)
    {
        var (ending, mended) = (player.Explore(script), false);
        while (!Predicts(script, ending))
        {
            RequireRepeatable(script, Repeats);
            Refine(script, ending);
            mended = true;
        }

        return mended;
    }

    private void Refine(Script script, Ending ending)
    {
        var node = Root;
        for (var used = 1; used <= ending.Requests && node.Branches.Count > 0; used++)
        {
            var (answer, rest) = (script[used - 1], script.Skip(used));
            var (branch, expected) = (node.BranchFor(answer), ending with { Requests = ending.Requests - used });
            if (node.Request.IsUniform && Continue([.. node.Prefix, branch.Answer], rest) != expected)
            {
                // A threshold that moves with another uniform would call for new cuts for ever.
                if (++node.Refinements > MaxRefinements)
                {
                    throw player.TooLarge();
                }

                var cuts = Cuts(node, [Math.Min(answer, branch.Answer), Math.Max(answer, branch.Answer)], rest);
                Split(node, cuts.Count > 0 ? cuts : throw NotRepeatable());
                return;
            }

            if (branch.LoopsFrom(node) && Continue(branch.Target.Prefix, rest) != expected)
            {
                var unrolled = Grow(node, [.. node.Prefix, branch.Answer], node.Mass * branch.Chance, mayLoop: false);
                node.Branches[node.Branches.IndexOf(branch)] = branch with { Target = unrolled };
                return;
            }

            node = branch.Target;
        }

        // The tree's own answers no longer lead where they did.
        throw NotRepeatable();
    }

    private ChoiceNode Grow(ChoiceNode? parent, long[] prefix, double mass, bool mayLoop = true)
    {
        var node = new ChoiceNode(parent, prefix, mass)
        {
            Signature = Continue(prefix, Script.Scrambled(0)),
            Request = player.FirstFreeRequest,
        };
        if (node.Signature.Requests < 0)
        {
            throw NotRepeatable();
        }

        if (node.IsEnd || mass < LeastMass)
        {
            return node;
        }

        if (mayLoop && EarlierTwin(node) is { } head)
        {
            head.Cycle ??= prefix[head.Prefix.Length..];
            return head;
        }

        if (prefix.Length >= MaxDepth)
        {
            throw player.TooLarge();
        }

        if (node.Request.IsUniform)
        {
            const long Interval = Script.Values / GridIntervals;
            long[] grid = [.. Enumerable.Range(0, GridIntervals).Select(i => i * Interval), Script.Values - 1];
            Script[] tails =
                node.Signature.Requests == 1 ? [Script.Low] : [Script.Low, Script.High, Script.Scrambled(0)];
            Split(node, [.. tails.SelectMany(rest => Cuts(node, grid, rest))]);
        }
        else
        {
            var choices = node.Request.Choices;
            long[] answers =
                [.. Enumerable.Range(0, choices).Select(choice => (long)((choice + 0.5) / choices * Script.Values))];
            node.Branches = [.. answers.Select(answer => NewBranch(node, answer, answer, 1.0 / choices))];
        }

        return node;
    }

    private ChoiceNode? EarlierTwin(ChoiceNode node)
    {
        for (var earlier = node.Parent; earlier is not null; earlier = earlier.Parent)
        {
            if (earlier.Signature == node.Signature && earlier.Request == node.Request
                && Enumerable.Range(1, ScriptsForALoop).Select(Script.Scrambled)
                    .All(rest => Continue(earlier.Prefix, rest) == Continue(node.Prefix, rest)))
            {
                return earlier;
            }
        }

        return null;
    }

    /// <summary>
    /// Starts a branch at each cut. The part of an old branch that holds its answer keeps what was learnt below it.
    /// </summary>
    private void Split(ChoiceNode node, List<long> cuts)
    {
        long[] starts =
            [.. cuts.Concat(node.Branches.Select(branch => branch.Low)).Append(0).Distinct().Order(), Script.Values];
        var branches = new List<Branch>();
        foreach (var (low, next) in starts.Zip(starts.Skip(1)))
        {
            var chance = (double)(next - low) / Script.Values;
            var old = node.Branches.Count > 0 ? node.BranchFor(low) : null;
            branches.Add(old is not null && old.Answer >= low && old.Answer < next
                ? old with { Low = low, High = next - 1, Chance = chance }
                : NewBranch(node, low, next - 1, chance));
        }

        node.Branches = branches;
    }

    private Branch NewBranch(ChoiceNode node, long low, long high, double chance)
    {
        var answer = (low + high) / 2;
        return new(low, high, answer, chance, Grow(node, [.. node.Prefix, answer], node.Mass * chance));
    }

    /// <summary>The answers at which the ending changes, wherever it differs between neighbours on a grid.</summary>
    private List<long> Cuts(ChoiceNode node, long[] grid, Script rest)
    {
        var cuts = new List<long>();
        var points = Array.ConvertAll(grid, At);
        for (var i = 1; i < points.Length; i++)
        {
            Bisect(points[i - 1], points[i]);
        }

        return cuts;

        (long Answer, Ending Ending) At(long answer) => (answer, Continue([.. node.Prefix, answer], rest));

        void Bisect((long Answer, Ending Ending) low, (long Answer, Ending Ending) high)
        {
            if (low.Ending == high.Ending)
            {
                return;
            }

            if (high.Answer - low.Answer > 1)
            {
                var middle = At(Between(low.Answer, high.Answer));
                Bisect(low, middle);
                Bisect(middle, high);
                return;
            }

            cuts.Add(high.Answer);
            Remember(low.Answer);
            Remember(high.Answer);
        }
    }

    private long Between(long low, long high)
    {
        var (first, end) = (EdgesBelow(low + 1), EdgesBelow(high));
        return first < end ? knownEdges[(first + end) / 2] : (low + high) / 2;
    }

    private int EdgesBelow(long answer) => knownEdges.BinarySearch(answer) is var index && index < 0 ? ~index : index;

    private void Remember(long edge)
    {
        if (knownEdges.BinarySearch(edge) is < 0 and var missing)
        {
            knownEdges.Insert(~missing, edge);
        }
    }

    /// <summary>The ending after a prefix, counting only the requests past it.</summary>
    private Ending Continue(long[] prefix, Script rest)
    {
        var ending = player.Explore(rest.After(prefix));
        return ending with { Requests = ending.Requests - prefix.Length };
    }

    private void RequireRepeatable(Script script, int times)
    {
        var first = player.Explore(script);
        if (Enumerable.Range(0, times).Any(_ => player.Explore(script) != first))
        {
            throw NotRepeatable();
        }
    }

    private UnreadableKernelException NotRepeatable() => new(
        $"the step ends differently from state {player.Start} when it is given the same random numbers. "
        + "It must take all its randomness "
        + "from the Rng, and keep nothing between calls: look for Random.Shared, a counter or a shared buffer.");
}

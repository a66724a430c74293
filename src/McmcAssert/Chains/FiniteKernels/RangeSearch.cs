namespace McmcAssert.FiniteKernels;

/// <summary>
/// Looks for ranges of a uniform that hide between two values that act alike, where random scripts are too coarse:
/// next to the cuts that are known, as the tail of an inverse distribution function does, and next to round fractions,
/// as the cells of an alias table and thresholds written by hand do.
/// </summary>
internal sealed class RangeSearch(ChoiceTree tree, ScriptPlayer player, int stateCount)
{
    // A running sum that falls short of 1 gives a last sliver to some default outcome, which shows nothing.
    private const double LeastTellingChance = 1e-13;

    // Rounding can move a threshold this many values of the uniform away from its fraction.
    private const long BesideAFraction = 16;

    private static readonly Script[] Tails = [Script.Low, Script.High, Script.Scrambled(0)];

    private readonly HashSet<(ChoiceNode Node, long Low, long High)> searchedRanges = [];
    private readonly HashSet<ChoiceNode> searchedAtFractions = [];
    private long spent;

    /// <summary>
    /// Whether some uniform gives one outcome in two ranges with another between them. Such a step has shown that
    /// ranges can hide in it, so its reading cannot be called exact.
    /// </summary>
    public bool OutcomesRecur => Uniforms().Any(Recurs);

    /// <summary>Mends the tree wherever the search contradicts it, and says whether it had to.</summary>
    /// <param name="everywhere">False to search only the uniforms whose outcomes recur.</param>
    /// <param name="maxCalls">For this search and all earlier ones together.</param>
    public bool Run(bool everywhere, int maxCalls)
    {
        var everMended = false;
        for (var mended = true; mended && spent < maxCalls; everMended |= mended)
        {
            mended = false;
            List<ChoiceNode> nodes = [.. Uniforms().Where(node => everywhere || Recurs(node))];
            var scripts = nodes.SelectMany(BesideCuts).Concat(everywhere ? nodes.SelectMany(BesideFractions) : []);
            foreach (var script in scripts.TakeWhile(_ => spent++ < maxCalls))
            {
                mended |= !tree.Predicts(script, player.Play(script)) && tree.Mend(script);
            }
        }

        return everMended;
    }

    /// <summary>The least answers accept whatever a later request decides on, so they tell proposals apart.</summary>
    private static IEnumerable<Script> Scripts(ChoiceNode node, IEnumerable<long> answers)
    {
        var tails = node.Branches.TrueForAll(branch => branch.Target.IsEnd) ? Tails[..1] : Tails;
        return answers.SelectMany(answer => tails.Select(tail => tail.After([.. node.Prefix, answer])));
    }

    private IEnumerable<ChoiceNode> Uniforms() => tree.Nodes()
        .Where(node => node.Request.IsUniform && node.Branches.Count > 0)
        .OrderByDescending(node => node.Mass);

    private bool Recurs(ChoiceNode node)
    {
        if (node.Branches.Count < 3)
        {
            return false;
        }

        var outcomes = node.Branches.Where(branch => branch.Chance > LeastTellingChance)
            .Select(branch => Array.ConvertAll(Tails, tail => player.Play(tail.After([.. node.Prefix, branch.Answer]))))
            .Select(endings => (endings[0], endings[1], endings[2]))
            .ToList();
        var changes = outcomes.Zip(outcomes.Skip(1)).Count(pair => pair.First != pair.Second);
        return changes >= outcomes.Distinct().Count();
    }

    /// <summary>Answers at every scale of distance from both ends of each range.</summary>
    private IEnumerable<Script> BesideCuts(ChoiceNode node) => Scripts(
        node,
        from branch in node.Branches.ToArray()
        where searchedRanges.Add((node, branch.Low, branch.High))
        from distance in Enumerable.Range(0, 53).Select(power => 1L << power)
        where 2 * distance < branch.High - branch.Low
        from answer in new[] { branch.Low + distance, branch.High - distance }
        select answer);

    /// <summary>
    /// Answers on both sides of each fraction of a table with a cell for each state, or of a small one.
    /// </summary>
    private IEnumerable<Script> BesideFractions(ChoiceNode node)
    {
        int[] denominators = [stateCount, stateCount - 1, .. Enumerable.Range(17, 16), 1000];
        var answers =
            from denominator in searchedAtFractions.Add(node) ? denominators : []
            from numerator in Enumerable.Range(1, Math.Max(0, denominator - 1))
            from side in new[] { -BesideAFraction, BesideAFraction }
            select (long)((double)numerator / denominator * Script.Values) + side;
        return Scripts(node, answers);
    }
}

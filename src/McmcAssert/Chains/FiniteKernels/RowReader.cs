namespace McmcAssert.FiniteKernels;

/// <summary>Tests a <see cref="ChoiceTree"/> until it holds, and adds up its paths.</summary>
internal sealed class RowReader(ScriptPlayer player, int stateCount)
{
    /// <summary>
    /// The chance allowed for any row of a matrix to hide more than its <see cref="KernelRow.MostHidden"/>.
    /// </summary>
    public const double Doubt = 1e-6;

    // Each round of random scripts is a chance for a wrong tree to pass, and a row is read at most twice.
    private const int MaxRounds = 256;
    private const int MaxReadings = 2;

    // Enough to follow a few hundred ranges down to their last bits.
    private const int LeastCallsToSearch = 1 << 17;

    // A running sum that ends at 0.9999999999999999 makes correct code overrun an array about this often.
    private const double NegligibleChance = 1e-13;

    private const int GridStepsPerCut = 4;
    private const int MaxAnswersInALoop = 20_000;

    private readonly ChoiceTree tree = new(player);

    /// <summary>Reads the row, and confirms it on this many random scripts in a row.</summary>
    /// <param name="closely">Whether to search every uniform for hidden ranges, and not only the suspect ones.</param>
    public KernelRow Read(Rng rng, int confirmations, bool closely)
    {
        var search = new RangeSearch(tree, player, stateCount);
        for (var round = 0; round < MaxRounds; round++)
        {
            var row = Settle();
            while ((closely && search.Run(everywhere: true, confirmations))
                || search.Run(everywhere: false, confirmations + LeastCallsToSearch))
            {
                row = Settle();
            }

            if (Surprise(rng, confirmations) is not { } surprise)
            {
                // A tree that is wrong on a share m of scripts passes N of them with chance at most exp(−mN).
                var hidden = Math.Log((double)stateCount * MaxRounds * MaxReadings / Doubt) / confirmations;
                row = row with { MostHidden = row.IsExhaustive ? 0 : hidden, OutcomesRecur = search.OutcomesRecur };
                player.Flush();
                return row;
            }

            tree.Mend(surprise);
        }

        throw player.TooLarge();
    }

    /// <summary>
    /// Where the step leaves the subtree of a node, and with what chances: at an end, or for the head of an outer loop.
    /// </summary>
    private static (Dictionary<ChoiceNode, double> Exits, double Rounding) Solve(ChoiceNode node)
    {
        var exits = new Dictionary<ChoiceNode, double>();
        var rounding = node.Branches.Count > 1 ? GridStepsPerCut * node.Branches.Count * node.Request.Spacing : 0;
        foreach (var branch in node.Branches)
        {
            var below = branch.LoopsFrom(node)
                ? (Exits: new() { [branch.Target] = 1 }, Rounding: 0)
                : Solve(branch.Target);
            rounding += branch.Chance * below.Rounding;
            foreach (var (exit, chance) in below.Exits)
            {
                exits[exit] = exits.GetValueOrDefault(exit) + branch.Chance * chance;
            }
        }

        node.ReturnChance = exits.Remove(node, out var returning) ? returning : 0;
        if (exits.Count == 0)
        {
            return (new() { [node] = 1 }, 0);
        }

        // A loop is left in the end, by each exit in proportion to its chance.
        var leaving = node.ReturnChance > 0 ? exits.Values.Sum() : 1;
        return (exits.ToDictionary(exit => exit.Key, exit => exit.Value / leaving), rounding / leaving);
    }

    /// <summary>A path's answers at the ends of their ranges: all at one end, and each alone at the other.</summary>
    private static IEnumerable<long[]> Corners(List<Branch> path)
    {
        var ranges = Enumerable.Range(0, path.Count).Where(i => path[i].Low < path[i].High).ToList();
        if (ranges.Count == 0)
        {
            yield break;
        }

        foreach (var odd in ranges.Take(ranges.Count > 2 ? ranges.Count : ranges.Count - 1).Prepend(-1))
        {
            yield return [.. path.Select((branch, i) => i == odd ? branch.High : branch.Low)];
            yield return [.. path.Select((branch, i) => i == odd ? branch.Low : branch.High)];
        }
    }

    private KernelRow Settle()
    {
        while (true)
        {
            if (MendCorners(tree.Root, []))
            {
                continue;
            }

            var (exits, rounding) = Solve(tree.Root);
            if (!tree.Nodes().Where(node => node.ReturnChance > 0).ToList().Exists(MendLongLoop))
            {
                return Row(exits, rounding);
            }
        }
    }

    /// <summary>
    /// Thresholds that differ slightly between two answers show at the corners of a path, and almost never at random.
    /// </summary>
    private bool MendCorners(ChoiceNode node, List<Branch> path)
    {
        var mended = false;
        foreach (var branch in node.Branches.ToArray())
        {
            path.Add(branch);
            mended |= branch.LoopsFrom(node) || branch.Target.Branches.Count == 0
                ? MendCorners(path)
                : MendCorners(branch.Target, path);
            path.RemoveAt(path.Count - 1);
        }

        return mended;
    }

    private bool MendCorners(List<Branch> path)
    {
        var head = path.SkipLast(1).Select(branch => branch.Target).Prepend(tree.Root)
            .FirstOrDefault(node => node.Cycle is not null);
        var mended = false;
        foreach (var corner in Corners(path))
        {
            mended |= tree.Mend(Script.Scrambled(1).After(corner));
            if (head is { Cycle: { } cycle, Prefix.Length: var depth })
            {
                // A second try must have the thresholds of the first.
                mended |= tree.Mend(Script.Scrambled(1).After([.. corner[..depth], .. cycle, .. corner[depth..]]));
            }
        }

        return mended;
    }

    /// <summary>
    /// Goes round a loop until the chance of getting so far is negligible, which shows a limit on its tries.
    /// </summary>
    private bool MendLongLoop(ChoiceNode head)
    {
        var needed = Math.Log(NegligibleChance) / Math.Log(Math.Min(head.ReturnChance, Math.BitDecrement(1.0)));
        var tries = (int)Math.Min(Math.Ceiling(needed), MaxAnswersInALoop / head.Cycle!.Length);
        var laps = Enumerable.Repeat(head.Cycle, tries).SelectMany(cycle => cycle);
        return tree.Mend(Script.Scrambled(1).After([.. head.Prefix, .. laps]));
    }

    private Script? Surprise(Rng rng, int confirmations)
    {
        for (var i = 0; i < confirmations; i++)
        {
            var script = new Script([], rng.NextBits());
            if (!tree.Predicts(script, player.Play(script)))
            {
                return script;
            }
        }

        return null;
    }

    private KernelRow Row(Dictionary<ChoiceNode, double> exits, double rounding)
    {
        var mishaps = exits.Where(exit => exit.Key is { IsEnd: true, Signature.State: < 0 }).ToList();
        if (mishaps.Sum(exit => exit.Value) is > NegligibleChance and var chanceOfMishap)
        {
            throw Fault(mishaps.MaxBy(exit => exit.Value).Key, chanceOfMishap);
        }

        var (chances, unread) = (new double[stateCount], 0.0);
        foreach (var (exit, chance) in exits)
        {
            if (exit is { IsEnd: true, Signature.State: >= 0 and var state })
            {
                chances[state] += chance;
            }
            else
            {
                unread += chance;
            }
        }

        return unread > 1000 * NegligibleChance
            ? throw player.TooLarge()
            : new(chances, rounding, unread)
            {
                IsExhaustive = unread == 0
                    && tree.Nodes().All(node => node.IsEnd || (!node.Request.IsUniform && node.Cycle is null)),
            };
    }

    private UnreadableKernelException Fault(ChoiceNode end, double chance)
    {
        var often = $"A step from there goes wrong with probability {Text.Number(chance, 3)}.";
        if (player.Play(Script.Low.After(end.Prefix)).State == Ending.Threw && player.Mishap is Exception error)
        {
            var message = $"the step threw {error.GetType().Name} at state {player.Start}: {error.Message} {often}";
            return new(message, error) { IsFault = true };
        }

        return new(
            $"the step goes from state {player.Start} to {StateText.Of(player.Mishap)}, "
            + $"which is not in the list of states. {often} "
            + "Mend the step, or list that state. A class of your own needs Equals and GetHashCode.")
        { IsFault = true };
    }
}

namespace McmcAssert.Checks;

/// <summary>Claims that make one verdict, and that can share their runs with other such groups.</summary>
internal interface IClaimGroup
{
    /// <summary>What the group asks of a measurement when it is alone.</summary>
    MeasurementRequest Request(double alpha);

    /// <summary>The findings before anything is measured.</summary>
    IReadOnlyList<Finding> Pending { get; }

    /// <param name="measured">Has this group's means alone.</param>
    IReadOnlyList<Finding> Findings(Measured measured);

    /// <summary>Why the group passed or failed.</summary>
    string Describe(Measured measured);
}

/// <summary>A group, with the name and the alpha of its verdict.</summary>
internal sealed record NamedGroup(string Check, IClaimGroup Claims, double Alpha);

/// <summary>Judges groups of claims about one running sampler.</summary>
internal static class ClaimGroups
{
    public static Verdict Judge(CheckRun run, DrawSource source, IClaimGroup group, double alpha)
    {
        run.Findings = group.Pending;
        return run.Judge(() => Conclude(run, group, run.Measure(new LiveMeasurement(source), group.Request(alpha))));
    }

    /// <summary>
    /// A verdict for each group, from one pilot and one run. If those end with no estimates, there is only one verdict.
    /// </summary>
    /// <remarks>The run is held to the least of the groups' alphas, so it keeps the promise of each.</remarks>
    /// <param name="run">Has the name and the alpha of the first group.</param>
    /// <param name="groups">No two of them may measure the same channel.</param>
    public static List<Verdict> JudgeTogether(CheckRun run, DrawSource source, IReadOnlyList<NamedGroup> groups)
    {
        var alpha = groups.Min(group => group.Alpha);
        var requests = groups.Select(group => group.Claims.Request(alpha)).ToList();
        Measured? measured = null;
        run.Findings = [.. groups.SelectMany(group => group.Claims.Pending)];
        run.Note(
            groups.Count > 1 ? $"These {Text.Count(groups.Count)} checks share their runs and their steps." : null);
        var first = run.Judge(() =>
        {
            measured = run.Measure(new LiveMeasurement(source), Joined(requests));
            return ConcludeGroup(0);
        });
        return measured is not { VoidedBy: null }
            ? [first]
            : [first, .. groups.Index().Skip(1).Select(
                one => run.Beside(one.Item.Check, one.Item.Alpha, ConcludeGroup(one.Index)))];

        (Outcome, string) ConcludeGroup(int i)
        {
            var channels = requests[i].Goal.Measured.ToHashSet();
            var own =
                measured with { Means = [.. measured.Means.Where(mean => channels.Contains(mean.Claim.Channel))] };
            var wasCutOff = measured.Outcome == Outcome.Failed && own.Outcome == Outcome.Inconclusive;
            var cutOff = new Stated("the runs ended when another claim failed, before they decided this one.");
            return Conclude(run, groups[i].Claims, wasCutOff ? own with { Shortfall = cutOff } : own);
        }
    }

    private static (Outcome, string) Conclude(CheckRun run, IClaimGroup group, Measured measured)
    {
        run.Findings = group.Findings(measured);
        return measured.Conclude(() => group.Describe(measured));
    }

    private static MeasurementRequest Joined(List<MeasurementRequest> requests)
    {
        var requirements = requests.Select(one => one.Goal.Requirement).OfType<PilotRequirement>().ToList();
        var observers = requests.Select(one => one.Observe).OfType<Func<Replicate, BlockObserver>>().ToList();
        var goal = new PilotGoal([.. requests.SelectMany(one => one.Goal.Measured)])
        {
            Requirement = requirements.Count > 0 ? FirstLack : null,
            MayBeConstant = channel => requests.Exists(one => one.Goal.MayBeConstant?.Invoke(channel) == true),
        };
        return new(goal, round => [.. requests.SelectMany(one => one.Claims(round))], requests[0].Alpha)
        {
            StopsEarly = requests.Exists(one => one.StopsEarly),
            InPlaceOfPilot = requests.Select(one => one.InPlaceOfPilot).FirstOrDefault(input => input is not null),
            Observe = observers.Count > 0 ? ObserveAll : null,
        };

        Reason? FirstLack(PilotRound round, bool lastChance) =>
            requirements.Select(lack => lack(round, lastChance)).FirstOrDefault(reason => reason is not null);

        BlockObserver ObserveAll(Replicate replicate) =>
            observers.Select(observe => observe(replicate)).Aggregate((some, another) => some + another);
    }
}

namespace McmcAssert.Planning;

/// <summary>The chains that one sampler runs, counted in draws.</summary>
/// <param name="Known">Everything that was known of the sampler when this was planned.</param>
/// <param name="Inputs">The part of it that the plan rests on.</param>
internal sealed record RunSchedule(
    BoundInputs Known, int Chains, long BurnIn, long Draws, IReadOnlyList<PlanInput> Inputs)
{
    /// <summary>
    /// The √(n·Var) in tolerances that these chains are long enough for, where the bound needs nothing else.
    /// It is set by the dearest claim, so it leaves the others room.
    /// </summary>
    public double? AllowedSpread { get; init; }

    public double Steps => Chains * Known.Costs.Steps((double)BurnIn + Draws);

    public double Work => Chains * Known.Costs.Work((double)BurnIn + Draws);

    /// <summary>Rounded up, which every bound allows.</summary>
    public RunSchedule InWholeSweeps()
    {
        return this with { BurnIn = RoundedUp(BurnIn), Draws = RoundedUp(Draws) };

        long RoundedUp(long draws) =>
            long.CreateSaturating(((Int128)draws + Known.Walkers - 1) / Known.Walkers * Known.Walkers);
    }

    /// <summary>With chains that are cut to fit some steps. They may then have no draws.</summary>
    public RunSchedule Within(double steps)
    {
        var draws = (long)Math.Clamp(Known.Costs.DrawsWithin(steps, Chains, BurnIn), 0, Draws);
        return this with { Draws = draws - draws % Known.Walkers };
    }

    /// <summary>The public face of this schedule, counted in steps.</summary>
    public Plan ToPlan(string bound, long pilotSteps) => Plan.RestingOn(bound, Inputs) with
    {
        Chains = Chains,
        BurnIn = long.CreateSaturating((Int128)BurnIn * Known.Costs.StepsPerDraw + Known.Costs.WarmUp),
        StepsPerChain = long.CreateSaturating((Int128)Draws * Known.Costs.StepsPerDraw),
        PilotSteps = pilotSteps,
    };
}

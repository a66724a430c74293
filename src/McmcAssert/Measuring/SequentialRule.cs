using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Decides a goal early. Over independent chains in a fixed order, exp(θS − n ln w(θ, q)) is a supermartingale when the
/// mean is q, so by Ville's inequality it reaches 1/a with probability at most a. Half of alpha goes to these looks,
/// and half to the fixed rule at the cap.
/// </summary>
internal sealed class SequentialRule
{
    /// <summary>Looks come after whole waves of chains, so that they do not depend on the number of threads.</summary>
    public const int Looks = 64;

    private const int MaxChains = 4 * Looks;

    private readonly double min;
    private readonly double width;
    private readonly double alpha;
    private readonly (Evidence ForBias, Evidence AgainstBias)[] sides;

    private SequentialRule(RunSchedule schedule, MeanClaim claim, double lambda, (double Min, double Width) range, double mean, double[] biased)
    {
        (RunSchedule, min, width) = (schedule, range.Min, range.Width);

        // The cap's own burn-in allowance covers these looks too: both concern the same chains.
        alpha = claim.Alpha / 2;
        sides = [.. biased.Select(other => (Evidence.Between(mean, other, lambda), Evidence.Between(other, mean, lambda)))];
    }

    public RunSchedule RunSchedule { get; }

    public int ChainsPerLook => Math.Max(1, RunSchedule.Chains / Looks);

    /// <summary>The rule for a goal, or the reason why there is none.</summary>
    public static (SequentialRule? Rule, string? WhyNot) For(BoundInputs boundInputs, IReadOnlyList<MeanClaim> claims, RunSchedule fixedLayout)
    {
        if (claims is not [{ Anchor: { } expected } claim] || !claim.Biases.Any())
        {
            return (null, "it needs a single statistic with an expected value");
        }

        if (boundInputs.Channels[claim.Channel].Range is not var (min, max, _))
        {
            return (null, "it needs an indicator, or a statistic with a declared range");
        }

        if (boundInputs.Dependence is not { PseudoGap: null } dependence)
        {
            return (null, "it needs a spectral gap: declare the chain Reversible(), or give its reversed kernel");
        }

        var (mean, step) = ((expected - min) / (max - min), claim.Tolerance / (max - min));
        double[] biased = [.. claim.Biases.Select(bias => mean + bias * step).Where(other => other is >= -1e-12 and <= 1 + 1e-12)];
        if (mean is not (> 0 and < 1) || biased.Length == 0)
        {
            return (null, "the expected value is at an end of the range, or the range has no room for a bias of 2·tol");
        }

        // Ruling out a nearer mean also rules out one at the very end of the range, where the tilt is infinite.
        biased = [.. biased.Select(other => Math.Clamp(other, Math.Min(step, mean) * 1e-3, 1 - Math.Min(step, 1 - mean) * 1e-3))];
        MeanClaim[] halved = [claim with { Alpha = claim.Alpha / 2 }];
        var route = new Routes(
            boundInputs with { Channels = [.. boundInputs.Channels.Select(channel => channel with { Spread = null })] }, halved).TwoState()!;
        var schedule = Planner.Pooled(route, boundInputs, halved, draws => Planner.PowerOfTwoUpTo(
            Math.Min(MaxChains, draws / Math.Max(route.ShortestChain, 10.0 * boundInputs.Start!.BurnIn(claim.Alpha / (40 * MaxChains))))));
        if (schedule.Chains < Math.Max(4, boundInputs.FewestChains))
        {
            return (null, "the run is too short to cut into several chains");
        }

        var bound = $"sequential {route.Bound}, with Ville's inequality";

        // A sequential run typically stops at a third of its cap.
        return schedule.Cost / 3 >= fixedLayout.Cost
            ? (null, "the fixed-length plan is shorter than a sequential run is likely to be")
            : (new(schedule with { Bound = bound }, claim, dependence.Lambda, (min, max - min), mean, biased), null);
    }

    /// <summary>Runs waves of chains until the claim is accepted (true) or rejected (false), or the cap is reached (null).</summary>
    public (ChainTally[] Tallies, bool? Accepted) Run(int channel, Func<int, int, ChainTally[]> runChains)
    {
        var tallies = new List<ChainTally>();
        var ruledOut = new bool[sides.Length];
        Moments total = default;
        while (tallies.Count < RunSchedule.Chains)
        {
            var wave = runChains(ChainsPerLook, tallies.Count);
            tallies.AddRange(wave);
            total += wave.Channel(channel).Total;
            var average = total.From(min) / width;
            for (var side = 0; side < sides.Length; side++)
            {
                if (sides[side].ForBias.At(average, total.Count) >= Math.Log(sides.Length / alpha))
                {
                    return ([.. tallies], false);
                }

                ruledOut[side] |= sides[side].AgainstBias.At(average, total.Count) >= Math.Log(1 / alpha);
            }

            if (!ruledOut.Contains(false))
            {
                return ([.. tallies], true);
            }
        }

        return ([.. tallies], null);
    }

    /// <summary>The log of the supermartingale that grows fastest when the mean is <c>target</c> and not <c>mean</c>.</summary>
    private readonly record struct Evidence(double Tilt, double LogGrowth)
    {
        public static Evidence Between(double mean, double target, double lambda)
        {
            var tilt = TwoStateBound.BestTilt(mean, target, lambda);
            return new(tilt, TwoStateBound.LogGrowth(tilt, mean, lambda));
        }

        public double At(double average, long draws) => draws * (Tilt * average - LogGrowth);
    }
}

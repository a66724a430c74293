using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>The way from a chain to its means: pilot for what is undeclared, plan, fresh main run, and audit.</summary>
/// <param name="label">Tells two samplers of one check apart, in messages and in their random streams.</param>
internal sealed class Measurement(CheckRun run, DrawSource source, MeasurementRequest request, string label = "") : IDisposable
{
    private const int MaxReplans = 5;

    // Declared before the check starts to judge, so that declarations that do not fit together are an argument error.
    private readonly BoundInputs? declared = source.Facts.Matrix is not null
        ? null
        : DeclaredInputs.From(source.Facts, Enumerable.Range(0, source.ChannelCount).Select(c => (source.NameOf(c), source.FactsOf(c))));

    private readonly Dictionary<int, Series> series = [];
    private BoundInputs? boundInputs;
    private RunSchedule? schedule;
    private IReadOnlyList<MeanClaim> claims = [];
    private Pilot? pilot;
    private SequentialRule? rule;
    private long discardedSteps;
    private int replans;
    private bool moved;

    public BoundInputs BoundInputs => boundInputs ??= declared ?? ExactInputs.From(source, source.Facts.Matrix!);

    public RunSchedule RunSchedule => schedule ?? throw new InvalidOperationException("Nothing is planned yet.");

    public Plan Plan => RunSchedule.ToPlan(source.StepsPerDraw, (pilot?.Steps ?? 0) + discardedSteps);

    /// <summary>Whether a sequential rule accepted or rejected the claim; null if the run went its full length.</summary>
    public bool? EarlyDecision { get; private set; }

    private RunContext Context => run.Context;

    /// <summary>Runs a pilot if one is needed, and chooses the plan.</summary>
    public Plan Prepare()
    {
        var needsPilot = !BoundInputs.Suffices(request.Channels) || request.Obstacle is not null;
        run.Assurance = needsPilot ? Assurance.Estimated : Assurance.Guaranteed;
        if (needsPilot)
        {
            run.RefuseUnlessGuaranteed(Assurance.Estimated, $"Declare {string.Join(" and ", Undeclared())}");
            pilot = new Pilot(Context, source, request.Channels, label + "pilot");

            // A declared gap may warn of a slow mode that a short pilot would miss.
            Estimate(long.CreateSaturating(PilotRound.TimesPerChain * (BoundInputs.Dependence?.Relaxation ?? 0)));
        }

        Choose();
        return Plan;
    }

    /// <summary>Plans and runs a check that has only this sampler.</summary>
    public void PrepareAndRun(Func<Replicate, BlockObserver>? observe = null)
    {
        Prepare();
        Run(() => run.Adopt(Plan, () => AffordableTolerance(Context.Remaining) is { } tol ? Advice(tol) : null), observe);
    }

    /// <summary>Runs the plan. If its draws show that an estimate fell short, plans again from a longer pilot and runs afresh.</summary>
    /// <param name="adopt">Accepts or refuses the current <see cref="Plan"/>.</param>
    public void Run(Action adopt, Func<Replicate, BlockObserver>? observe = null)
    {
        while (true)
        {
            adopt();
            var before = Context.Steps;
            RunOnce(observe);
            var refuted = series.Select(pair => EstimatedInputs.Refuted(BoundInputs, RunSchedule, pair.Key, pair.Value))
                .FirstOrDefault(input => input is not null);
            if (refuted is null)
            {
                return;
            }

            // A false gap would refute every estimate that is paired with it. The final audit leaves this part of its level unused.
            if (replans == 0)
            {
                RequireDeclaredGap(NewAudit(levelShare: 0.5, "early audit"), series);
            }

            if (++replans > MaxReplans)
            {
                throw new UndecidableException(
                    $"each longer run varied more than its pilot predicted ({refuted.Name} {refuted.Value}), "
                    + "so the chain has a slow mode or heavy tails. Declare a gap, or check a bounded function.");
            }

            run.Notes.Add($"A run was discarded because it refuted the estimate {refuted.Name} {refuted.Value}. Its steps count as pilot steps.");
            discardedSteps += Context.Steps - before;
            Estimate(Math.Max(4 * pilot!.Round.Length, RunSchedule.Draws / 4));
            Choose();
        }
    }

    /// <summary>The estimate of a channel's mean.</summary>
    public Moments Mean(int channel) => RunSchedule.UsesMedian ? series[channel].MedianChain : series[channel].Total;

    public Series Series(int channel) => series[channel];

    /// <summary>Limits for the sampler's own mean at the goal's level; none after an early stop.</summary>
    public (double? Lower, double? Upper) Interval(int channel)
    {
        var (claim, known, mean) = (claims.First(one => one.Channel == channel), BoundInputs.Channels[channel], Mean(channel));
        if (rule is not null)
        {
            return (null, null);
        }

        if (!RunSchedule.IsAnchored || known.ExactMean is not null)
        {
            return (mean.Mean - claim.Tolerance, mean.Mean + claim.Tolerance);
        }

        var (min, max, _) = known.Range!.Value;
        var (lower, upper) = BoundInputs.Dependence!.MeanLimits(mean.From(min) / (max - min), mean.Count, 0.45 * claim.Alpha);
        return (min + (max - min) * lower, min + (max - min) * upper);
    }

    /// <summary>Ends the check as inconclusive if the chain never moved or its draws contradict what was declared.</summary>
    public void Audit(bool passed)
    {
        if (declared is null)
        {
            return;
        }

        var audit = NewAudit(levelShare: 1, "audit");
        RequireDeclaredGap(audit, moved || pilot is not null ? series : audit.SignOfLife(request.Channels));

        // A variance belongs to the target, so beside a wrong mean an excess is one more sign of the same fault.
        if (audit.VarianceContradiction(series) is { } variance)
        {
            run.Notes.Add(passed
                ? throw new UndecidableException($"{variance}. Either the declaration or the sampler is wrong.")
                : $"Besides, {variance}. If the declaration is what is wrong, the run was too short.");
        }

        run.Notes.AddRange(audit.Doubts);
    }

    /// <summary>The least <c>tol</c> whose main run takes at most this many steps; null if even the shortest run is longer.</summary>
    public double? AffordableTolerance(long steps) =>
        request.Tolerance * Planner.Loosening(claims, looser => LayOut(looser).RunSchedule.Cost * source.StepsPerDraw <= steps);

    public static string Advice(double affordableTolerance) => $"use a tol of {Text.RoundedUp(affordableTolerance)} or more";

    public void Dispose() => pilot?.Dispose();

    private static void RequireDeclaredGap(DeclarationAudit audit, IReadOnlyDictionary<int, Series> channels)
    {
        if (audit.GapContradiction(channels) is { } contradiction)
        {
            throw new UndecidableException($"{contradiction}. Correct the declaration, or remove it so that it is estimated.");
        }
    }

    private DeclarationAudit NewAudit(double levelShare, string phase) =>
        new(Context, source, BoundInputs, RunSchedule, levelShare * DeclarationAudit.Share * claims.Sum(claim => claim.Alpha), label + phase);

    private void Estimate(long minLength)
    {
        pilot!.Settle(minLength, request.Obstacle);
        boundInputs = EstimatedInputs.From(declared ?? BoundInputs, pilot, source, request.Channels);
    }

    private void Choose()
    {
        // Each plan has its own part of alpha, so that neither an audit nor a second run adds to the error rate.
        var reserve = DeclarationAudit.Share;
        var share = replans > 0 ? reserve / MaxReplans : 1 - (declared is null ? 0 : reserve) - (pilot is null ? 0 : reserve);
        claims = [.. request.Claims(pilot?.Round).Select(claim => claim with { Alpha = Math.Max(claim.Alpha * share, 1e-305) })];
        (schedule, rule, var whyNot) = LayOut(claims);
        run.HandlesStopEarly |= request.CanStopEarly;
        if (whyNot is not null && replans == 0)
        {
            run.Notes.Add($"StopEarly did not apply: {whyNot}.");
        }
    }

    private (RunSchedule RunSchedule, SequentialRule? Rule, string? WhyNot) LayOut(IReadOnlyList<MeanClaim> wanted)
    {
        var chosen = Planner.Choose(BoundInputs, wanted);
        chosen = chosen with { Draws = Math.Max(chosen.Draws, long.CreateSaturating((double)request.MinChainLengths * chosen.ShortestChain / chosen.Chains)) };
        var (early, whyNot) = run.Options.StopEarly && request.CanStopEarly ? SequentialRule.For(BoundInputs, wanted, chosen) : default;
        return (early?.RunSchedule ?? chosen, early, whyNot);
    }

    private void RunOnce(Func<Replicate, BlockObserver>? observe)
    {
        var phase = label + (replans == 0 ? "main run" : $"main run {replans + 1}");
        int? batches = rule is null ? null : PilotRound.Batches;
        (var tallies, EarlyDecision) = rule?.Run(request.Channels[0], RunChains) ?? (RunChains(RunSchedule.Chains, 0), null);
        moved = tallies.Any(tally => tally.Moved);
        foreach (var channel in request.Channels)
        {
            series[channel] = tallies.Channel(channel);
        }

        if (moved && !tallies.Any(tally => tally.UsedRng))
        {
            run.Notes.Add(tallies.Length > 1 && tallies.Channel(0).Chains.Distinct().Count() == 1
                ? throw new UndecidableException("every chain gave the same draws, because the sampler ignores its Rng. Take all randomness from it.")
                : "The sampler ignores its Rng, so the seed does not replay this run.");
        }

        ChainTally[] RunChains(int count, int first) =>
            Runner.Run(Context, source, Context.Replicates(phase, count, first), RunSchedule.BurnIn, RunSchedule.Draws, observe, batches);
    }

    private IEnumerable<string> Undeclared() => new[]
    {
        BoundInputs.Dependence is null && request.Channels.Any(channel => BoundInputs.Channels[channel].RunSpread is null) ? "a gap or mixing time" : null,
        BoundInputs.Start is null ? "the start (stationary, or its distance with an absolute or pseudo gap)" : null,
        request.Channels.Any(channel => BoundInputs.Channels[channel] is { BestSpread: null, RunSpread: null })
            ? "the statistic's range or variance"
            : null,
        request.Obstacle is null ? null : "the probability margin",
    }.OfType<string>();
}

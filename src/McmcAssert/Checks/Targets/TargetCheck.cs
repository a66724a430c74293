using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using McmcAssert.Reporting;

namespace McmcAssert.Checks;

/// <summary>Shapes probes on a rough pilot, and claims of fresh draws that each probe's mean is 0.</summary>
internal sealed class TargetCheck<T>
{
    // Probes lie within about ±1. One that hardly varies is held to this deviation, since its mean may rest on values
    // too rare to see.
    private const double LeastDeviation = 0.005;

    // Adding this and taking it away rounds to 1e-9, so that a probe which is constant but for rounding errors is
    // constant.
    private const double Rounder = 1 << 22;

    // A probe that sees this share of the strongest one's effect leads the message, if it says more.
    private const double ShareToLead = 0.6;

    private const double ChanceOfNotableNoise = 0.1;
    private const double BeyondChance = 5;

    private const string Doubt =
        "The fault may also be in the log density. It needs the Jacobian of any transform, and must be -Infinity "
        + "outside the support.";

    private const string UnitOfTheGuarantee =
        "The tolerance is in the standard deviations that the probes had in the pilot. Neither error rate rests "
        + "on them.";

    private readonly CheckRun run;
    private readonly Chain<T> chain;
    private readonly LogDensity density;
    private readonly double tol;
    private readonly double alpha;

    public TargetCheck(CheckRun run, Chain<T> chain, LogDensity density, double tol, double alpha)
    {
        ArgumentNullException.ThrowIfNull(chain);

        // Probes are random, so a matrix cannot give their means.
        this.chain = chain.With(chain.Facts with { Matrix = null, MatrixInput = null });
        (this.run, this.density, this.tol, this.alpha) = (run, density, Require.Positive(tol), alpha);
    }

    /// <param name="watched">Statistics that must have mixed in the pilot, besides the state's coordinates.</param>
    /// <param name="keep">Turns a state into something that outlasts the next step.</param>
    /// <param name="shape">Makes the probes from what the pilot kept.</param>
    public Verdict Judge<TKept>(
        IReadOnlyList<Statistic<T>> watched, Func<T, Rng, TKept> keep, Func<IReadOnlyList<TKept>, IProbeSet<T>> shape)
        where TKept : class => run.Judge(() =>
    {
        run.RefuseUnlessGuaranteed(
            chain.Facts.RunLength is null ? Assurance.Estimated : Assurance.Guaranteed,
            $"Use McmcTargetsExactly or McmcCalibrated, or fix the run's length with {Vocabulary.Current.RunLength}");
        var pilot = new ShapingPilot<TKept>(run.Context, DrawSource.Keeping(chain, watched, keep));
        var (probes, time, walkers) = pilot.Run(draws => density.Watched(run.Context, () => shape(draws)));
        var known = walkers is { } found ? chain.WithWalkers(found) : chain;
        var spacing = known.CanBeThinned ? Spacing(time, probes.CallsPerDraw) : 1;
        run.Note(walkers is > 1 and var count ? NoteWording.Of(new EnsembleFound(count)) : null);
        run.Note(run.RequiresGuarantee ? UnitOfTheGuarantee : null);

        run.Note(probes.Notes);
        var result = Conclude(probes, Measure(known.Thinned(spacing), probes));
        run.Note($"It took {Text.Count(density.Calls)} calls of the log density, on "
            + $"{(spacing > 1 ? $"one draw in {Text.Count(spacing)}" : "every draw")}.");
        run.Note(density.UndefinedAt is { } point ? $"The log density was NaN at {point}, which was taken to be "
            + "outside the support." : null);
        run.Note(result.Outcome == Outcome.Failed ? Doubt : null);
        run.Note(result.Outcome == Outcome.Failed ? Moves.BalanceWording.Pointer : null);
        return result;
    });

    /// <summary>
    /// Draws half an autocorrelation time apart need about 8% more steps than all draws do. There is no gain in going
    /// further than two steps for each call. An odd spacing keeps a declared gap.
    /// </summary>
    private static int Spacing(double time, int callsPerDraw) =>
        ((int)Math.Clamp(time / 2, 1, 2.0 * callsPerDraw) - 1) | 1;

    private static double Deviation(Moments seen) => Math.Max(seen.Deviation, LeastDeviation);

    private static double StandardErrors(Moments seen, BatchSpread spread) =>
        Math.Abs(seen.Mean) * Math.Sqrt(seen.Count) / spread.Deviation;

    private static VectorStatistic<T> Rounded(VectorStatistic<T> fill) => (state, values) =>
    {
        fill(state, values);
        TensorPrimitives.Add(values, Rounder, values);
        TensorPrimitives.Subtract(values, Rounder, values);
    };

    private Measured Measure(Chain<T> thinned, IProbeSet<T> probes)
    {
        // Only a guarantee needs the range. Declared without one, it would bring notes on values that no probe takes.
        var facts = new StatisticFacts { Range = run.RequiresGuarantee ? (-2, 2) : null };
        var source = DrawSource.OfVector(
            thinned, [.. probes.Probes.Select(probe => (probe.Label, facts))], rng => Rounded(probes.Open(rng)));
        var goal = new PilotGoal([.. Enumerable.Range(0, probes.Probes.Count)])
        {
            MayBeConstant = _ => true,
            Requirement = (latest, _) => RareValues(latest, probes),
        };
        var request = new MeasurementRequest(goal, Claims, alpha) { StopsEarly = true };
        var shapingSteps = run.Context.Steps;
        try
        {
            return run.Measure(new LiveMeasurement(source), request);
        }
        finally
        {
            run.Plan = run.Plan is { } plan ? plan with { PilotSteps = plan.PilotSteps + shapingSteps } : null;
        }
    }

    /// <summary>
    /// Values of size 1 that n independent draws miss, with chance alpha, can move a mean by ln(1/alpha)/n. So where a
    /// probe is off by less, as that of a rare state is until the state comes up, the pilot goes on. It need not if
    /// another probe is off by more.
    /// </summary>
    private Stated? RareValues(PilotRound latest, IProbeSet<T> probes)
    {
        var off = latest.Channels.Index()
            .Select(channel => (channel.Index, Size: Math.Abs(channel.Item.Total.Mean), Seen: channel.Item.Total))
            .Where(probe => probe.Size > tol * Deviation(probe.Seen) && StandardErrors(
                probe.Seen, latest.Spread(probe.Index)) > BeyondChance)
            .ToList();
        return off.Count == 0 || off.Exists(
            probe => probe.Size * probe.Seen.Count > -Math.Log(alpha) * Math.Max(1, latest.Time(probe.Index)))
            ? null
            : new(
                $"{probes.Probes[off[0].Index].Label} is off, but by so little that a rare state could make up for it. "
                + "Use a larger tol");
    }

    private List<MeanClaim> Claims(PilotRound? round) => [.. round!.Channels.Select((series, channel) =>
        MeanClaim.Around(channel, 0, tol * Deviation(series.Total)) with { StatedTolerance = tol })];

    private (Outcome Outcome, string Reason) Conclude(IProbeSet<T> probes, Measured measured)
    {
        var ranked = measured.WorstFirst();
        run.Findings = [.. ranked.Select(mean => Find(probes.Probes[mean.Claim.Channel], mean))];
        return measured.Conclude(() => measured.Outcome == Outcome.Failed
            ? $"the draws do not follow the log density: {Explain(probes, ranked, measured.Pilot!)}."
            : $"the draws follow the log density: none of {Text.Count(ranked.Count)} probes is off by as much as "
                + $"{Text.Number(2 * tol)} standard deviations.");
    }

    private Finding Find(Probe probe, MeasuredMean mean)
    {
        var deviation = mean.Claim.Tolerance / tol;
        return new(probe.Name, mean.Outcome, mean.Value / deviation)
        {
            EstimateLabel = "probe",
            Expected = 0,
            Tolerance = tol,
            Lower = mean.Interval?.Lower / deviation,
            Upper = mean.Interval?.Upper / deviation,
        };
    }

    /// <summary>Words only, so they may use the pilot's draws too, which an early stop has not selected.</summary>
    private string Explain(IProbeSet<T> probes, List<MeasuredMean> ranked, PilotRound round)
    {
        var noise = -Normal.InvCDF(0, 1, ChanceOfNotableNoise / 2 / ranked.Count);
        var notable = new List<ProbeReading>();
        foreach (var mean in ranked)
        {
            var channel = mean.Claim.Channel;
            var all = mean.Draws.Aggregate(round.Channels[channel].Total, (total, series) => total + series.Total);
            if (mean.Outcome == Outcome.Failed || StandardErrors(all, round.Spread(channel)) > noise)
            {
                notable.Add(new(probes.Probes[channel], all.Mean, Effect: all.Mean * tol / mean.Claim.Tolerance));
            }
        }

        var strongest = notable.Max(reading => Math.Abs(reading.Effect));
        var leading = notable.Where(reading => Math.Abs(reading.Effect) >= ShareToLead * strongest)
            .MinBy(reading => (reading.Probe.Precedence, -Math.Abs(reading.Effect)))!;
        return probes.Describe(leading, notable);
    }
}

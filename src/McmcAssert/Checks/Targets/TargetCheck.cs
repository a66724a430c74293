using System.Numerics.Tensors;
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

    // Standard errors that noise does not reach, even among thousands of probes.
    private const double BeyondChance = 5;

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
        try
        {
            var pilot = new ShapingPilot<TKept>(run.Context, DrawSource.Keeping(chain, watched, keep));
            var (probes, time, walkers) = pilot.Run(draws => density.Watched(run.Context, () => shape(draws)));
            run.Note(walkers is > 1 and var count ? NoteWording.Of(new EnsembleFound(count)) : null);
            return Decide(walkers is { } found ? chain.WithWalkers(found) : chain, probes, time);
        }
        catch (UndecidableException undecided)
        {
            throw TargetWording.Reworded(undecided.Reason);
        }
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

    /// <param name="time">The longest autocorrelation time in the shaping pilot.</param>
    private (Outcome Outcome, string Reason) Decide(Chain<T> known, IProbeSet<T> probes, double time)
    {
        var spacing = known.CanBeThinned ? Spacing(time, probes.CostPerDraw) : 1;
        run.Note(run.RequiresGuarantee ? TargetWording.UnitOfTheGuarantee : null);
        run.Note(probes.Remarks.Notes);
        var measured = Measure(known.Thinned(spacing), probes);
        run.Findings = [.. measured.WorstFirst().Select(mean => Find(probes.Probes[mean.Claim.Channel], mean))];
        var result = TargetWording.Conclude(probes, measured, tol);
        run.Note(TargetWording.Notes(result.Outcome, probes.Remarks, density, spacing));
        return result;
    }

    private Measured Measure(Chain<T> thinned, IProbeSet<T> probes)
    {
        // Only a guarantee needs the range. Declared without one, it would bring notes on values that no probe takes.
        StatisticFacts FactsOf(Probe probe) => new() { Range = run.RequiresGuarantee ? probe.Range : null };
        var source = DrawSource.OfVector(
            thinned, [.. probes.Probes.Select(probe => (probe.Label, FactsOf(probe)))],
            rng => Rounded(probes.Open(rng)));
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
}

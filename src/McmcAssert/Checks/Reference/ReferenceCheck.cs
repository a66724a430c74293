using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>The check of a sampler's means and squares against a reference that has an error of its own.</summary>
/// <param name="tolerance">By the sampler's name for a variable.</param>
internal sealed class ReferenceCheck(
    CheckRun run, ReferenceMatch match, Func<string, Tolerance> tolerance, double alpha)
{
    private readonly IReadOnlyList<ReferenceQuantity> quantities = match.Quantities;
    private readonly ReferenceClaims claims = new(match.Quantities, tolerance, alpha);

    /// <param name="names">Of the state's coordinates.</param>
    /// <param name="facts">What is declared about a variable.</param>
    public Verdict Judge(Chain<double[]> chain, IReadOnlyList<string> names, Func<string, StatisticFacts> facts)
    {
        var positions = names.Index().ToDictionary(name => name.Item, name => name.Index);
        int[] coordinates = [.. quantities.Select(quantity => positions[quantity.Variable])];
        var source = DrawSource.OfVector<double[]>(
            chain, [.. quantities.Select(one => (one.Name, one.Centre is null ? facts(one.Variable) : new()))],
            _ => Evaluate);
        return Judge(new LiveMeasurement(source), (round, channel) => round!.Channels[channel].Total.Deviation);

        void Evaluate(double[] state, Span<double> values)
        {
            if (state?.Length != names.Count)
            {
                var found = state is null ? "is null" : $"has {Counted.Of(state.Length, "coordinate")}";
                throw new SamplerFaultException($"the state {found}, but there are {Counted.Of(names.Count, "name")}.");
            }

            for (var i = 0; i < coordinates.Length; i++)
            {
                values[i] = quantities[i].Of(state[coordinates[i]]);
            }
        }
    }

    /// <param name="variable">The draws of a variable, with what is declared about them.</param>
    public Verdict Judge(Func<string, RecordedDraws> variable, RecordedMethod method)
    {
        RecordedDraws[] channels =
        [
            .. quantities.Select(
                one => one.Centre is null ? variable(one.Variable) : variable(one.Variable).Select(one.Name, one.Of)),
        ];
        return Judge(
            RecordedChecks.Prepare(run, method, [channels]), (_, channel) => channels[channel].Total().Deviation);
    }

    private Verdict Judge(IMeasurement measurement, Func<PilotRound?, int, double> samplerDeviation)
    {
        run.Note(match.Notes);
        run.Findings = [.. quantities.Select(Pending)];
        var needsDeviations = claims.ScaledByTheSampler.Count > 0;
        MeanClaim[]? stated = null;
        var goal = new PilotGoal([.. Enumerable.Range(0, quantities.Count)])
        {
            Requirement = needsDeviations ? (_, _) => null : null,

            // The square of a spin is constant while the spin moves.
            MayBeConstant = channel => quantities[channel].Centre is not null,
        };
        return run.Judge(() =>
        {
            RequireUsableReference();
            if (needsDeviations)
            {
                run.Note($"The reference gives no deviation of {VariableNames.List(claims.ScaledByTheSampler)}, so tol "
                    + "is in the sampler's own. A sampler that is too wide is then held to a wider tolerance.");
            }
            else
            {
                // A reference that is too coarse is then refused before any step is taken.
                Claims(round: null);
            }

            var measured = Measure(measurement, new(goal, Claims, claims.RunAlpha) { StopsEarly = true });
            var ranked = (measured with { Means = [.. measured.Means.Select(WithWholeTolerance)] }).WorstFirst();
            run.Findings = [.. ranked.Select(mean => mean.Fill(Pending(mean.Claim)))];
            return measured.Conclude(() => Describe(ranked[0], measured));
        });

        // The first pilot fixes the tolerances, so that a longer one does not move them.
        MeanClaim[] Claims(PilotRound? round)
        {
            stated ??= claims.State(channel => samplerDeviation(round, channel));
            run.Findings = [.. stated.Select(claim => Pending(claim))];
            return stated;
        }
    }

    private void RequireUsableReference()
    {
        if (quantities.Select(quantity => quantity.Source.Flaw).FirstOrDefault(flaw => flaw is not null) is { } first)
        {
            throw new UndecidableException(
                $"in the reference, {first}. Use a better one, or leave the variable out with "
                + $"{Vocabulary.Current.OnlyOfReference}.");
        }

        if (claims.StandardErrors > 0)
        {
            run.Assurance = Assurance.Asymptotic;
            run.RefuseUnlessGuaranteed(Assurance.Asymptotic, "Use exact values as the reference");
        }
    }

    private Measured Measure(IMeasurement measurement, MeasurementRequest request)
    {
        try
        {
            return run.Measure(measurement, request);
        }
        finally
        {
            if (claims.StandardErrors > 0 && run.Plan is { } plan)
            {
                var allowance = new PlanInput(
                    "reference's error", $"≤ {Text.Number(claims.StandardErrors, 3)} standard errors",
                    InputSource.Estimated, "if it is normal, which takes half of alpha");
                run.Plan = plan with { Assurance = Assurance.Asymptotic, Inputs = [.. plan.Inputs, allowance] };
                run.Note(plan.Assurance == Assurance.Asymptotic ? null : "Only the reference's error rests on a limit "
                    + $"theorem. The bound on the sampler's own error is {plan.Assurance}.");
            }
        }
    }

    // The engine's tolerance is what the allowance leaves. A reader is shown the whole, where the lines are.
    private static MeasuredMean WithWholeTolerance(MeasuredMean mean) => mean with
    {
        Claim = MeanClaim.Around(mean.Claim.Channel, mean.Claim.Anchor!.Value, WholeTolerance(mean.Claim)),
    };

    private static double WholeTolerance(MeanClaim claim) => claim.Tolerance + claim.AnchorError;

    private static Finding Pending(ReferenceQuantity quantity, int channel) =>
        new(quantity.Name, Outcome.Inconclusive, double.NaN) { Expected = quantity.Reference.Value, Channel = channel };

    private Finding Pending(MeanClaim claim) =>
        Pending(quantities[claim.Channel], claim.Channel) with { Tolerance = WholeTolerance(claim) };

    private string Describe(MeasuredMean worst, Measured measured)
    {
        var quantity = quantities[worst.Claim.Channel];
        var why = MeanCheck.Describe(worst, measured, "reference");
        if (worst.Outcome == Outcome.Passed)
        {
            return quantities.Count > 1
                ? $"all {Text.Count(quantities.Count)} values agree with the reference. For {quantity.Name}, which is "
                    + $"furthest off, {why}"
                : $"for {quantity.Name}, {why}";
        }

        var allowed = quantity.Reference.StandardError is > 0 and var error
            ? $" That allows for the reference's standard error of {Text.Number(error, 3)}."
            : "";
        return $"for {quantity.Name}, {why}{allowed}{measured.OtherFailures("values")}";
    }
}

namespace McmcAssert.Checks;

/// <summary>The steps that one bound asks for.</summary>
/// <param name="Steps">Null if an input is missing.</param>
/// <param name="Needs">The option that would supply it.</param>
internal sealed record BoundSteps(string Name, long? Steps, string? Needs = null);

/// <summary>What is known of a stationary chain and a statistic, and what each bound makes of it.</summary>
/// <param name="Gap">The spectral gap if the chain is reversible, and else the pseudo spectral gap.</param>
internal sealed record BoundComparison(
    double Gap, bool IsReversible, double Tol, double Alpha, (double Min, double Max)? Range, double? Mean,
    double? Variance)
{
    // The variance in squared tolerances, at most what the range and the mean allow (Bhatia and Davis).
    private double V => Capped(Math.Min(
        Variance / Tol / Tol ?? double.PositiveInfinity,
        Range is var (min, max)
            ? (max - (Mean ?? Middle)) / Tol * (((Mean ?? Middle) - min) / Tol)
            : double.PositiveInfinity));

    private double Middle => Range!.Value.Min / 2 + Range.Value.Max / 2;

    /// <summary>The furthest that a value can lie from the mean, in tolerances.</summary>
    private double? Reach =>
        Range is var (min, max) ? Capped(Math.Max(max - (Mean ?? min), (Mean ?? max) - min) / Tol) : null;

    /// <summary>The largest asymptotic variance that the gap allows (Paulin 2015).</summary>
    private double AsymptoticV => Capped(IsReversible ? V * (2 - Gap) / Gap : 4 * V / Gap);

    private double Lambda => Math.Clamp(1 - Gap, 0, Math.BitDecrement(1.0));

    /// <summary>Steps after which the average is within the tolerance, except with probability alpha.</summary>
    public IReadOnlyList<BoundSteps> Bounds() => IsReversible
        ?
        [
            Bounded(
                "Two-state (León & Perron)",
                (min, max) =>
                    Mean is { } mean ? TwoStateBound.Steps(mean, min, max, Lambda, Tol, Alpha, Variance) : null),
            Bounded("Hoeffding (León & Perron)", (min, max) => HoeffdingBound.Steps(max - min, Lambda, Tol, Alpha)),
            Bounded(
                "Bernstein (Jiang, Sun & Fan)", (_, _) => JiangSunFanBound.Steps(V, Reach!.Value, Lambda, 1, Alpha)),
            Bounded("Bernstein (Gyori & Paulin, eq. 2.9)", (_, _) =>
                BernsteinBound.ReversibleSteps(V, AsymptoticV, Gap, Reach!.Value, 1, Alpha)),
            .. OfIndependentChains(V * (1 + Lambda) / (1 - Lambda)),
            new("Chebyshev (Gyori & Paulin, eq. 2.8)", ChebyshevBound.ReversibleSteps(V, AsymptoticV, Gap, 1, Alpha)),
        ]
        :
        [
            Bounded("Bernstein (Gyori & Paulin, eq. 2.12)", (_, _) =>
                BernsteinBound.GeneralSteps(V, Gap, Reach!.Value, 1, Alpha)),
            .. OfIndependentChains(AsymptoticV),
            new("Chebyshev (Gyori & Paulin, eq. 2.11)", ChebyshevBound.GeneralSteps(V, AsymptoticV, Gap, 1, Alpha)),
        ];

    public long NormalSteps() => NormalApproximation.Steps(AsymptoticV, 1, Alpha);

    /// <summary>
    /// What <c>EstimateWithin</c> would run. With everything declared there is no pilot, so the chain is never stepped.
    /// </summary>
    public Plan AssertionPlan()
    {
        var chain = Chain.Create(_ => 0.0, (x, _) => x).StartsStationary();
        chain = IsReversible ? chain.Reversible().WithSpectralGap(Gap) : chain.WithPseudoSpectralGap(Gap);
        var f = new Statistic<double>("the statistic", x => x);
        f = Range is var (min, max) ? f.WithRange(min, max) : f;
        f = Variance is { } variance ? f.WithVariance(variance) : f;
        return Mean is { } mean
            ? Mcmc.PlanEstimateWithin(mean, chain, f, Tol, Alpha)
            : Mcmc.PlanEstimateWithin(chain, f, Tol, Alpha);
    }

    // Beyond these the steps are 1 or more than a long holds, and the bounds' arithmetic would overflow.
    private static double Capped(double units) => Math.Clamp(units, 1e-100, 1e100);

    // The robust mean's steps fall as its chains get shorter. These are the chains at which it is within 5% of that
    // limit.
    private BoundSteps[] OfIndependentChains(double runVariance)
    {
        var chains = Math.Ceiling(20 * Math.Log(2 / Alpha));
        var length = Math.Ceiling(runVariance / RobustMean.VarianceFor(chains, Alpha / 2));
        return
        [
            new("Robust mean", LeastSteps.Ceiling(length * new RobustMean(runVariance / length).CountFor(Alpha))),
            new("Median of means", MedianOfMeans.Plan(runVariance, 1, Alpha).TotalSteps),
        ];
    }

    private BoundSteps Bounded(string name, Func<double, double, long?> steps) =>
        Range is not var (min, max) ? new(name, null, "--range")
            : steps(min, max) is { } count ? new(name, count)
            : new(name, null, "--mean");
}

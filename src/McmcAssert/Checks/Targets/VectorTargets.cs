namespace McmcAssert.Checks;

/// <summary>Puts the check together for a state that is a vector, or one number.</summary>
internal static class VectorTargets
{
    private const string GradientUnused =
        "The gradient was neither checked nor used, since a guarantee needs bounded probes.";

    public static Verdict Judge(
        CheckRun run, Chain<double[]> chain, Func<double[], double> logDensity, Func<double[], double[]> gradient,
        double tol, double alpha)
    {
        var density = new LogDensity<double[]>(logDensity, StateText.Of) { HasGradient = !run.RequiresGuarantee };
        var functions = new DifferentiableFunctions(logDensity, gradient, beforeCall: () => density.CountCalls(1));
        run.Note(density.HasGradient ? null : GradientUnused);
        return Judge(run, chain, density, tol, alpha, density.HasGradient ? functions : null);
    }

    public static Verdict Judge(
        CheckRun run, Chain<double[]> chain, LogDensity<double[]> density, double tol, double alpha,
        DifferentiableFunctions? withGradient = null)
    {
        var check = new TargetCheck<double[]>(run, chain, density, tol, alpha);
        var vectors = new VectorDraws(chain.CoordinateNames);
        return check.Judge(
            watched: [],
            keep: (x, _) => vectors.Keep(x),
            shape: draws => VectorProbes.Fit(vectors.Sketch(draws, density), density, ShapingRng(run), withGradient));
    }

    /// <param name="density">Of a vector that holds the one number.</param>
    public static Verdict Judge(
        CheckRun run, Chain<double> chain, LogDensity<double[]> density, double tol, double alpha)
    {
        var check = new TargetCheck<double>(run, chain, density, tol, alpha);
        var vectors = new VectorDraws(chain.CoordinateNames ?? ["x"]);
        return check.Judge(
            watched: [],
            keep: (x, _) => vectors.Keep([x]),
            shape: draws =>
                new ScalarProbes(VectorProbes.Fit(vectors.Sketch(draws, density), density, ShapingRng(run))));
    }

    private static Rng ShapingRng(CheckRun run) => new(run.Context.Seed, "shaping");
}

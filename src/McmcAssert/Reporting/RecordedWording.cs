namespace McmcAssert.Reporting;

/// <summary>Why recorded draws cannot be judged, in words.</summary>
internal static class RecordedWording
{
    /// <summary>Null for a reason of another kind.</summary>
    public static string? Of(Reason reason) => reason switch
    {
        ImpossibleDraw(var name, var value, var (min, max), var chain, var draw) =>
            $"{name} is {Text.Number(value)}"
            + (double.IsFinite(value) ? $", outside its declared range [{Text.Number(min)}, {Text.Number(max)}]," : "")
            + $" at draw {Text.Count(draw + 1)} of chain {Text.Count(chain + 1)}.",
        DrawsNeverChange(var name) =>
            $"{name} never changes within a chain, so a stuck chain cannot be told from a constant or a rare event.",
        TooFewVisits(var name, var visits, var areHigh) =>
            $"the mean of {name} is off, but it rests on about {Text.Count((long)Math.Ceiling(visits))} visits to its "
            + $"{(areHigh ? "high" : "low")} values. So few cannot show how long a visit may last, and a long one "
            + "could make up the difference. Record longer chains.",
        NotConverged draws =>
            $"the draws of {draws.Name} have not converged: {Flaw(draws)}. Run them longer, or drop more warm-up.",
        WildFirstDraw(var name, var wild) =>
            $"the first draw of {name} in chain {Text.Count(wild.Chain + 1)} is {Text.Number(wild.First)}, far "
            + $"outside the later ones ({Text.Number(wild.Low, 3)} to {Text.Number(wild.High, 3)}), and it sets the "
            + $"error of the mean. If it is warm-up, set {Vocabulary.Current.BurnIn} to "
            + $"{Text.RoundedUp(wild.Share)} or more.",
        TooFewDraws draws => Of(draws),
        _ => null,
    };

    private static string Flaw(NotConverged draws) => draws.Flaw switch
    {
        ConvergenceFlaw.HighRhat => $"R-hat is {Text.Number(draws.Rhat, 3)}, so chains or their halves disagree",
        ConvergenceFlaw.HalvesDiffer => "their first halves differ from their second halves",
        _ => "each chain stays close to where it began",
    };

    private static string Of(TooFewDraws draws)
    {
        var whose = draws.Samplers > 1 ? " of both samplers" : draws.Name is { } name ? $" of {name}" : "";
        var tooFew = $"{Text.Count(draws.Count)} draws{whose} are too few: "
            + $"this tol and alpha need about {Text.Count(draws.Needed)}.";
        var otherMethod = draws.IsAsymptotic
            ? ""
            : $" {Vocabulary.Current.Asymptotic} needs fewer, but its error rate is approximate.";
        return double.IsFinite(draws.SupportedTol)
            ? $"{tooFew} These support {BudgetWording.Tolerance(draws.SupportedTol)}.{otherMethod}"
            : $"{tooFew} These are too few for any tolerance.";
    }
}

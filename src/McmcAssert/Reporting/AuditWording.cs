using System.Diagnostics;

namespace McmcAssert.Reporting;

/// <summary>Words for draws that contradict what a plan rests on.</summary>
internal static class AuditWording
{
    /// <summary>Null for a reason of another kind.</summary>
    public static string? Of(Reason reason) => reason switch
    {
        DeclarationContradicted { Contradiction: LongerAutocorrelation } =>
            $"{Clause(reason)}. Correct the declaration, or remove it so that it is estimated.",
        DeclarationContradicted => $"{Clause(reason)}. Either the declaration or the sampler is wrong.",
        EstimatesKeptFailing(var last) =>
            $"each longer run refuted what its pilot predicted ({OfEstimate(last)}), so the chain has a slow mode or "
            + "heavy tails. Declare a gap, or check a bounded function.",
        MatrixContradicts matrix => $"the matrix contradicts the {Of(matrix)}. A matrix needs no declarations.",
        _ => null,
    };

    /// <summary>A contradicted declaration as part of a sentence, with no advice.</summary>
    public static string Clause(Reason reason) => reason switch
    {
        WithSampler(var role, var inner) => Wording.WithRole(role, Clause(inner)),
        DeclarationContradicted(var contradiction, IsUnconfirmed: true) =>
            $"{OfDeclaration(contradiction)} ({Vocabulary.Current.MaxSteps} left no room to confirm this)",
        DeclarationContradicted(var contradiction, _) => OfDeclaration(contradiction),
        _ => throw new UnreachableException($"{reason} is not about a declaration."),
    };

    public static string OfDeclaration(Contradiction contradiction) =>
        $"the draws contradict the declared {OfEstimate(contradiction)}";

    /// <summary>Continues "it refuted the estimate".</summary>
    public static string OfEstimate(Contradiction contradiction) =>
        $"{contradiction.Input.Name} {contradiction.Input.Value}" + contradiction switch
        {
            StillDrifting(_, var name) => $": {name} still drifted after it",
            CoordinateWoke(_, var name) => $": {name} never changed in the pilot, but did in that run",
            ErrorFaded => ": an error in short chains was gone from long ones",
            LargerVariance(_, { } deviation) => $": they show {Text.Square(deviation, 3)}",
            LongerAutocorrelation(_, var name, var allowed, var seen) =>
                $": it allows an autocorrelation time of {Text.Number(allowed, 3)}, "
                + $"and {name} shows at least {Text.Number(seen, 3)}",
            _ => "",
        };

    private static string Of(MatrixContradicts matrix)
    {
        var (declared, exact) = (Text.Number(matrix.Declared), Text.Number(matrix.Exact));
        return matrix.Fact switch
        {
            MatrixFact.Reversibility => "declared reversibility",
            MatrixFact.SpectralGap => $"declared spectral gap {declared}: its gap is {exact}",
            MatrixFact.AbsoluteGap => $"declared absolute gap {declared}: its absolute gap is {exact}",
            MatrixFact.PseudoGap => $"declared pseudo gap {declared}: its pseudo gap is {exact}",
            _ => $"declared mixing time {Text.Count((long)matrix.Declared)}: "
                + $"it needs {Text.Count((long)matrix.Exact)} steps",
        };
    }
}

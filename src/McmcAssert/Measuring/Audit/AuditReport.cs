namespace McmcAssert.Measuring;

/// <summary>Weighs what the audits of a check's samplers found against its result.</summary>
internal static class AuditReport
{
    /// <param name="audits">By sampler.</param>
    public static Measured Apply(CheckRun run, Measured measured, IReadOnlyList<IReadOnlyList<DeclarationAudit>> audits)
    {
        var objection = First(audit => audit.GapObjection());
        if (objection is null && First(audit => audit.VarianceContradiction()) is { } variance)
        {
            // A variance belongs to the target, so beside a wrong mean an excess is one more sign of the same fault.
            if (measured.Outcome == Outcome.Failed)
            {
                run.Note($"Besides, {variance}. If the declaration is what is wrong, the run was too short.");
            }
            else
            {
                objection = $"{variance}. Either the declaration or the sampler is wrong.";
            }
        }

        run.Note(audits.SelectMany(sampler => sampler).SelectMany(audit => audit.Doubts));
        return measured with { Objection = objection };

        string? First(Func<DeclarationAudit, string?> find) => audits
            .SelectMany((sampler, i) => sampler.Select(find).OfType<string>().Select(problem => Blame.Phrase(i, audits.Count, problem)))
            .FirstOrDefault();
    }
}

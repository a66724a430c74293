namespace McmcAssert.Checks;

/// <summary>What the checks of recorded draws share.</summary>
internal static class RecordedChecks
{
    /// <summary>Readies a run for recorded draws, which take no steps and use no seed.</summary>
    /// <param name="samplers">By sampler, then by variable.</param>
    public static RecordedMeasurement Prepare(
        CheckRun run, RecordedMethod method, params IReadOnlyList<IReadOnlyList<RecordedDraws>> samplers)
    {
        Require.That(Enum.IsDefined(method), (int)method, "FiniteSample or Asymptotic", nameof(method));
        run.Assurance = method == RecordedMethod.Asymptotic ? Assurance.Asymptotic : Assurance.Estimated;
        run.RecordedDraws = samplers.Sum(variables => variables.Max(draws => draws.Count));
        run.Note(samplers.SelectMany(variables => variables).SelectMany(draws => draws.Notes));
        return new(samplers, method == RecordedMethod.Asymptotic);
    }
}

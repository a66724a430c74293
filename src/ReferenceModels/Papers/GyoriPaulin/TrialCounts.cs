namespace McmcAssert.ReferenceModels.Papers;

/// <summary>The patients of a <see cref="ClinicalTrial"/> who showed one value of the early signal.</summary>
/// <param name="Successes">Those whose final outcome is known to be a success.</param>
/// <param name="Failures">Those whose final outcome is known to be a failure.</param>
/// <param name="Pending">Those whose final outcome is not yet known.</param>
public readonly record struct SignalGroup(int Successes, int Failures, int Pending);

/// <summary>The interim data of a <see cref="ClinicalTrial"/>.</summary>
/// <param name="WithoutSignal">Patients whose early signal was 0.</param>
/// <param name="WithSignal">Patients whose early signal was 1.</param>
/// <param name="Unseen">Patients with neither a signal nor an outcome.</param>
/// <param name="Future">Patients still to be enrolled.</param>
public readonly record struct TrialCounts(SignalGroup WithoutSignal, SignalGroup WithSignal, int Unseen, int Future)
{
    /// <summary>The counts in Gyori &amp; Paulin's code, for Algorithm 5.3 of Berry et al. (2010).</summary>
    public static TrialCounts Published { get; } = new(new(5, 4, 10), new(10, 1, 10), Unseen: 10, Future: 50);

    internal int KnownSuccesses => WithoutSignal.Successes + WithSignal.Successes;

    internal int Missing => WithoutSignal.Pending + WithSignal.Pending + Unseen;

    internal int Enrolled => KnownSuccesses + WithoutSignal.Failures + WithSignal.Failures + Missing;
}

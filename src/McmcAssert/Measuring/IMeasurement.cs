namespace McmcAssert.Measuring;

/// <summary>A source of draws, as a check sees it: claims about means go in, and audited estimates come out.</summary>
internal interface IMeasurement
{
    bool CanStopEarly { get; }

    /// <exception cref="CheckEndedException">
    /// There are no estimates. The journal then holds how far it came.
    /// </exception>
    Measured Measure(MeasurementRequest request, RunContext context, Journal journal);
}

/// <summary>
/// What a verdict shows of a measurement, however that ends. Only the measurement itself writes here.
/// </summary>
internal sealed class Journal
{
    /// <summary>What to report if there is no plan yet.</summary>
    public Assurance? Assurance { get; set; }

    public Plan? Plan { get; set; }

    /// <summary>Each sampler's last pilot round; null for one that has had none.</summary>
    public IReadOnlyList<PilotRound?> Pilots { get; set; } = [];

    public List<Note> Notes { get; } = [];
}

/// <summary>One running sampler, or the difference of two.</summary>
internal sealed class LiveMeasurement(params IReadOnlyList<DrawSource> samplers) : IMeasurement
{
    public bool CanStopEarly => true;

    public Measured Measure(MeasurementRequest request, RunContext context, Journal journal)
    {
        var pipeline = new Pipeline(samplers, request, context, journal);
        try
        {
            return pipeline.Measure();
        }
        finally
        {
            journal.Pilots = pipeline.Pilots;
        }
    }
}

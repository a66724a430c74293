namespace McmcAssert.Measuring;

/// <summary>A source of draws, as a check sees it: claims about means go in, and audited estimates come out.</summary>
internal interface IMeasurement
{
    /// <summary>Also gives the run its plan and its notes.</summary>
    Measured Measure(CheckRun run, MeasurementRequest request);
}

namespace McmcAssert.Checks;

/// <summary>The probes of a state that is one number.</summary>
internal sealed class ScalarProbes(VectorProbes vector) : IProbeSet<double>
{
    public IReadOnlyList<Probe> Probes => vector.Probes;

    public int CostPerDraw => vector.CostPerDraw;

    public ProbeRemarks Remarks => vector.Remarks;

    public VectorStatistic<double> Open(Rng rng)
    {
        var (fill, state) = (vector.Open(rng), new double[1]);
        return (draw, values) =>
        {
            state[0] = draw;
            fill(state, values);
        };
    }

    public string Describe(IReadOnlyList<ProbeReading> readings) => vector.Describe(readings);
}

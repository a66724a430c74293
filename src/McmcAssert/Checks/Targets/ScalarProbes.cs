namespace McmcAssert.Checks;

/// <summary>The probes of a state that is one number.</summary>
internal sealed class ScalarProbes(ShiftProbes vector) : IProbeSet<double>
{
    public IReadOnlyList<Probe> Probes => vector.Probes;

    public int CallsPerDraw => vector.CallsPerDraw;

    public IEnumerable<string> Notes => vector.Notes;

    public VectorStatistic<double> Open(Rng rng)
    {
        var (fill, state) = (vector.Open(rng), new double[1]);
        return (draw, values) =>
        {
            state[0] = draw;
            fill(state, values);
        };
    }

    public string Describe(ProbeReading leading, IReadOnlyList<ProbeReading> notable) =>
        vector.Describe(leading, notable);
}

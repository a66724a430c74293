using McmcAssert.Estimators;

namespace McmcAssert.Tool.Commands;

/// <summary>
/// A variable's mean and deviation, as far as they are needed to centre a product or to size a tolerance.
/// </summary>
internal sealed record VariableScale(double Mean, double Deviation)
{
    public bool Varies => Deviation > 0 && double.IsFinite(Deviation + Mean);

    public static VariableScale Of(Moments draws) => new(draws.Mean, draws.Deviation);

    public static VariableScale Of(RecordedDraws draws) => Of(draws.Total());
}

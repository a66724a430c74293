using McmcAssert.Checks;
using McmcAssert.Piloting;
using McmcAssert.Sampling;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>
/// Rough runs that find the means and deviations of a command's variables. These only size tolerances and centre
/// products, so no error rate rests on them.
/// </summary>
internal static class ScalePilot
{
    /// <param name="chain">Its states hold the variables, in order.</param>
    /// <exception cref="Running.CheckEndedException">The runs broke, or did not settle within the limits.</exception>
    public static Dictionary<RecordedDraws, VariableScale> Run(
        Chain<double[]> chain, List<RecordedDraws> variables, McmcOptions options)
    {
        var statistics = variables.Select((variable, i) => new Statistic<double[]>(variable.Name, state => state[i]));
        var goal = new PilotGoal([.. Enumerable.Range(0, variables.Count)]) { IsRough = true };

        // With the checks' own seed, these would be the very runs that go on to decide them.
        var apart = options with { Seed = ~options.Seed };
        using var context = new CheckRun("Run", alpha: null, apart, new("", "", "", 0)).Context;
        var round = new Pilot(context, DrawSource.Of(chain, [.. statistics]), goal, "pilot for the scales").Settle(1);
        return variables.Index().ToDictionary(
            one => one.Item, one => VariableScale.Of(round.Channels[one.Index].Total));
    }
}

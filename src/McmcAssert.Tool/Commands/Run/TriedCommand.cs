using McmcAssert.Commands;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>A command that has made its trial runs, whose draws give the names of its variables.</summary>
internal sealed record TriedCommand(SamplerCommand Command, DrawSet Trial)
{
    // A run's file is read whole, with the columns that no state holds. These keep that to about 70 MB.
    private const int MostNumbersInAFile = 1 << 23;
    private const int MostDrawsInAFile = 1 << 20;

    /// <summary>The chains or walkers in the files of one run.</summary>
    public int Chains => Trial.Variables[0].Values.Count;

    /// <summary>
    /// The number of chains if each had the draws that the trial asked for, or one more for its start. It is 1 if the
    /// command takes that number for all its chains together.
    /// </summary>
    public int DrawsForEachAsked =>
        Trial.Variables[0].Values.All(chain => chain.Length - TrialRuns.Length(Command) is 0 or 1) ? Chains : 1;

    /// <summary>A chain whose states hold these variables, in this order.</summary>
    public Chain<double[]> ToChain(IEnumerable<RecordedDraws> variables, int warmUp)
    {
        var maxDraws = Math.Clamp(MostNumbersInAFile / Trial.Variables.Count, 1, MostDrawsInAFile);
        List<string> names = [.. variables.Select(variable => variable.Name)];

        // Of many columns a pilot watches only some, and those are the ones that it must be able to name.
        var watched = StateProbe.Coordinates(Enumerable.Range(0, names.Count).ToArray());
        return Chain.FromCommand(Command, names, warmUp, maxDraws, DrawsForEachAsked)
            .WithCoordinateNames([.. watched.Select(index => names[(int)index])]);
    }
}

using McmcAssert.Commands;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>A command that has made its trial runs, whose draws give the names of its variables.</summary>
internal sealed record TriedCommand(SamplerCommand Command, DrawSet Trial)
{
    // A run's file is read whole, with the columns that no state holds. These keep that to about 70 MB.
    private const int MostNumbersInAFile = 1 << 23;
    private const int MostDrawsInAFile = 1 << 20;

    /// <summary>A chain whose states hold these variables, in this order.</summary>
    public Chain<double[]> ToChain(IEnumerable<RecordedDraws> variables, int warmUp)
    {
        var maxDraws = Math.Clamp(MostNumbersInAFile / Trial.Variables.Count, 1, MostDrawsInAFile);
        List<string> names = [.. variables.Select(variable => variable.Name)];

        // Of many columns a pilot watches only some, and those are the ones that it must be able to name.
        var watched = StateProbe.Coordinates(Enumerable.Range(0, names.Count).ToArray());
        return Chain.FromCommand(Command, names, warmUp, maxDraws)
            .WithCoordinateNames([.. watched.Select(index => names[(int)index])]);
    }
}

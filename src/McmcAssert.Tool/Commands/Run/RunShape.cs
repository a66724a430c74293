using System.CommandLine;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The options that say how long a run is as it is shipped, and how many walkers make its draws.</summary>
internal sealed class RunShape
{
    private readonly Option<double?> draws = Numbers.WholeFrom(1).Option(
        "--draws", "N", "Check the run as it is shipped: every run has this many draws, and all of them count.");
    private readonly Option<double?> drop = Numbers.WholeFrom(0).Option(
        "--drop", "N", "With --draws, ask each run for this many more, and drop them from its start. Default: 0.");
    private readonly Option<double?> walkers = Numbers.WholeFrom(1).Option(
        "--walkers", "N", "The rows of one chain are those of this many walkers in turn.");

    public RunShape(Command command) => Array.ForEach<Option>([draws, drop, walkers], command.Add);

    public void Validate(ParseResult parsed, bool declaresGap)
    {
        if (parsed.GetValue(drop) is not null && parsed.GetValue(draws) is null)
        {
            throw new UsageException($"{drop.Name} needs {draws.Name}. Without that, the plan sets the burn-in.");
        }

        if (parsed.GetValue(draws) is not null && parsed.GetValue<double?>("--max-draws") is not null)
        {
            throw new UsageException($"Give {draws.Name} or --max-draws, not both.");
        }

        if (parsed.GetValue(walkers) > 1 && declaresGap)
        {
            throw new UsageException(
                $"The draws of {walkers.Name} are not one Markov chain, so no gap holds for them.");
        }
    }

    /// <param name="declaresGap">A gap says that the draws, in the order in which they are read, are one chain.</param>
    public Chain<double[]> Apply(ParseResult parsed, TriedCommand command, Chain<double[]> chain, bool declaresGap)
    {
        if (parsed.GetValue(draws) is { } length)
        {
            var (kept, dropped) =
                (length * command.DrawsForEachAsked, (parsed.GetValue(drop) ?? 0) * command.DrawsForEachAsked);
            return kept + dropped <= int.MaxValue
                ? chain.WithRunLength((int)kept, (int)dropped)
                : throw new UsageException(
                    $"A run may have at most {Text.Count(int.MaxValue)} draws in all its chains.");
        }

        if (command.Chains == 1)
        {
            return parsed.GetValue(walkers) is { } stated ? chain.WithWalkers((int)stated) : chain;
        }

        return (parsed.GetValue(walkers) ?? command.Chains) != command.Chains
            ? throw new UsageException(
                $"{walkers.Name} does not match the {Text.Count(command.Chains)} chains that the command writes.")
            : declaresGap ? chain : chain.WithWalkers(command.Chains);
    }
}

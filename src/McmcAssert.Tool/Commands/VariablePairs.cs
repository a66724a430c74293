using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands;

/// <summary>Finds, for each variable of a sampler, the one of the sampler that it is compared with.</summary>
internal sealed class VariablePairs
{
    private readonly DrawSet before;
    private readonly IndexBases bases;

    /// <param name="selected">The variables of <paramref name="after"/> that are compared.</param>
    /// <param name="patterns">What selected them; empty for all.</param>
    /// <param name="subjects">Continues "Only one of the ".</param>
    /// <exception cref="UsageException">A variable that is to be compared has no partner.</exception>
    public VariablePairs(
        DrawSet before, DrawSet after, IReadOnlyList<RecordedDraws> selected, IReadOnlyList<string> patterns,
        string subjects)
    {
        (this.before, bases) = (before, new(Names(after), Names(before)));
        var backwards = new IndexBases(Names(before), Names(after));
        var wanted = before.Variables.Select(variable => variable.Name)
            .Where(name => patterns.Count == 0 || patterns.Any(pattern => VariableNames.Selects(pattern, name)));
        List<string> unmatched =
        [
            .. selected.Select(variable => variable.Name).Where(name => bases.PartnerOf(name) is null),
            .. wanted.Where(name => backwards.PartnerOf(name) is null),
        ];
        if (unmatched.Count > 0)
        {
            throw new UsageException(
                $"Only one of the {subjects} {VariableNames.List(unmatched)}. Name the variables to compare with "
                + $"--variable.{string.Concat(bases.Notes.Select(note => $" {note}"))}");
        }
    }

    public IEnumerable<string> Notes => bases.Notes;

    public RecordedDraws Earlier(RecordedDraws variable) => before[bases.PartnerOf(variable.Name)!];

    private static List<string> Names(DrawSet draws) =>
        [.. draws.Variables.Concat(draws.SamplerVariables).Select(variable => variable.Name)];
}

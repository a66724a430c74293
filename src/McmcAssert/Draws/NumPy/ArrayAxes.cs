namespace McmcAssert.Draws;

/// <summary>Tells from the shapes of a file's arrays what their axes count, where only one reading is likely.</summary>
internal static class ArrayAxes
{
    // Draws usually outnumber chains by far. Closer lengths may be many short chains, or a short run of many variables.
    private const int LeastRatio = 10;

    private const ArrayAxis Chain = ArrayAxis.Chain, Walker = ArrayAxis.Walker;
    private const ArrayAxis Draw = ArrayAxis.Draw, Variable = ArrayAxis.Variable;

    /// <summary>The leading axes of every array, or null if the shapes leave them open.</summary>
    /// <param name="areNamed">Whether each array is one variable. Otherwise one array holds all of them.</param>
    public static ArrayAxis[]? Guess(IReadOnlyList<ulong[]> shapes, bool areNamed)
    {
        var first = shapes[0];
        if (shapes.Any(shape => shape[0] != first[0]))
        {
            return null;
        }

        if (shapes.Any(shape => shape.Length == 1 || shape[1] != first[1]))
        {
            // No second axis is common to all, so only the first can count draws.
            return shapes.All(shape => shape.Length == 1 || shape[1] <= first[0]) ? [Draw] : null;
        }

        // Two axes alone may as well be (variable, draw), and three may be (chain, variable, draw).
        var mayBeChains = areNamed || (first.Length > 2 && first[2..].All(length => length < first[1]));
        if (mayBeChains && first[1] >= LeastRatio * first[0])
        {
            return [Chain, Draw];
        }

        // With more axes or arrays, the second axis is as likely to count chains or walkers, as in CmdStanPy and emcee.
        return shapes is [[var rows, var columns]] && rows >= LeastRatio * columns ? [Draw, Variable] : null;
    }

    /// <summary>What is wrong with a list of axes, in words that follow "must name"; null if nothing is.</summary>
    public static string? Unmet(IReadOnlyList<ArrayAxis> axes) =>
        axes.All(Enum.IsDefined) && axes.Count(axis => axis == Draw) == 1
        && axes.Count(axis => axis is Chain or Walker) <= 1
            ? null
            : "one axis of draws, and at most one of chains or walkers";

    /// <summary>Such as "(chain, draw)".</summary>
    public static string Describe(IEnumerable<ArrayAxis> axes) => $"({string.Join(", ", axes).ToLowerInvariant()})";

    /// <summary>The options that would settle it, for an array of this shape.</summary>
    public static string Choices(ulong[] shape)
    {
        ArrayAxis[][] usual = shape.Length > 2
            ? [[Chain, Draw], [Draw, Chain], [Draw, Walker], [Draw, Variable]]
            : [[Chain, Draw], [Draw, Chain], [Draw, Variable], [Variable, Draw]];
        var options = usual.Select(axes => Vocabulary.Current.Axes(axes)).ToArray();
        return $"{string.Join(", ", options[..^1])} or {options[^1]}";
    }
}

using System.Text.Json;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// Reads posteriordb's draws: a JSON array with an object for each chain, which maps names to arrays of draws.
/// </summary>
internal ref partial struct PosteriorDbReader(string path, ReadOnlySpan<byte> text, ReadSession session)
{
    private readonly ReadOnlySpan<byte> text = text;
    private Utf8JsonReader json =
        new(text, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

    /// <summary>MrBayes files start with a bracket too.</summary>
    public static bool Matches(ReadOnlySpan<char> opening) => JsonStart().IsMatch(opening);

    public FileDraws Read()
    {
        try
        {
            var chains = ReadChains();
            var columns = chains[0].Keys.Select(name => new DrawColumn(name, [.. chains.Select(chain => chain[name])]));
            return new(path, DrawFormat.PosteriorDb, [.. columns], []);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var hint = text.IndexOf("NaN"u8) >= 0 || text.IndexOf("Infinity"u8) >= 0
                ? " NaN and Infinity must be in quotes."
                : "";
            throw new DrawFileException(
                path, (error as JsonException)?.LineNumber + 1, $"the JSON is damaged or cut short.{hint}", error);
        }
    }

    private List<OrderedDictionary<string, double[]>> ReadChains()
    {
        List<OrderedDictionary<string, double[]>> chains = [];
        if (Next() == JsonTokenType.StartObject)
        {
            chains.Add(ReadChain());
        }
        else
        {
            while (Next() != JsonTokenType.EndArray)
            {
                var chain = json.TokenType == JsonTokenType.StartObject
                    ? ReadChain()
                    : throw Fault("each chain must be an object that maps names to draws.");
                chains.Add(chain);
                var unshared = chain.Keys.Except(chains[0].Keys).Concat(chains[0].Keys.Except(chain.Keys));
                if (unshared.FirstOrDefault() is { } odd)
                {
                    throw Fault($"only one of chains 1 and {chains.Count} has '{Excerpt.Of(odd)}'.");
                }

                if (chains.Count > session.Limits.Chains)
                {
                    throw Fault($"there are more than the limit of {Text.Count(session.Limits.Chains)} chains.");
                }
            }
        }

        // Reading on makes the parser object to anything after the end.
        json.Read();
        return chains is [{ Count: > 0 }, ..] ? chains : throw Fault("there are no draws.");
    }

    private OrderedDictionary<string, double[]> ReadChain()
    {
        var chain = new OrderedDictionary<string, double[]>(StringComparer.Ordinal);
        while (Next() == JsonTokenType.PropertyName)
        {
            var name = json.GetString()!.Trim();
            TextFile.RefuseIfGarbled(name, path, null);
            if (name is "names" or "mean_value" or "mcse_mean" && text.IndexOf("\"mcse_mean\""u8) >= 0)
            {
                throw new DrawFileException(
                    path, null,
                    "this is a posteriordb summary, not draws. Use the file under reference_posteriors/draws.");
            }

            if (name == "" || !chain.TryAdd(name, ReadDraws(Excerpt.Of(name))))
            {
                throw Fault($"the name '{Excerpt.Of(name)}' is empty or repeated.");
            }

            if (chain.Count > session.Limits.Columns)
            {
                throw Fault($"there are more than the limit of {Text.Count(session.Limits.Columns)} variables.");
            }
        }

        return chain;
    }

    private double[] ReadDraws(string name)
    {
        if (Next() != JsonTokenType.StartArray)
        {
            throw Fault(
                $"'{name}' is not an array of draws. JSON must hold an array with an object for each chain, as in "
                + "posteriordb.");
        }

        List<double> draws = [];
        while (Next() != JsonTokenType.EndArray)
        {
            draws.Add(json.TokenType switch
            {
                JsonTokenType.Number => json.GetDouble(),
                JsonTokenType.Null => double.NaN,
                JsonTokenType.True or JsonTokenType.False => json.GetBoolean() ? 1 : 0,
                JsonTokenType.String when json.GetString() is { } cell && !cell.Contains(',')
                    && (CellParser.ValueOf(cell) is not null || CellParser.IsMissing(cell)) =>
                    CellParser.ValueOf(cell) ?? double.NaN,
                _ => throw Fault($"draw {Text.Count(draws.Count + 1)} of '{name}' is not a number."),
            });
        }

        session.Reserve(draws.Count, path, null);
        session.Options.CancellationToken.ThrowIfCancellationRequested();
        return draws.Count > 0 ? [.. draws] : throw Fault($"'{name}' has no draws.");
    }

    private JsonTokenType Next() => json.Read() ? json.TokenType : throw new JsonException();

    private readonly DrawFileException Fault(string cause) =>
        new(path, text[..(int)json.TokenStartIndex].Count((byte)'\n') + 1, cause);

    [GeneratedRegex("""^\s*((//|```).*\n\s*)?(\{\s*["}]|\[\s*[\[\]{"0-9-])""")]
    private static partial Regex JsonStart();
}

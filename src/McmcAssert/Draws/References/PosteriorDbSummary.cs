using System.Text.Json;

namespace McmcAssert.Draws;

/// <summary>
/// One of posteriordb's summaries: a JSON object with the arrays "names", "mcse_mean", and either "mean_value" ("mean"
/// in older files) or "mean_squared_value".
/// </summary>
internal sealed record PosteriorDbSummary(
    string Path, bool IsOfSquares, IReadOnlyList<(string Name, double Value, double StandardError)> Rows)
{
    private const string Means = "mean_value";
    private const string Squares = "mean_squared_value";
    private const string Errors = "mcse_mean";

    // The files of squares have seven digits. A variance below this share of the square keeps fewer than two of them.
    private const double LeastVarianceShare = 1e-5;

    /// <summary>Null for JSON of another kind, such as draws.</summary>
    public static PosteriorDbSummary? Read(string path, ReadOnlyMemory<byte> text)
    {
        if (text.Span.IndexOf("\"names\""u8) < 0)
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(text);
            return json.RootElement.ValueKind == JsonValueKind.Object ? Read(path, json.RootElement) : null;
        }
        catch (JsonException error)
        {
            throw new DrawFileException(path, error.LineNumber + 1, "the JSON is damaged or cut short.", error);
        }
    }

    /// <summary>
    /// Where the squares that belong to a file of means would be: under the same path, with mean_squared_value for
    /// mean_value in the file's name or else in its two folders, as posteriordb has them.
    /// </summary>
    public string? FindSquares()
    {
        var file = new FileInfo(Path);
        var path = file switch
        {
            _ when file.Name.Contains(Means, StringComparison.Ordinal) =>
                System.IO.Path.Join(file.DirectoryName, file.Name.Replace(Means, Squares, StringComparison.Ordinal)),
            { Directory: { Name: Means, Parent: { Name: Means, Parent: { } root } } } =>
                System.IO.Path.Join(root.FullName, Squares, Squares, file.Name),
            _ => null,
        };
        return File.Exists(path) ? path : null;
    }

    /// <summary>
    /// The variables of a file of means, with their squares where those are given and hold a variance.
    /// </summary>
    public IEnumerable<ReferenceVariable> Variables(PosteriorDbSummary? squares)
    {
        if (squares is not null && !squares.Rows.Select(row => row.Name).SequenceEqual(Rows.Select(row => row.Name)))
        {
            throw new DrawFileException(squares.Path, null, $"its names are not those of {Path}.");
        }

        foreach (var (i, (name, value, error)) in Rows.Index())
        {
            // R writes NA for the error of a constant.
            var variable = new ReferenceVariable(
                name, double.IsNaN(error) ? new(value, 0, Deviation: 0) : new(value, error, Deviation: null));
            yield return squares is null || variable.IsConstant ? variable : squares.AddTo(variable, i);
        }
    }

    private ReferenceVariable AddTo(ReferenceVariable variable, int row)
    {
        var (mean, (name, square, error)) = (variable.Mean, Rows[row]);
        var variance = square - mean.Value * mean.Value;
        if (variance < -LeastVarianceShare * square)
        {
            throw new DrawFileException(
                Path, null, $"the mean square of {Excerpt.Of(name)} is below the square of its mean, which cannot be.");
        }

        if (variance <= LeastVarianceShare * square)
        {
            return variable;
        }

        // The files do not give the deviation of x². Both errors come from the same draws, so their ratio is about that
        // of the deviations. Exact values have no errors to compare, and get the deviation that a normal law would
        // give.
        var deviation = Math.Sqrt(variance);
        var ofSquare = mean.StandardError > 0 && error > 0
            ? deviation * error / mean.StandardError
            : deviation * Math.Sqrt(2 * variance + 4 * mean.Value * mean.Value);
        return variable with
        {
            Mean = mean with { Deviation = deviation },
            Square = double.IsNaN(error) ? null : new(square, error, ofSquare),
        };
    }

    private static PosteriorDbSummary Read(string path, JsonElement root)
    {
        var key = Array.Find([Means, "mean", Squares], one => root.TryGetProperty(one, out _))
            ?? throw Fault($"a reference needs \"{Means}\" or \"{Squares}\" beside \"names\".");
        var (names, values, errors) = (Cells("names"), Cells(key), Cells(Errors));
        if (values.Count != names.Count || errors.Count != names.Count)
        {
            throw Fault($"there are {Counted.Of(names.Count, "name")}, {Counted.Of(values.Count, "value")} and "
                + $"{Counted.Of(errors.Count, "standard error")}.");
        }

        return new(path, key == Squares, [.. names.Select((name, i) => Row(name, values[i], errors[i]))]);

        // R writes an array of one element as that element.
        List<JsonElement> Cells(string name) => root.TryGetProperty(name, out var cells)
            ? cells.ValueKind == JsonValueKind.Array ? [.. cells.EnumerateArray()] : [cells]
            : throw Fault($"there is no \"{name}\".");

        (string, double, double) Row(JsonElement name, JsonElement value, JsonElement error)
        {
            var text = name.ValueKind == JsonValueKind.String ? name.GetString()!.Trim() : "";
            var isMissing = error.ValueKind == JsonValueKind.Null || CellParser.IsMissing(error.ToString());
            return text == "" ? throw Fault("each name must be a string, and not blank.")
                : !double.IsFinite(Number(value)) ? throw Fault($"the value of {Excerpt.Of(text)} is not a number.")
                : isMissing || Number(error) is >= 0 and < double.PositiveInfinity
                    ? (text, Number(value), Number(error))
                : throw Fault($"the standard error of {Excerpt.Of(text)} must be a number, 0 or more.");
        }

        static double Number(JsonElement cell) =>
            cell.ValueKind == JsonValueKind.Number ? cell.GetDouble() : double.NaN;

        DrawFileException Fault(string cause) => new(path, null, cause);
    }
}

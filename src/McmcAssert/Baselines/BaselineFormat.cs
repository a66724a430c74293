using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace McmcAssert.Baselines;

/// <summary>
/// The JSON of a baseline: sorted, rounded, without dates, and the same in every culture and on every system.
/// </summary>
internal static class BaselineFormat
{
    // Version 2 adds a cost. A baseline without one is written as version 1, which every release reads.
    public const int Version = 2;

    /// <summary>The most that writing moves an estimate, as a share of its error bound.</summary>
    public const double Rounding = 1e-3;

    private const string Kind = "McmcAssert baseline";

    private static readonly JsonWriterOptions Style = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Write(IReadOnlyList<BaselineEntry> entries)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, Style))
        {
            json.WriteStartObject();
            json.WriteString("format", Kind);
            json.WriteNumber("formatVersion", entries.Any(entry => entry.Cost is not null) ? Version : 1);
            json.WriteStartObject("statistics");
            foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
            {
                json.WriteStartObject(entry.Name);
                Number("estimate", Text.Resolved(entry.Estimate, entry.ErrorBound / 10));
                Number("errorBound", Text.Number(entry.ErrorBound));
                Number("alpha", Text.Number(entry.Alpha));
                json.WriteString("assurance", entry.Assurance.ToString());
                Number("asymptoticVariance", entry.Efficiency is { } known ? Text.Square(known.Deviation, 4) : "null");
                Number("asymptoticVarianceRelativeError", entry.Efficiency is { } measured ? Text.Number(
                    measured.RelativeError, 2) : "null");
                if (entry.Cost is { } cost)
                {
                    json.WriteString("costUnit", cost.Unit);
                    Number("costPerStep", Text.Number(cost.PerStep, 4));
                }

                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteEndObject();

            void Number(string name, string text)
            {
                json.WritePropertyName(name);
                json.WriteRawValue(text);
            }
        }

        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    /// <exception cref="FormatException">The text is not a baseline that this release can read.</exception>
    public static BaselineEntry[] Read(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            var root = document.RootElement;
            if (Field(root, "formatVersion", JsonValueKind.Number).TryGetInt32(out var version) && version > Version)
            {
                throw new FormatException(
                    $"has format version {version}, and this release reads up to version {Version}. Update McmcAssert");
            }

            return version >= 1 && Field(root, "format", JsonValueKind.String).GetString() == Kind
                ? [.. Field(root, "statistics", JsonValueKind.Object).EnumerateObject().Select(Entry)]
                : throw Corrupt($"it is not a \"{Kind}\" of a known version");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Corrupt(
                text.Contains("<<<<<<<", StringComparison.Ordinal)
                    ? "it holds a merge conflict"
                    : error.Message.TrimEnd('.'));
        }
    }

    private static BaselineEntry Entry(JsonProperty statistic)
    {
        var fields = statistic.Value;
        var assurance = Field(fields, "assurance", JsonValueKind.String).GetString();
        return new(
            statistic.Name,
            Number("estimate", double.IsFinite),
            Number("errorBound", bound => bound > 0 && double.IsFinite(bound)),
            Number("alpha", alpha => alpha is > 0 and < 1),
            Enum.GetNames<Assurance>().Contains(assurance)
                ? Enum.Parse<Assurance>(assurance!)
                : throw Invalid("assurance"),
            fields.TryGetProperty("asymptoticVariance", out var variance) && variance.ValueKind == JsonValueKind.Null
                ? null
                : ReadEfficiency())
        {
            Cost = fields.TryGetProperty("costUnit", out _) || fields.TryGetProperty("costPerStep", out _)
                ? ReadCost()
                : null,
        };

        StepCost ReadCost() => new(Field(fields, "costUnit", JsonValueKind.String).GetString()!, Number(
            "costPerStep", cost => cost > 0 && double.IsFinite(cost)));

        Efficiency ReadEfficiency() => new(
            Root(Field(fields, "asymptoticVariance", JsonValueKind.Number).GetRawText()) is > 0 and < double.PositiveInfinity and var root
                ? root
                : throw Invalid("asymptoticVariance"),
            Number("asymptoticVarianceRelativeError", error => error is > 1e-6 and < 100));

        double Number(string name, Func<double, bool> valid) =>
            Field(fields, name, JsonValueKind.Number).TryGetDouble(out var value) && valid(value)
                ? value
                : throw Invalid(name);

        FormatException Invalid(string name) => Corrupt($"\"{name}\" of \"{statistic.Name}\" has an impossible value");
    }

    // At tiny scales the variance is a JSON number that no double holds, though its root is one.
    private static double Root(string number)
    {
        var parts = Array.ConvertAll(number.Split('e', 'E'), part => double.Parse(part, CultureInfo.InvariantCulture));
        return Math.Sqrt(parts[0]) * Math.Pow(10, parts.Length > 1 ? parts[1] / 2 : 0);
    }

    private static JsonElement Field(JsonElement parent, string name, JsonValueKind kind) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var field)
            && field.ValueKind == kind
            ? field
            : throw Corrupt($"\"{name}\" is missing or is no {kind.ToString().ToLowerInvariant()}");

    private static FormatException Corrupt(string cause) =>
        new($"is corrupt: {cause}. Restore it, or delete it to record a new one");
}

using System.Text.Json;
using System.Text.Json.Serialization;

namespace McmcAssert.Results;

/// <summary>Records as JSON.</summary>
internal static partial class RecordFormat
{
    private const long MaxBytes = 64 << 20;

    public static byte[] Write(VerdictRecord record) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(record, Json.Default.VerdictRecord), (byte)'\n'];

    /// <exception cref="InvalidDataException">
    /// The file is damaged, or from a newer release. The message names it.
    /// </exception>
    public static VerdictRecord Read(string path)
    {
        using var stream = File.OpenRead(path);
        if (stream.Length > MaxBytes)
        {
            throw Damaged(path, $"it is larger than {MaxBytes >> 20} MB.");
        }

        try
        {
            using var document = JsonDocument.Parse(stream);
            RequireKnownVersion(path, document.RootElement);
            var record = document.Deserialize(Json.Default.VerdictRecord)!;
            return Flaw(record) is { } flaw ? throw Damaged(path, flaw) : record;
        }
        catch (JsonException problem)
        {
            throw Damaged(path, LabelledLines.OneLine(problem.Message));
        }
    }

    /// <summary>Comes before the other fields, whose shape a newer version may have changed.</summary>
    private static void RequireKnownVersion(string path, JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out var field)
            || field.ValueKind != JsonValueKind.Number || !field.TryGetInt32(out var version) || version < 1)
        {
            throw Damaged(path, "it has no valid formatVersion.");
        }

        if (version > VerdictRecord.CurrentVersion)
        {
            throw new InvalidDataException(
                $"{path} has format version {version}, and this release reads up to version "
                + $"{VerdictRecord.CurrentVersion}. Update McmcAssert.");
        }
    }

    private static string? Flaw(VerdictRecord record) =>
        record.Alpha is <= 0 or >= 1 ? "its alpha is not between 0 and 1."
        : !Enum.IsDefined(record.Outcome) || !Enum.IsDefined(record.Assurance) ? "its outcome or assurance is unknown."
        : record.Findings.Any(finding => finding is null || !Enum.IsDefined(finding.Outcome))
            ? "one of its findings has no known outcome."
        : null;

    private static InvalidDataException Damaged(string path, string cause) =>
        new($"{path} is not a record of an assertion: {cause}");

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        UseStringEnumConverter = true,
        RespectNullableAnnotations = true,
        WriteIndented = true,
        NewLine = "\n")]
    [JsonSerializable(typeof(VerdictRecord))]
    private sealed partial class Json : JsonSerializerContext;
}

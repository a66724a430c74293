using System.Runtime.InteropServices;
using System.Security.Cryptography;
using McmcAssert.Tool.Formats;
using Xunit.Abstractions;

namespace McmcAssert.Tests.Draws;

/// <summary>
/// Holds every number of the files that tools/FileGrid writes to what h5py, netCDF4, NumPy or pyarrow reads from them.
/// The repository keeps a few. Set MCMC_FILE_GRID to the folder of a whole grid to read that instead.
/// </summary>
public class FileGridTests(ITestOutputHelper output)
{
    private static readonly string Folder = Environment.GetEnvironmentVariable("MCMC_FILE_GRID")
        ?? Fixtures.File("grid");

    [Theory]
    [InlineData("h5py")]
    [InlineData("netcdf")]
    [InlineData("numpy")]
    [InlineData("parquet")]
    public void EveryFile_HasItsWritersNumbers_OrIsRefusedByName(string writer)
    {
        var outcomes = File.ReadLines(Path.Combine(Folder, "expected.tsv"))
            .Where(line => line.StartsWith(writer, StringComparison.Ordinal))
            .Select(line => line.Split('\t'))
            .Select(cells => (File: cells[0], Outcome: Outcome(cells[0], digest: cells[1], refusal: cells[2])))
            .ToList();
        output.WriteLine($"{writer}: {string.Join("; ", outcomes.CountBy(one => one.Outcome.Split(':')[0]))}");

        Assert.Contains(outcomes, one => one.Outcome == "read");
        var wrong = outcomes.FindAll(one => one.Outcome.StartsWith("wrong", StringComparison.Ordinal));
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    private static string Outcome(string file, string digest, string refusal)
    {
        try
        {
            return Digest(AllFormats.Read([Path.Combine(Folder, file)], new())) == digest
                ? "read"
                : "wrong: other numbers";
        }
        catch (DrawFileException error)
        {
            var cause = error.Message.Replace(error.Path, "");
            return refusal != "-" && cause.Contains(refusal) && !cause.Contains("damaged")
                ? $"refused with '{refusal}'"
                : $"wrong: {cause}";
        }
    }

    private static string Digest(DrawSet draws)
    {
        // Zeros and NaNs each have several patterns of bits.
        var values = draws.Variables.SelectMany(variable => variable.Values).SelectMany(chain => chain)
            .Select(value => double.IsNaN(value) ? double.PositiveInfinity : value + 0.0).ToArray();
        return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())));
    }
}

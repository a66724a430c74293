using System.Text;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>Formats that are known but not read, each with the line that exports it.</summary>
internal static partial class UnreadFormats
{
    /// <summary>Stands for the file's name in a line to run.</summary>
    private const string Placeholder = "FILE";

    private const string Spreadsheet = "a spreadsheet. Save the sheet as CSV.";

    private const string Zarr = "a Zarr store. Export it in Python: "
        + """xarray.open_datatree("FILE", engine="zarr").to_netcdf("draws.nc")""";

    private const string ZippedZarr = "a zipped Zarr store. Export it in Python: "
        + """xarray.open_datatree(zarr.storage.ZipStore("FILE"), engine="zarr").to_netcdf("draws.nc")""";

    private const string Arrow = "a Feather or Arrow file. Export it in Python: "
        + """pandas.read_feather("FILE").to_csv("draws.csv", index=False)""";

    private const string Rds = "an R data file (.rds). Export it in R: "
        + """write.csv(posterior::as_draws_df(readRDS("FILE")), "draws.csv")""";

    private const string RData = "an R workspace (.RData). Export its first object in R: "
        + """write.csv(posterior::as_draws_df(get(load("FILE")[1])), "draws.csv")""";

    private const string Pickle = "a pickle of Python objects. Load it in Python, and save the arrays by name: "
        + """numpy.savez("draws.npz", **draws)""";

    private const string Julia = "a file of Julia objects. Load it in Julia, and export the chains: "
        + """CSV.write("draws.csv", DataFrame(chains))""";

    private const string Matlab = "a MATLAB file. Load it in MATLAB, and export the draws: "
        + """writetable(array2table(draws), "draws.csv")""";

    private const string Lammps = "a LAMMPS log. Export the thermo table of its last run: "
        + "awk '/^ *Step /{n=0;on=1} /^Loop time/{on=0} on&&!/^WARNING/{r[n++]=$0} "
        + "END{for(i=0;i<n;i++)print r[i]}' FILE > thermo.txt";

    private const string Sqlite = "an SQLite database. Export a table: "
        + "sqlite3 -csv -header FILE 'select * from draws' > draws.csv";

    private const string NetCdf3 = "a NetCDF 3 file. Convert it to NetCDF 4: nccopy -k nc4 FILE draws.nc";

    // The signatures are bytes, written as the characters with those codes.
    private static readonly (int Offset, string Signature, string Advice)[] Known =
    [
        (0, "ARROW1", Arrow),
        (0, "FEA1", Arrow),
        (0, "X\n\0\0\0", Rds),
        (0, "RDX2\n", RData),
        (0, "RDX3\n", RData),
        (0, "\u0080\u0002", Pickle),
        (0, "\u0080\u0003", Pickle),
        (0, "\u0080\u0004", Pickle),
        (0, "\u0080\u0005", Pickle),
        (0, "7JL", Julia),
        (0, "HDF5-based Julia", Julia),
        (0, "Julia data file", Julia),
        (0, "MATLAB 5.0 MAT-file", Matlab),
        (0, "MATLAB 7.3 MAT-file", Matlab),
        (0, "LAMMPS (", Lammps),
        (0, "CDF\u0001", NetCdf3),
        (0, "CDF\u0002", NetCdf3),
        (0, "CDF\u0005", NetCdf3),
        (0, "\u00D0\u00CF\u0011\u00E0", Spreadsheet),
        (0, "#NEXUS", "a NEXUS file of trees or data. Name the run's parameter log, such as its .log or .p file."),
        (0, "SQLite format 3\0", Sqlite),
        (0, "\u001F\u008B", "packed twice. Unpack it once."),
        (4, "1AY&SY", "packed with bzip2. Unpack it: bzip2 -dc FILE > draws"),
        (0, "\u00FD7zXZ\0", "packed with xz. Unpack it: xz -dc FILE > draws"),
        (0, "(\u00B5/\u00FD", "packed with Zstandard. Unpack it: zstd -dc FILE > draws"),
        (0, "\u0004\"M\u0018", "packed with LZ4. Unpack it: lz4 -dc FILE > draws"),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive. Unpack it: 7z x FILE"),
        (257, "ustar", "a tar archive. Unpack it: tar -xf FILE"),
    ];

    private static readonly string[] ZarrFiles = ["zarr.json", ".zgroup", ".zarray"];

    /// <summary>Why a file cannot be read, if its format is known. It continues "file: ".</summary>
    public static string? Explain(SourceFile file)
    {
        var start = Encoding.Latin1.GetString(file.Start);
        var names = file.Entries.Select(entry => entry.FullName).ToList();
        var advice = names.Any(name => name is "xl/workbook.xml" or "content.xml") ? Spreadsheet
            : names.Any(name => ZarrFiles.Contains(Path.GetFileName(name))) ? ZippedZarr
            : names.Any(name => Path.GetFileName(name) == "data.pkl") ? Pickle
            : Array.Find(Known, format => HasSignature(start, format.Offset, format.Signature)).Advice;
        return advice is null ? null : WithPath($"this is {advice}", file.Path);
    }

    /// <summary>Why a folder cannot be read. It continues "folder: ".</summary>
    public static string ExplainFolder(string path) => ZarrFiles.Any(name => File.Exists(Path.Combine(path, name)))
        ? WithPath($"this is {Zarr}", path)
        : "this is a folder. Name the files in it that hold draws.";

    /// <summary>
    /// Puts the path for FILE in a line to run, unless it would need quoting in some language or shell.
    /// </summary>
    public static string WithPath(string line, string path) =>
        PlainPath().IsMatch(path) ? line.Replace(Placeholder, path, StringComparison.Ordinal) : line;

    private static bool HasSignature(string start, int offset, string signature) =>
        start.Length > offset && start.AsSpan(offset).StartsWith(signature, StringComparison.Ordinal);

    [GeneratedRegex(@"\A[\w./][\w./-]*\z")]
    private static partial Regex PlainPath();
}

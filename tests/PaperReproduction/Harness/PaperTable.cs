using System.Globalization;
using System.Runtime.CompilerServices;

namespace McmcAssert.Tests.Papers;

/// <summary>
/// A table of printed figures beside ours. Every row is also an assertion, so accepting a wrong snapshot cannot make a test pass.
/// </summary>
internal sealed class PaperTable(string title, string setting)
{
    /// <summary>The status of a row whose study, unless it runs at full size, is too small to see any but a gross fault.</summary>
    public static readonly string? TooFewUnlessFull = Study.IsFull ? null : "too few runs";

    private readonly List<string[]> rows = [["quantity", "printed", "ours", "exact", "allowed", "status"]];
    private readonly List<string> failures = [];

    /// <summary>Whether the table depends on <see cref="Study.IsFull"/>, and so has a second snapshot.</summary>
    public bool Scales { get; init; }

    /// <summary>Ours is shown no finer than a range of this share of its value would show it. Only the display is affected.</summary>
    public double Coarseness { get; init; }

    /// <summary>Ours lies in the range around the exact value, or else around the printed one; and so does the printed one.</summary>
    /// <param name="printedAllowed">The range for the printed figure, when it comes from a study of another size.</param>
    /// <param name="status">For a row that holds but is too weak to be called a reproduction.</param>
    public void Reproduces(
        string quantity, string printed, double ours, Allowed allowed, double? exact = null, Allowed? printedAllowed = null, string? status = null) =>
        Compare(quantity, printed, ours, exact, allowed, printedAllowed ?? allowed, reproduces: true, status);

    /// <summary>Ours lies in the range around the printed figure times a factor, which comes from a measured difference between the two studies.</summary>
    public void Rescales(string quantity, string printed, double ours, double factor, Allowed allowed, string status) =>
        Claim(quantity, printed, ours, allowed.CentredOn(factor * Figure.Parse(printed)), status);

    /// <summary>Ours lies in the range, and the printed figure does not.</summary>
    public void DoesNotReproduce(string quantity, string printed, double ours, Allowed allowed, double? exact = null) =>
        Compare(quantity, printed, ours, exact, allowed, allowed, reproduces: false);

    /// <summary>A figure that the paper does not print.</summary>
    public void Holds(string quantity, double ours, Allowed allowed, double? exact = null) =>
        Compare(quantity, "", ours, exact, allowed, allowed, reproduces: null);

    /// <summary>Something that the paper says in words or as an inequality, and that is true when ours lies in the range.</summary>
    /// <param name="status">For a row that holds but is too weak to be called a reproduction.</param>
    public void Confirms(string quantity, string claim, double ours, Allowed allowed, string? status = null) =>
        Claim(quantity, claim, ours, allowed, status ?? "reproduces");

    /// <summary>The same, for a claim that is false when ours lies in the range.</summary>
    public void Refutes(string quantity, string claim, double ours, Allowed allowed) => Claim(quantity, claim, ours, allowed, "does not reproduce");

    /// <summary>A printed figure that cannot be held to ours, with the reason as its status. Ours is rounded to three digits.</summary>
    public void Shows(string quantity, string printed, double ours, string reason) =>
        Add([quantity, printed, Figure.Show(ours, Math.Abs(ours) / 10), "", ""], reason, double.IsFinite(ours), $"ours is {ours}");

    /// <summary>Shows only the outcome, which no tuning of the planner may change.</summary>
    public void Judges(string quantity, Verdict verdict, Outcome expected) =>
        Add(
            [quantity, "", $"{verdict.Outcome}", "", $"{expected}"],
            expected == Outcome.Passed ? "accepted" : "rejected",
            verdict.Outcome == expected,
            $"{verdict}");

    public void AssertRows() => Assert.True(failures.Count == 0, $"{title}\n{string.Join('\n', failures)}");

    public async Task Verify([CallerFilePath] string file = "")
    {
        try
        {
            await Verifier.Verify(ToString(), sourceFile: file).UseDirectory(Scales && Study.IsFull ? "Snapshots/Full" : "Snapshots");
        }
        finally
        {
            // A failed row matters more than a changed snapshot, but the received file is still written.
            AssertRows();
        }
    }

    public override string ToString()
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => Width(row[column]))).ToArray();
        var lines = rows
            .Select(row => string.Join("  ", row.Select((cell, column) => cell + new string(' ', widths[column] - Width(cell)))).TrimEnd())
            .ToList();
        lines.Insert(1, string.Join("  ", widths.Select(width => new string('-', width))));
        return string.Join('\n', [title, setting, "", .. lines]);
    }

    // A hat takes no room of its own.
    private static int Width(string cell) => new StringInfo(cell).LengthInTextElements;

    private static string Show((double Min, double Max) range) => range switch
    {
        (double.NegativeInfinity, var max) => $"at most {max:G4}",
        (var min, double.PositiveInfinity) => $"at least {min:G4}",
        var (min, max) when min == max => Show(min, range),
        var (min, max) => $"{Show(min, range)} to {Show(max, range)}",
    };

    private static string Show(double value, (double Min, double Max) range, bool padded = true) =>
        Figure.Show(value, double.IsFinite(range.Max - range.Min) ? range.Max - range.Min : Math.Abs(value) / 10, padded);

    private static bool Contains((double Min, double Max) range, double value, double slack = 0) => value >= range.Min - slack && value <= range.Max + slack;

    private string ShowOurs(double ours, (double Min, double Max) range) =>
        range.Max - range.Min < Coarseness * Math.Abs(ours) ? Figure.Show(ours, Coarseness * Math.Abs(ours)) : Show(ours, range);

    private void Compare(
        string quantity, string printed, double ours, double? exact, Allowed allowed, Allowed printedAllowed, bool? reproduces, string? status = null)
    {
        var centre = exact ?? (printed == "" ? double.NaN : Figure.Parse(printed));
        var range = allowed.Around(centre);
        bool? agrees = printed == "" ? null : Contains(printedAllowed.Around(centre), Figure.Parse(printed), Figure.Rounding(printed));
        status ??= agrees switch { true => "reproduces", false => "does not reproduce", null => "in range" };
        Add(
            [quantity, printed, ShowOurs(ours, range), exact is { } value ? Show(value, range, padded: false) : "", Show(range)],
            status,
            Contains(range, ours) && agrees == reproduces,
            $"ours is {ours}, allowed {range}; printed \"{printed}\" was expected {(reproduces == false ? "outside" : "inside")}");
    }

    private void Claim(string quantity, string claim, double ours, Allowed allowed, string status)
    {
        var range = allowed.Around(double.NaN);
        Add([quantity, claim, ShowOurs(ours, range), "", Show(range)], status, Contains(range, ours), $"ours is {ours}, allowed {range}");
    }

    private void Add(string[] cells, string status, bool holds, string detail)
    {
        rows.Add([.. cells, holds ? status : "FAILED"]);
        if (!holds)
        {
            failures.Add($"{cells[0]}: {detail}");
        }
    }
}
